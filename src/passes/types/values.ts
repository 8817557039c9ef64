/** The values of constant expressions, and the operators and intrinsic functions on them. */
import type { BinaryOperator } from '../../tree/expression.js';
import { Unknown } from './unknown.js';

/** A value of a derived type gives its components when they are asked for. Reals are left to the compiler. */
export type Scalar = bigint | boolean | string | ((component: string) => Value);

/** With its elements in Fortran's order. */
export interface ArrayValue {
  shape: number[];
  elements: Scalar[];
}

export type Value = Scalar | ArrayValue;

export const BEYOND = new Unknown('it is not a constant that can be worked out');
export const MOST_ELEMENTS = 100_000;
export const MOST_LENGTH = 1_000_000;

export const isArray = (value: Value | undefined): value is ArrayValue => typeof value === 'object';
export const elementsOf = (value: Value): Scalar[] => (isArray(value) ? value.elements : [value]);
export const sizeOf = (shape: number[]): number => shape.reduce((size, extent) => size * extent, 1);

export function beyond(): never {
  throw BEYOND;
}

export const integer = (value: Value | undefined): bigint => (typeof value === 'bigint' ? value : beyond());
export const string = (value: Value | undefined): string => (typeof value === 'string' ? value : beyond());
const logical = (value: Value | undefined): boolean => (typeof value === 'boolean' ? value : beyond());
const array = (value: Value | undefined): ArrayValue => (isArray(value) ? value : beyond());

export function vector(elements: Scalar[]): ArrayValue {
  return elements.length > MOST_ELEMENTS ? beyond() : { shape: [elements.length], elements };
}

type Given = Value | undefined;

/** Applies a function of scalars to arrays too, element by element. */
export function elemental(apply: (...values: (Scalar | undefined)[]) => Scalar): (...values: Given[]) => Value {
  return (...values) => {
    const first = values.find(isArray);
    const at = (index: number): Scalar =>
      apply(...values.map((value) => (isArray(value) ? value.elements[index] : value)));
    return first ? { shape: first.shape, elements: first.elements.map((_, index) => at(index)) } : at(0);
  };
}

const ARITHMETIC: Partial<Record<BinaryOperator, (a: bigint, b: bigint) => Scalar>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b === 0n ? beyond() : a / b),
  '**': (a, b) => (b < 0n || b >= 128n ? beyond() : a ** b),
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

export function operate(operator: BinaryOperator, a: Given, b: Given): Scalar {
  if (operator === '//') return string(a).length + string(b).length < MOST_LENGTH ? string(a) + string(b) : beyond();
  if (typeof a === 'boolean' && typeof b === 'boolean') {
    return operator === '&&' ? a && b : operator === '||' ? a || b : (a === b) === (operator === 'eqv');
  }
  const result = ARITHMETIC[operator]?.(integer(a), integer(b)) ?? beyond();
  return typeof result === 'bigint' && BigInt.asIntN(128, result) !== result ? beyond() : result;
}

/** The kinds up to 8 are the same on every platform. */
export const REALS = [
  { kind: 4n, precision: 6n, range: 37n, digits: 24n },
  { kind: 8n, precision: 15n, range: 307n, digits: 53n },
];
export const INTEGERS = [
  { kind: 1n, range: 2n },
  { kind: 2n, range: 4n },
  { kind: 4n, range: 9n },
  { kind: 8n, range: 18n },
];

const isBelow = (a: Given, b: Given): boolean => integer(a) < integer(b);
const larger = (a: Given, b: Given): bigint => integer(isBelow(a, b) ? b : a);
const smaller = (a: Given, b: Given): bigint => integer(isBelow(a, b) ? a : b);
const trimmed = (text: Given): string => string(text).replace(/(?<! ) +$/, '');
const character = elemental((code) => String.fromCharCode(Number(integer(code))));
const code = elemental((text) => (string(text).length === 1 ? BigInt(string(text).charCodeAt(0)) : beyond()));

/** A reduction of a whole array. One with `dim` or `mask` is left to the compiler. */
function reduction(combine: (a: Scalar, b: Scalar) => Scalar): (...values: Given[]) => Value {
  return (values, ...others) => {
    const { elements } = array(values);
    return others.length > 0 || elements.length === 0 ? beyond() : elements.reduce(combine);
  };
}

function reshape(source: Given, extents: Given, ...others: Given[]): Value {
  const [{ elements }, shape] = [array(source), array(extents).elements.map((extent) => Number(integer(extent)))];
  const fits = others.length === 0 && shape.every((extent) => extent >= 0) && sizeOf(shape) <= elements.length;
  return fits ? { shape, elements: elements.slice(0, sizeOf(shape)) } : beyond();
}

/** Intrinsic functions of values, with the keywords of their arguments. */
export const FUNCTIONS = new Map<string, [keywords: string, apply: (...values: Given[]) => Given]>([
  [
    'selected_real_kind',
    ['p r', (p = 0n, r = 0n) => REALS.find((m) => m.precision >= integer(p) && m.range >= integer(r))?.kind],
  ],
  ['selected_int_kind', ['r', (r) => INTEGERS.find(({ range }) => range >= integer(r))?.kind]],
  [
    'selected_char_kind',
    [
      'name',
      (name) => (/^iso_10646/i.test(string(name)) ? 4n : /^(ascii|default)/i.test(string(name)) ? 1n : undefined),
    ],
  ],
  ['max', ['', elemental((...values) => values.reduce<bigint>(larger, integer(values[0])))]],
  ['min', ['', elemental((...values) => values.reduce<bigint>(smaller, integer(values[0])))]],
  ['abs', ['a', elemental((a) => larger(a, -integer(a)))]],
  ['mod', ['a p', elemental((a, p) => (p === 0n ? beyond() : integer(a) % integer(p)))]],
  [
    'modulo',
    ['a p', elemental((a, p) => (p === 0n ? beyond() : ((integer(a) % integer(p)) + integer(p)) % integer(p)))],
  ],
  ['int', ['a kind', elemental(integer)]],
  ['iand', ['i j', elemental((i, j) => integer(i) & integer(j))]],
  ['ior', ['i j', elemental((i, j) => integer(i) | integer(j))]],
  ['merge', ['tsource fsource mask', elemental((yes, no, mask) => (logical(mask) ? yes : no) ?? beyond())]],
  ['trim', ['string', trimmed]],
  ['len_trim', ['string', elemental((text) => BigInt(trimmed(text).length))]],
  ['achar', ['i', character]],
  ['char', ['i', character]],
  ['iachar', ['c', code]],
  ['ichar', ['c', code]],
  ['new_line', ['a', () => '\n']],
  ['sum', ['array dim mask', reduction((a, b) => operate('+', a, b))]],
  ['product', ['array dim mask', reduction((a, b) => operate('*', a, b))]],
  ['maxval', ['array dim mask', reduction(larger)]],
  ['minval', ['array dim mask', reduction(smaller)]],
  [
    'count',
    ['mask dim', (mask, dim) => (dim === undefined ? BigInt(array(mask).elements.filter(logical).length) : undefined)],
  ],
  ['reshape', ['source shape pad order', reshape]],
]);
