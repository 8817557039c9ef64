/** Fortran's characters: UTF-8 for kind 1, and code points for kind 4. */
import { MAX_RANK } from '../../../src/frame.js';
import { outOfRange, wrongType } from '../errors.js';
import { BLANK, decodeText } from './decoding.js';
import { Element, type TypedArray } from './elements.js';
import { textLength } from './text.js';

const encoder = new TextEncoder();

function decodeWide(codes: Uint32Array, trims: boolean): string {
  const end = trims ? codes.findLastIndex((code) => code !== BLANK) + 1 : codes.length;
  return Array.from(codes.subarray(0, end), (code) => String.fromCodePoint(code <= 0x10ffff ? code : 0xfffd)).join('');
}

function encode(text: string, kind: number): ArrayLike<number> {
  return kind === 4 ? Array.from(text, (letter) => letter.codePointAt(0) as number) : encoder.encode(text);
}

/** Pads a string that fits. False where it is not all ASCII. */
export function padAscii(text: string, data: TypedArray, start: number, length: number): boolean {
  let codes = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    data[start + i] = code;
    codes |= code;
  }
  for (let i = text.length; i < length; i++) data[start + i] = BLANK;
  return codes < 128;
}

function create(kind: number, length: number, trims: boolean, initial: boolean): Element {
  return new Element(
    'character',
    kind,
    kind === 4 ? Uint32Array : Uint8Array,
    length,
    undefined,
    false,
    (data, index) => {
      const start = index * length;
      const end = start + length;
      if (kind === 4) return decodeWide((data as Uint32Array).subarray(start, end), trims);
      return decodeText(data as Uint8Array, start, end, trims);
    },
    (data, index, value, site) => {
      if (typeof value !== 'string') wrongType(site, 'a string', value);
      if (value.length <= length && padAscii(value, data, index * length, length)) return;
      const codes = encode(value, kind);
      const shortened = initial && (kind === 4 || codes[0] < 128);
      if (codes.length > length && !shortened) {
        outOfRange(
          site,
          `have at most ${length} ${kind === 4 ? 'characters' : 'bytes of UTF-8'}`,
          String(codes.length),
        );
      }
      for (let i = 0; i < length; i++) data[index * length + i] = i < codes.length ? codes[i] : BLANK;
    },
  );
}

const made = new Map<number, Element>();

function cached(kind: number, length: number, trims: boolean, initial: boolean): Element {
  const lanes = Math.max(length, 0);
  const key = lanes * 8 + (kind & 4) + (trims ? 2 : 0) + (initial ? 1 : 0);
  let element = made.get(key);
  if (!element) {
    element = create(kind, lanes, trims, initial);
    if (made.size < 4096) made.set(key, element);
  }
  return element;
}

/** Strings of `length`, padded with blanks on the way in and trimmed on the way out. */
export function text(length: number, kind = 1): Element {
  return (kind === 1 ? usual[length] : undefined) ?? unusual(length, kind);
}

/** Those of the default kind, by their lengths: a wrapper asks for one at each call. */
const usual = new Array<Element | undefined>(257).fill(undefined);

function unusual(length: number, kind: number): Element {
  const element = cached(kind, length, true, false);
  if (kind === 1 && length >= 0 && length < usual.length) usual[length] = element;
  return element;
}

/** Strings of deferred length, whose trailing blanks count. */
export function exactText(length: number, kind = 1): Element {
  return cached(kind, length, false, false);
}

/** A `character*1` argument, which takes the first letter of a word, as in LAPACK's own calls. */
export function letter(kind = 1): Element {
  return cached(kind, 1, true, true);
}

/** The length that Fortran needs for a string, or for the longest in an array of them. */
export function lengthOf(value: unknown, kind = 1, depth = MAX_RANK): number {
  if (typeof value === 'string') return kind === 4 ? encode(value, kind).length : textLength(value);
  const items: unknown = Array.isArray(value) ? value : (value as { data?: unknown } | undefined)?.data;
  if (!Array.isArray(items) || depth === 0) return 0;
  return items.reduce((longest: number, item) => Math.max(longest, lengthOf(item, kind, depth - 1)), 0);
}
