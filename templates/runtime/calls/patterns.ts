/**
 * How well a value fits one argument of a specific procedure.
 * Whatever this looks at, choices.ts has to look at too.
 */
import { depthOf, elementIn, isView } from '../arrays/sources.js';
import { isPlain, keysOf } from '../objects/components.js';
import { handleIn } from '../objects/handles.js';
import type { DerivedType } from '../objects/types.js';
import { type Element, elementOfStorage, type TypedArray } from '../values/elements.js';
import { CPointer } from '../values/pointers.js';

/** What one argument takes. A `rank` of -1 is any. */
export interface Pattern {
  /** Its name, for messages. */
  name?: string;
  element?: Element;
  type?: DerivedType;
  is?: 'function' | 'anything';
  rank?: number;
  /** A flat typed array will do for a higher rank. */
  flat?: boolean;
  writable?: boolean;
  nullable?: boolean;
}

// The specific with the least total cost wins.
export const NO = Number.POSITIVE_INFINITY;
const AS_INTEGER = 2;
const AS_COMPLEX = 4;
const ANY_RANK = 0.01;
const CONVERTED = 10;
const RESHAPED = 100;

/** The typed arrays that a cost takes to hold integers of an `element`. They are read only if that cost is the least. */
export type Unchecked = { data: TypedArray; element: Element }[];

export const areWhole = (arrays: Unchecked): boolean =>
  arrays.every(({ data }) => data.every((value) => typeof value === 'bigint' || Number.isInteger(value)));

export const areInRange = (arrays: Unchecked): boolean =>
  arrays.every(({ data, element }) => data.every((value) => fits(value, element)));

function fits(value: unknown, element: Element): boolean {
  if (typeof value === 'number' && !Number.isInteger(value)) return false;
  if (element.kind <= 4) return Math.abs(Number(value) + 0.5) < 2 ** (8 * element.kind - 1);
  return typeof value === 'number'
    ? Number.isSafeInteger(value)
    : BigInt.asIntN(8 * element.kind, value as bigint) === value;
}

function scalarCost(value: unknown, element: Element): number {
  const { family, kind } = element;
  const narrowness = (16 - kind) / 16;
  switch (typeof value) {
    case 'number':
      if (family === 'integer') return fits(value, element) ? AS_INTEGER + (kind === 4 ? 0 : narrowness) : NO;
      return family === 'real' ? narrowness : family === 'complex' ? AS_COMPLEX + narrowness : NO;
    case 'bigint':
      return family === 'integer' && fits(value, element) ? (kind === 8 ? 0 : 1 + narrowness) : NO;
    case 'boolean':
      return family === 'logical' ? (kind === 4 ? 0 : 1) : NO;
    case 'string':
      return family === 'character' ? kind / 4 : NO;
    default:
      if (family === 'pointer') return value === null || value instanceof CPointer ? 0 : NO;
      return family === 'complex' && typeof value === 'object' && value !== null && 're' in value ? narrowness : NO;
  }
}

function objectCost(value: unknown, type: DerivedType): number {
  const lineage = handleIn(value)?.type.lineage;
  if (lineage) return lineage[type.depth] === type ? lineage.length - 1 - type.depth : NO;
  return type.definition.plain && isPlain(value) && type.hasComponents(keysOf(value)) ? CONVERTED : NO;
}

function leafCost(value: unknown, { element, type }: Pattern, depth: number, unchecked: Unchecked): number {
  if (depth === 0) return element ? scalarCost(value, element) : type ? objectCost(value, type) : 0;
  if (elementOfStorage(value)) return typedCost(value as TypedArray, undefined, { element, type }, unchecked);
  if (!Array.isArray(value)) return NO;
  // Only the elements of an integer array can make a difference after the first.
  const telling =
    element?.family === 'integer' || element?.family === 'real' || element?.family === 'complex'
      ? value
      : value.slice(0, 1);
  const empty = element ? Math.min(scalarCost(0, element), AS_COMPLEX + 1) : AS_COMPLEX + 1;
  return value.length === 0
    ? empty
    : telling.reduce(
        (worst: number, item) => Math.max(worst, leafCost(item, { element, type }, depth - 1, unchecked)),
        0,
      );
}

function typedCost(
  data: TypedArray,
  dtype: unknown,
  { element, type, writable }: Pattern,
  unchecked: Unchecked,
): number {
  if (!element) return type ? NO : 0;
  const stored = elementIn(data, dtype, undefined) as Element;
  if (stored.dtype === element.dtype) return element.direct || element.kind === 4 ? 0 : 1;
  if (dtype === undefined && elementIn(data, undefined, element)?.dtype === element.dtype) return RESHAPED;
  if (writable) return NO;
  if (stored.family === 'real' && element.family === 'integer') {
    unchecked.push({ data, element });
    return 2 * CONVERTED;
  }
  if (stored.family === 'integer' && element.family === 'integer' && stored.bytes >= element.bytes)
    unchecked.push({ data, element });
  const sample =
    stored.family === 'integer' && element.family === 'integer' ? 0n : stored.read(new stored.Storage(stored.lanes), 0);
  return CONVERTED + (stored.family === element.family ? 0 : AS_COMPLEX) + scalarCost(sample, element);
}

export function cost(value: unknown, pattern: Pattern, unchecked: Unchecked): number {
  const { rank = 0, is, element } = pattern;
  if (is === 'function' && typeof value === 'function') return 0;
  if (is === 'function' && !element) return NO;
  if (value === null && pattern.nullable) return 0;
  if (value === undefined) return NO;
  const extra = (rank < 0 ? ANY_RANK : 0) + (is === 'anything' ? RESHAPED : 0);
  if (typeof value !== 'object') return rank > 0 ? NO : extra + leafCost(value, pattern, 0, unchecked);
  if (elementOfStorage(value)) {
    if (element?.family === 'pointer') return RESHAPED;
    const reshaped = rank === 0 ? pattern.writable && (value as TypedArray).length === 1 : pattern.flat;
    return (
      extra +
      typedCost(value as TypedArray, undefined, pattern, unchecked) +
      (rank === 1 || rank < 0 ? 0 : reshaped ? RESHAPED : NO)
    );
  }
  if (!handleIn(value) && isView(value)) {
    const { data, shape, dtype } = value;
    if (rank >= 0 && shape?.length !== rank) return NO;
    return (
      extra +
      (elementOfStorage(data)
        ? typedCost(data as TypedArray, dtype, pattern, unchecked)
        : leafCost(data, pattern, 1, unchecked))
    );
  }
  const depth = depthOf(value);
  const deeperButEmpty = Array.isArray(value) && value.length === 0 && rank > 1;
  return (
    extra +
    leafCost(value, pattern, depth, unchecked) +
    (rank < 0 || depth === rank ? 0 : deeperButEmpty ? RESHAPED : NO)
  );
}

const ONE = {
  integer: 'a whole number',
  real: 'a number',
  complex: 'a number or { re, im }',
  logical: 'a boolean',
  character: 'a string',
  pointer: 'a pointer',
};

/** What a pattern takes, in the words of a message. */
export function wantedBy({ element, type, is, rank = 0, writable }: Pattern): string {
  if (is === 'function') return element ? 'a function or a pointer' : 'a function';
  const range = element?.family === 'integer' ? ` that fits in ${8 * element.kind} bits` : '';
  const one = element ? `${ONE[element.family]}${range}` : type ? `a ${type.name}` : 'a value';
  if (rank === 0) return one;
  if (rank < 0) return `${one}, or an array of such`;
  const stored =
    writable && element?.dtype ? `, and of ${element.dtype} if it is typed, since Fortran writes to it` : '';
  return `an array of rank ${rank}${element || type ? `, each element ${one}` : ''}${stored}`;
}
