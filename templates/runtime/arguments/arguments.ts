/**
 * Array arguments, as wrappers handle them. Nothing is allocated for an array of the right type and layout: a typed
 * array stands for itself, and a view remembers its operand. A wrapper notes each size once, and it is checked again
 * as the array is passed. V8 inlines only so much into one function, so what every call runs is kept short.
 */
import { recycle } from '../arrays/temporaries.js';
import { outOfRange } from '../errors.js';
import { type Element, storageLength, storageName, type TypedArray } from '../values/elements.js';
import { operandFrom } from './conversion.js';
import { fromList } from './lists.js';
import { FILL, LOOSE, SHAPED, STORAGE } from './modes.js';
import { Operand, refuseExtent } from './operand.js';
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
export function extentAlong(
  array: ArrayArgument | null | undefined,
  size: number,
  axis: number,
  own?: number[],
): number {
  if (array === undefined || array === null) return 0;
  const shape = own ?? shapeOf(array);
  return shape === undefined ? (axis === 0 ? size : 1) : (shape[axis] ?? 1);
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
