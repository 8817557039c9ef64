/**
 * Array arguments, as wrappers handle them. Nothing is allocated for an array of the right type and layout: a typed
 * array stands for itself, and a view remembers its operand. A wrapper notes each size once, and C checks it again.
 */
import { ABSENT, AXES, BYTES, INLINE_BYTES, INLINED, ITEM, RANK, WIDTH } from '../../../src/frame.js';
import { outOfRange } from '../errors.js';
import { frame } from '../frame.js';
import { type Element, storageLength, storageName, type TypedArray } from '../values/elements.js';
import { operandFrom } from './conversion.js';
import { copyToRecord } from './inline.js';
import { recycle } from './memory.js';
import { ANY_RANK, LASTING, SHAPED, STORAGE, STRIDED } from './modes.js';
import { memoOf, remember } from './ndarray.js';
import { Operand, refuseExtent } from './operand.js';

export type ArrayArgument = TypedArray | Operand;

const isBare = ArrayBuffer.isView as (array: unknown) => array is TypedArray;

interface ViewFields {
  data: unknown;
  shape: ArrayLike<number>;
  stride?: ArrayLike<number>;
  strides?: ArrayLike<number>;
  offset?: number;
}

/** Whether a view is still as its operand has it. */
function isCurrent(known: Operand, { data, shape, strides, stride = strides, offset = 0 }: ViewFields): boolean {
  const extents = known.shape as number[];
  if (data !== known.data || offset !== known.offset || storageLength.call(data) !== known.rememberedLength)
    return false;
  if (shape?.length !== extents.length || stride?.length !== extents.length) return false;
  for (let axis = 0, packed = 1; axis < extents.length; packed *= extents[axis++]) {
    const step = known.stride === undefined ? packed : known.stride[axis];
    if (shape[axis] !== extents[axis] || (stride[axis] !== step && extents[axis] > 1)) return false;
  }
  return true;
}

function readView(value: unknown, element: Element, rank: number, site: string, mode: number): Operand {
  const known = memoOf(value) as Operand | undefined;
  if (known !== undefined && known.element === element && (known.stride === undefined || mode & STRIDED)) {
    const hasRank = known.shape?.length === rank || rank === ANY_RANK || (mode & STORAGE) !== 0;
    if (hasRank && isCurrent(known, value as ViewFields)) return known;
  }
  if (value instanceof Operand) return value;
  const made = operandFrom(value, element, rank, site, mode);
  if (!made.isCopy && made.shape?.length) {
    made.rememberedLength = storageLength.call(made.data);
    remember(value as object, made);
  }
  return made;
}

/** The elements of an array of any rank, as a vector. */
function readStorage(value: unknown, element: Element, site: string, mode: number): ArrayArgument {
  const array = readView(value, element, 1, site, mode);
  if (array.shape === undefined || array.shape.length === 1) return array;
  if (array.size * element.lanes === array.rememberedLength) return array.data;
  const flat = operandOf(array, element, site, mode);
  flat.shape = undefined;
  return flat;
}

export function readArray(value: unknown, element: Element, rank: number, site: string, mode: number): ArrayArgument {
  const isPlain =
    storageName.call(value) === element.storageName &&
    (mode & SHAPED) === 0 &&
    rank !== 0 &&
    (element.lanes === 1 || storageLength.call(value) % 2 === 0);
  if (isPlain) return value as TypedArray;
  return mode & STORAGE ? readStorage(value, element, site, mode) : readView(value, element, rank, site, mode);
}

export function countOf(array: ArrayArgument | null | undefined, element: Element): number {
  return isBare(array) ? storageLength.call(array) / element.lanes : (array?.size ?? 0);
}

/** An operand that may be changed, for all but the usual. */
export function operandOf(array: ArrayArgument, element: Element, site: string, mode: number): Operand {
  if (isBare(array)) return new Operand(element, array, countOf(array, element), undefined, site, mode, array);
  if (array.rememberedLength < 0) return array;
  const copy = new Operand(element, array.data, array.size, array.shape, site, mode, array.source);
  copy.offset = array.offset;
  copy.stride = array.stride;
  return copy;
}

export function hasShape(array: ArrayArgument): boolean {
  return !isBare(array) && array.shape !== undefined;
}

export function rankOf(array: ArrayArgument): number {
  return isBare(array) ? 1 : (array.shape?.length ?? 1);
}

/** A flat array counts as one column. */
export function extentAlong(array: ArrayArgument | null | undefined, size: number, axis: number): number {
  if (array === undefined || array === null) return 0;
  return isBare(array) || array.shape === undefined ? (axis === 0 ? size : 1) : (array.shape[axis] ?? 1);
}

/** Whether an array has an extent along an axis. A flat one has whatever is declared. */
export function spans(array: ArrayArgument, axis: number, extent: number): boolean {
  return isBare(array) || array.shape === undefined ? extent >= 0 : array.shape[axis] === extent;
}

/** `mayExceed` is set where the caller gave the size, and so may pass more. */
export function checkLength(size: number, length: number, mayExceed: boolean, site: string): void {
  if (size === length || (mayExceed && size > length) || (size === 0 && length < 0)) return;
  refuseExtent(site, Math.max(length, 0), mayExceed, '', size);
}

/** Checks what a comment says of an assumed size. */
export function checkLastExtent(actual: number, least: number, site: string): void {
  if (actual < least) outOfRange(site, `have at least ${least} elements along its last axis`, String(actual));
}

function putPacked(
  slot: number,
  data: TypedArray,
  offset: number,
  size: number,
  { Storage, bytes, lanes, width }: Element,
  mayInline: boolean,
): TypedArray | undefined {
  frame[slot + BYTES] = size * bytes;
  const isTiny = mayInline && size * bytes <= INLINE_BYTES && size * bytes > 0;
  if (isTiny && copyToRecord(slot, Storage, data, offset * lanes, size * lanes)) {
    frame[slot] = INLINED;
    return undefined;
  }
  frame[slot] = offset * bytes;
  frame[slot + WIDTH] = width;
  return data;
}

export function putOperand(
  slot: number,
  operand: Operand | null | undefined,
  mayInline: boolean,
): TypedArray | undefined {
  if (operand === undefined || operand === null) {
    frame[slot] = ABSENT;
    frame[slot + ITEM] = frame[slot + RANK] = 0;
    return undefined;
  }
  const { data, offset, size, element, shape, stride } = operand;
  if (stride === undefined || shape === undefined || size === 0)
    return putPacked(slot, data, offset, size, element, mayInline && stride === undefined);
  let reach = 1;
  for (let axis = 0; axis < shape.length; axis++) reach += Math.max((shape[axis] - 1) * stride[axis], 0);
  return putPacked(slot, data, offset, reach, element, false);
}

/**
 * Writes an array's record, and gives the data to call with: none where the record holds the elements themselves.
 * `mayInline` is set where Fortran cannot tell such a copy from the array.
 */
export function putArray(
  slot: number,
  array: ArrayArgument | null | undefined,
  size: number,
  element: Element,
  mayInline: boolean,
): TypedArray | undefined {
  return isBare(array) ? putPacked(slot, array, 0, size, element, mayInline) : putOperand(slot, array, mayInline);
}

function putAxes(slot: number, shape: number[], stride: number[] | undefined, bytes: number): void {
  frame[slot + RANK] = shape.length;
  for (let axis = 0, step = bytes; axis < shape.length; step *= shape[axis++] || 1) {
    frame[slot + AXES + 2 * axis] = shape[axis];
    frame[slot + AXES + 2 * axis + 1] = stride !== undefined && shape[axis] > 1 ? stride[axis] * bytes : step;
  }
}

/** Adds the shape to the record of an array. */
export function describeArray(
  slot: number,
  array: ArrayArgument | null | undefined,
  size: number,
  element: Element,
): void {
  if (array === undefined || array === null) return;
  frame[slot + ITEM] = element.bytes;
  if (!isBare(array) && array.shape !== undefined) {
    putAxes(slot, array.shape, array.stride, element.bytes);
    return;
  }
  frame[slot + RANK] = 1;
  frame[slot + AXES] = size;
  frame[slot + AXES + 1] = element.bytes;
}

/** What has to stay alive while Fortran may point to the array. */
export function dataOf(array: ArrayArgument | null | undefined): TypedArray | undefined {
  return isBare(array) ? array : array?.data;
}

/** Ends the use of an argument. The changes to a copy go back to the caller's array. */
export function finishArray(array: ArrayArgument | null | undefined): void {
  if (isBare(array) || !array?.isCopy) return;
  array.writeBack?.();
  if (!(array.mode & LASTING)) recycle(array.data, array.size * array.element.bytes);
}
