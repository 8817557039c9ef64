/** Reals of kinds 10 and 16, which JavaScript sees rounded to doubles. Both have a 15-bit exponent and take 16 bytes. */
import { Element, type TypedArray } from './elements.js';
import { complex, real } from './scalars.js';

const BIAS = 16383;
const SPECIAL = 0x7fff;
const double = new Float64Array(1);
const doubleBits = new BigUint64Array(double.buffer);

interface Format {
  kind: number;
  /** Bits after the binary point. */
  fraction: bigint;
  /** Where the exponent starts: kind 10 stores the leading bit, and kind 16 does not. */
  shift: bigint;
}

function encode({ fraction, shift }: Format, data: TypedArray, at: number, value: number): void {
  const subnormal = value !== 0 && Math.abs(value) < 2 ** -1022;
  double[0] = subnormal ? value * 2 ** 64 : value;
  const bits = doubleBits[0];
  const stored = Number((bits >> 52n) & 0x7ffn);
  const exponent = value === 0 ? 0 : stored === 0x7ff ? SPECIAL : stored - 1023 + BIAS - (subnormal ? 64 : 0);
  const significand = (BigInt.asUintN(52, bits) | (value === 0 ? 0n : 1n << 52n)) << (fraction - 52n);
  const wide = ((((bits >> 63n) << 15n) | BigInt(exponent)) << shift) | BigInt.asUintN(Number(shift), significand);
  data[at] = wide;
  data[at + 1] = wide >> 64n;
}

function decode({ fraction, shift }: Format, data: TypedArray, at: number): number {
  const wide = ((data[at + 1] as bigint) << 64n) | (data[at] as bigint);
  const sign = (wide >> (shift + 15n)) & 1n ? -1 : 1;
  const exponent = Number((wide >> shift) & 0x7fffn);
  const digits = BigInt.asUintN(Number(fraction), wide);
  if (exponent === SPECIAL) return digits === 0n ? sign * Number.POSITIVE_INFINITY : Number.NaN;
  // In two steps, so that no power of two overflows before the product would.
  const half = (exponent - BIAS) >> 1;
  const significand = Number(digits | (1n << fraction)) / 2 ** Number(fraction);
  return sign * significand * 2 ** half * 2 ** (exponent - BIAS - half);
}

function wideReal(format: Format): Element {
  return new Element(
    'real',
    format.kind,
    BigUint64Array,
    2,
    'float64',
    false,
    (data, index) => decode(format, data, 2 * index),
    (data, index, value, site) => encode(format, data, 2 * index, real(value, site)),
  );
}

function wideComplex(format: Format): Element {
  return new Element(
    'complex',
    format.kind,
    BigUint64Array,
    4,
    'complex128',
    false,
    (data, index) => ({ re: decode(format, data, 4 * index), im: decode(format, data, 4 * index + 2) }),
    (data, index, value, site) => {
      const { re, im } = complex(value, site);
      encode(format, data, 4 * index, re);
      encode(format, data, 4 * index + 2, im);
    },
  );
}

const extended: Format = { kind: 10, fraction: 63n, shift: 64n };
const quadruple: Format = { kind: 16, fraction: 112n, shift: 112n };

export const real10: Element = wideReal(extended);
export const real16: Element = wideReal(quadruple);
export const complex10: Element = wideComplex(extended);
export const complex16: Element = wideComplex(quadruple);
