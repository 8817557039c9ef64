/**
 * Array arguments, as wrappers handle them. Nothing is allocated for an array of the right type and layout: a typed
 * array stands for itself, and a view remembers its operand. A wrapper notes each size once, and it is checked again
 * as the array is passed. V8 inlines only so much into one function, so what every call runs is kept short.
 */
import {
  ABSENT,
  AXES,
  BEHIND,
  BYTES,
  INLINE,
  INLINE_BYTES,
  INLINED,
  ITEM,
  RANK,
  TO_INLINE,
  WIDTH,
} from '../../../src/frame.js';
import { outOfRange } from '../errors.js';
import { frame } from '../frame.js';
import { type Element, elements, storageLength, storageName, type TypedArray } from '../values/elements.js';
import { operandFrom } from './conversion.js';
import { clearRecord, copyToRecord, doublesIn } from './inline.js';
import { fromList } from './lists.js';
import type { Location } from './locations.js';
import { isLatestCut, latestCut, recycle } from './memory.js';
import { FILL, LOOSE, SHAPED, STORAGE } from './modes.js';
import { Operand, refuseExtent } from './operand.js';
import { entryOf, noteMiss, recent } from './recent.js';
import { readOperand } from './remembered.js';

export type ArrayArgument = TypedArray | Operand;

/** Whether an argument is a typed array that stands for itself. */
export const isBare = ArrayBuffer.isView as (array: unknown) => array is TypedArray;

/** The elements of an array of any rank, as a vector. */
function readStorage(value: unknown, element: Element, site: string, mode: number): ArrayArgument {
  const array = readOperand(value, element, 1, site, mode);
  if (array.shape === undefined || array.shape.length === 1) return array;
  if (array.size * element.lanes === array.rememberedLength) return array.data;
  const flat = operandOf(array, element, site, mode);
  flat.shape = undefined;
  return flat;
}

function readTyped(value: TypedArray, element: Element, rank: number, site: string, mode: number): ArrayArgument {
  const isPlain =
    storageName.call(value) === element.storageName &&
    (mode & SHAPED) === 0 &&
    rank !== 0 &&
    (element.lanes === 1 || storageLength.call(value) % 2 === 0);
  return isPlain ? value : operandFrom(value, element, rank, site, mode);
}

function readNested(value: unknown[], element: Element, rank: number, site: string, mode: number): ArrayArgument {
  if (mode & STORAGE) return readStorage(value, element, site, mode);
  const isList = rank === 1 && !(mode & (FILL | LOOSE));
  return isList ? fromList(value, element, site, mode) : operandFrom(value, element, rank, site, mode);
}

export function readArray(value: unknown, element: Element, rank: number, site: string, mode: number): ArrayArgument {
  if (isBare(value)) return readTyped(value, element, rank, site, mode);
  if (Array.isArray(value)) return readNested(value, element, rank, site, mode);
  return mode & STORAGE ? readStorage(value, element, site, mode) : readOperand(value, element, rank, site, mode);
}

/** Whether a vector of integers or reals can be passed as it is. */
export function isVectorOf(value: unknown, element: Element): boolean {
  return storageName.call(value) === element.storageName;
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

function pointTo(slot: number, start: number, bytes: number, width: number): void {
  const to = frame;
  to[slot] = start;
  to[slot + BYTES] = bytes;
  to[slot + WIDTH] = width;
}

function markInlined(slot: number, bytes: number): undefined {
  frame[slot] = INLINED;
  frame[slot + BYTES] = bytes;
}

// Each `put` writes an array's record, and gives the data to call with. A tiny array that is copied into its record has
// none; Fortran must be unable to tell.

export function putBare(slot: number, data: TypedArray, size: number, element: Element, routine: number): TypedArray {
  const entry = entryOf(routine, slot);
  const known = recent[entry];
  let place = 0;
  if (known.data === data && known.location.isAttached) place = known.location.place;
  else noteMiss(entry, data);
  pointTo(slot, place, size * element.bytes, element.width);
  return data;
}

/** For an array that is not worth noting: a new one, or one that is empty or detached. */
export function putOnce(slot: number, data: TypedArray, size: number, element: Element): TypedArray {
  const location = isLatestCut(data) ? latestCut.location : undefined;
  pointTo(slot, location?.isAttached ? location.place - latestCut.start : 0, size * element.bytes, element.width);
  return data;
}

export function isTiny(size: number, element: Element): boolean {
  return size * element.bytes <= INLINE_BYTES;
}

function markToInline(slot: number, place: number, bytes: number): undefined {
  const to = frame;
  to[slot] = TO_INLINE;
  to[slot + BYTES] = bytes;
  to[slot + INLINE] = place;
}

export function putTiny(
  slot: number,
  data: TypedArray,
  size: number,
  element: Element,
  routine: number,
): TypedArray | undefined {
  const entry = entryOf(routine, slot);
  const known = recent[entry];
  if (known.data === data && known.location.isAttached)
    return markToInline(slot, known.location.place, size * element.bytes);
  noteMiss(entry, data);
  return size > 0 && copyToRecord(slot, element.Storage, data, 0, size * element.lanes)
    ? markInlined(slot, size * element.bytes)
    : putOnce(slot, data, size, element);
}

/** `putTiny` for doubles, which are copied here in less time than it takes to find them. */
export function putDoubles(slot: number, data: TypedArray, size: number): TypedArray | undefined {
  return doublesIn(slot, data, size) ? markInlined(slot, 8 * size) : putOnce(slot, data, size, elements.float64);
}

function putMissing(slot: number): undefined {
  frame[slot] = ABSENT;
  frame[slot + ITEM] = frame[slot + RANK] = 0;
}

export function putUnlocated(slot: number, operand: Operand, mayInline: boolean): TypedArray | undefined {
  const { data, element, offset, size } = operand;
  const { bytes, lanes } = element;
  const isCopied = mayInline && size * bytes > 0 && isTiny(size, element) && operand.stride === undefined;
  if (isCopied && copyToRecord(slot, element.Storage, data, offset * lanes, size * lanes))
    return markInlined(slot, size * bytes);
  if (offset > 0) frame[slot + BEHIND] = operand.behind() * bytes;
  pointTo(slot, offset * bytes, operand.span() * bytes, element.width);
  return data;
}

export function isLocated(operand: Operand): boolean {
  return operand.location?.isAttached === true;
}

/** What is copied is so every time, or a program that could tell would change as it warmed up. */
export function putLocated(slot: number, operand: Operand, mayInline: boolean): TypedArray | undefined {
  const to = frame;
  const place = (operand.location as Location).place - operand.start;
  const isCopied = mayInline && operand.bytes <= INLINE_BYTES && operand.stride === undefined && !operand.isCopy;
  to[slot] = isCopied ? TO_INLINE : place;
  to[slot + BYTES] = operand.bytes;
  to[slot + WIDTH] = isCopied ? place : operand.element.width;
  return isCopied ? undefined : operand.data;
}

export function putOperand(
  slot: number,
  operand: Operand | null | undefined,
  mayInline: boolean,
): TypedArray | undefined {
  if (operand === undefined || operand === null) return putMissing(slot);
  return isLocated(operand) ? putLocated(slot, operand, mayInline) : putUnlocated(slot, operand, mayInline);
}

/** `putTiny` for a new array of zeros. */
export function putZeros(slot: number, size: number, element: Element): undefined {
  markInlined(slot, size * element.bytes);
  clearRecord(slot);
}

function describeOperand(slot: number, { shape, stride, size, element: { bytes } }: Operand): void {
  if (shape === undefined) describeVector(slot, size, bytes);
  else describeAxes(slot, shape, stride, bytes);
}

function describeAxes(slot: number, shape: number[], stride: number[] | undefined, bytes: number): void {
  const to = frame;
  to[slot + ITEM] = bytes;
  to[slot + RANK] = shape.length;
  for (let axis = 0, at = slot + AXES, step = bytes; axis < shape.length; axis++, at += 2) {
    const extent = shape[axis];
    to[at] = extent;
    to[at + 1] = stride !== undefined && extent > 1 ? stride[axis] * bytes : step;
    step *= extent || 1;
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

/** The same with no loop, for an argument of rank 2. */
export function describeMatrix(slot: number, array: ArrayArgument, size: number, element: Element): void {
  const shape = isBare(array) || array.stride !== undefined ? undefined : array.shape;
  if (shape?.length !== 2 || size === 0) {
    describeArray(slot, array, size, element);
    return;
  }
  const to = frame;
  to[slot + ITEM] = to[slot + AXES + 1] = element.bytes;
  to[slot + RANK] = 2;
  to[slot + AXES] = shape[0];
  to[slot + AXES + 2] = shape[1];
  to[slot + AXES + 3] = shape[0] * element.bytes;
}

/** What has to stay alive while Fortran may point to the array. */
export function dataOf(array: ArrayArgument | null | undefined): TypedArray | undefined {
  return isBare(array) ? array : array?.data;
}

function finishCopy(copy: Operand): void {
  copy.writeBack?.();
  if (copy.temporary !== undefined) recycle(copy.temporary, copy.element);
  copy.temporary = undefined;
}

/** Ends the use of an argument. The changes to a copy go back to the caller's array. */
export function finishArray(array: ArrayArgument | null | undefined): void {
  if (!isBare(array) && array?.isCopy === true) finishCopy(array);
}
