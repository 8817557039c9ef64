/**
 * Each `put` writes an array's record, and gives the data to call with. A tiny array that is copied into its record has
 * none; Fortran must be unable to tell. Each `describe` adds the shape.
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
import { clearRecord, copyToRecord, doublesIn } from '../arrays/inline.js';
import type { Location } from '../arrays/locations.js';
import { slabOfNew } from '../arrays/memory.js';
import { frame } from '../frame.js';
import { type Element, elements, type TypedArray } from '../values/elements.js';
import { type ArrayArgument, isBare } from './arguments.js';
import type { Operand } from './operand.js';
import { entryOf, noteMiss, recent } from './recent.js';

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
  const bytes = size * element.bytes;
  const slab = slabOfNew(data, bytes);
  pointTo(slot, slab?.location.isAttached ? slab.location.place - slab.left : 0, bytes, element.width);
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
  // `WIDTH` and `INLINE` are one slot.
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

function describeLayout(
  slot: number,
  shape: number[] | undefined,
  stride: number[] | undefined,
  size: number,
  bytes: number,
): void {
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

export function describeArray(
  slot: number,
  array: ArrayArgument | null | undefined,
  size: number,
  element: Element,
): void {
  if (isBare(array)) describeVector(slot, size, element.bytes);
  else if (array) describeLayout(slot, array.shape, array.stride, array.size, array.element.bytes);
}

/** The same for an array whose shape the wrapper has, as it alone does of a new one. A matrix takes no loop. */
export function describeShaped(
  slot: number,
  array: ArrayArgument,
  size: number,
  element: Element,
  shape: number[] | undefined,
): void {
  const stride = isBare(array) ? undefined : array.stride;
  if (shape?.length !== 2 || stride !== undefined || size === 0) {
    describeLayout(slot, shape, stride, size, element.bytes);
    return;
  }
  const to = frame;
  to[slot + ITEM] = to[slot + AXES + 1] = element.bytes;
  to[slot + RANK] = 2;
  to[slot + AXES] = shape[0];
  to[slot + AXES + 2] = shape[1];
  to[slot + AXES + 3] = shape[0] * element.bytes;
}
