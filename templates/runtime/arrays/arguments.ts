/**
 * Array arguments, as wrappers handle them. Nothing is allocated for an array of the right type and layout: a typed
 * array stands for itself, and a view remembers its operand. A wrapper notes each size once, and it is checked again
 * as the array is passed. V8 inlines only so much into one function, so what every call runs is kept short.
 */
import { ABSENT, AXES, BEHIND, BYTES, INLINE_BYTES, INLINED, ITEM, RANK, WIDTH } from '../../../src/frame.js';
import { outOfRange } from '../errors.js';
import { frame } from '../frame.js';
import { type Element, elements, storageLength, storageName, type TypedArray } from '../values/elements.js';
import { clearRecord, copyToRecord, doublesIn } from './inline.js';
import { recycle } from './memory.js';
import { LASTING, SHAPED, STORAGE } from './modes.js';
import { Operand, refuseExtent } from './operand.js';
import { readOperand } from './remembered.js';

export type ArrayArgument = TypedArray | Operand;

const isBare = ArrayBuffer.isView as (array: unknown) => array is TypedArray;

/** The elements of an array of any rank, as a vector. */
function readStorage(value: unknown, element: Element, site: string, mode: number): ArrayArgument {
  const array = readOperand(value, element, 1, site, mode);
  if (array.shape === undefined || array.shape.length === 1) return array;
  if (array.size * element.lanes === array.rememberedLength) return array.data;
  const flat = operandOf(array, element, site, mode);
  flat.shape = undefined;
  return flat;
}

export function readArray(value: unknown, element: Element, rank: number, site: string, mode: number): ArrayArgument {
  const isPlain =
    isBare(value) &&
    storageName.call(value) === element.storageName &&
    (mode & SHAPED) === 0 &&
    rank !== 0 &&
    (element.lanes === 1 || storageLength.call(value) % 2 === 0);
  if (isPlain) return value as TypedArray;
  return mode & STORAGE ? readStorage(value, element, site, mode) : readOperand(value, element, rank, site, mode);
}

/** `readArray` for a vector of integers or reals. */
export function readVector(value: unknown, element: Element, site: string, mode: number): ArrayArgument {
  return storageName.call(value) === element.storageName
    ? (value as TypedArray)
    : readArray(value, element, 1, site, mode);
}

/** `countOf` for a vector of integers or reals. A typed array's `length` is not believed, as a getter may give it. */
export function countVector(array: ArrayArgument, length: number): number {
  return isBare(array) ? storageLength.call(array) : length;
}

export function countOf(array: ArrayArgument | null | undefined, element: Element): number {
  return isBare(array) ? storageLength.call(array) / element.lanes : (array?.size ?? 0);
}

/** An operand that may be changed, for all but the usual. */
export function operandOf(array: ArrayArgument, element: Element, site: string, mode: number): Operand {
  if (isBare(array)) return new Operand(element, array, countOf(array, element), undefined, site, mode, array);
  return array.rememberedLength < 0 ? array : array.again(site, mode);
}

/** Nothing for a flat array. */
export function shapeOf(array: ArrayArgument): number[] | undefined {
  return isBare(array) ? undefined : array.shape;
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

function pointTo(slot: number, data: TypedArray, start: number, size: number, element: Element): TypedArray {
  const to = frame;
  to[slot] = start;
  to[slot + BYTES] = size * element.bytes;
  to[slot + WIDTH] = element.width;
  return data;
}

export function putOperand(slot: number, operand: Operand | null | undefined): TypedArray | undefined {
  if (operand === undefined || operand === null) {
    frame[slot] = ABSENT;
    frame[slot + ITEM] = frame[slot + RANK] = 0;
    return undefined;
  }
  const { data, element, address } = operand;
  if (address === 0 && operand.offset > 0) frame[slot + BEHIND] = operand.behind() * element.bytes;
  if (address === 0 || storageLength.call(data) !== operand.rememberedLength)
    return pointTo(slot, data, operand.offset * element.bytes, operand.span(), element);
  frame[slot] = -address;
  frame[slot + BYTES] = operand.bytes;
  frame[slot + WIDTH] = element.width;
  return data;
}

/** Writes an array's record, and gives the data to call with. */
export function putArray(
  slot: number,
  array: ArrayArgument | null | undefined,
  size: number,
  element: Element,
): TypedArray | undefined {
  return isBare(array) ? pointTo(slot, array, 0, size, element) : putOperand(slot, array);
}

export function isTiny(size: number, element: Element): boolean {
  return size * element.bytes <= INLINE_BYTES;
}

/** Copies a tiny array into its record where it can, and then gives no data. Fortran must be unable to tell. */
export function putTiny(
  slot: number,
  array: ArrayArgument | null | undefined,
  size: number,
  element: Element,
): TypedArray | undefined {
  const { Storage, bytes, lanes } = element;
  const isCopied =
    size * bytes > 0 &&
    (isBare(array)
      ? copyToRecord(slot, Storage, array, 0, size * lanes)
      : array?.address === 0 &&
        array.stride === undefined &&
        copyToRecord(slot, Storage, array.data, array.offset * lanes, size * lanes));
  if (!isCopied) return putArray(slot, array, size, element);
  frame[slot] = INLINED;
  frame[slot + BYTES] = size * bytes;
  return undefined;
}

/** `putTiny` for a vector of doubles. */
export function putDoubles(
  slot: number,
  array: ArrayArgument | null | undefined,
  size: number,
): TypedArray | undefined {
  if (!isBare(array) || !doublesIn(slot, array, size)) return putTiny(slot, array, size, elements.float64);
  frame[slot] = INLINED;
  frame[slot + BYTES] = 8 * size;
  return undefined;
}

/** `putTiny` for a new array of zeros. */
export function putZeros(slot: number, size: number, element: Element): undefined {
  frame[slot] = INLINED;
  frame[slot + BYTES] = size * element.bytes;
  clearRecord(slot);
}

function describeOperand(slot: number, { shape, stride, axes, size, element: { bytes } }: Operand): void {
  const to = frame;
  const first = slot + AXES;
  to[slot + ITEM] = bytes;
  if (axes !== undefined) {
    to[slot + RANK] = axes.length >> 1;
    for (let i = 0; i < axes.length; i += 2) {
      to[first + i] = axes[i];
      to[first + i + 1] = axes[i + 1] * bytes;
    }
  } else if (shape === undefined) describeVector(slot, size, bytes);
  else describeAxes(slot, shape, stride, bytes);
}

function describeAxes(slot: number, shape: number[], stride: number[] | undefined, bytes: number): void {
  frame[slot + RANK] = shape.length;
  for (let axis = 0, step = bytes; axis < shape.length; step *= shape[axis++] || 1) {
    frame[slot + AXES + 2 * axis] = shape[axis];
    frame[slot + AXES + 2 * axis + 1] = stride !== undefined && shape[axis] > 1 ? stride[axis] * bytes : step;
  }
}

function describeVector(slot: number, size: number, bytes: number): void {
  const to = frame;
  to[slot + ITEM] = to[slot + AXES + 1] = bytes;
  to[slot + RANK] = 1;
  to[slot + AXES] = size;
}

/** Adds the shape to the record of an array. */
export function describeArray(
  slot: number,
  array: ArrayArgument | null | undefined,
  size: number,
  element: Element,
): void {
  if (isBare(array)) describeVector(slot, size, element.bytes);
  else if (array) describeOperand(slot, array);
}

/** What has to stay alive while Fortran may point to the array. */
export function dataOf(array: ArrayArgument | null | undefined): TypedArray | undefined {
  return isBare(array) ? array : array?.data;
}

function finishCopy(copy: Operand): void {
  copy.writeBack?.();
  if (!(copy.mode & LASTING)) recycle(copy.data, copy.size * copy.element.bytes);
}

/** Ends the use of an argument. The changes to a copy go back to the caller's array. */
export function finishArray(array: ArrayArgument | null | undefined): void {
  if (!isBare(array) && array?.isCopy) finishCopy(array);
}
