/** The arrays that wrappers allocate for Fortran to fill. */

import { copyFromRecord, doublesOut } from '../arrays/inline.js';
import { sizeOf } from '../arrays/layout.js';
import { resultMemory, slabOfNew } from '../arrays/memory.js';
import { presentShaped, presentVector } from '../arrays/ndarray.js';
import { type Element, elements, type TypedArray, trueLength } from '../values/elements.js';
import type { ArrayArgument } from './arguments.js';
import { LASTING, WRITE } from './modes.js';
import { Operand } from './operand.js';

/** The elements of an array of anything but strings. They stand for themselves, and the wrapper has any shape. */
export function newElements(element: Element, size: number, site: string): TypedArray {
  return resultMemory(element, Math.max(size, 0), site);
}

/** Any other array. It takes `shape` over. */
export function newArray(element: Element, shape: number[], site: string): Operand {
  for (let axis = 0; axis < shape.length; axis++) if (shape[axis] < 0) shape[axis] = 0;
  const size = sizeOf(shape);
  const data = resultMemory(element, size, site);
  if (element.family === 'character') (data as Uint8Array).fill(32);
  const made = new Operand(element, data, size, shape, site, WRITE | LASTING, undefined);
  const slab = slabOfNew(data, size * element.bytes);
  if (slab) made.locate(slab.location, slab.left, size * element.bytes);
  return made;
}

/** An array whose shape the wrapper has, for a call that works out a bound or a default from it. */
export function withShape(
  array: ArrayArgument,
  shape: number[] | undefined,
  element: Element,
  site: string,
): ArrayArgument {
  if (!ArrayBuffer.isView(array) || shape === undefined) return array;
  return new Operand(element, array, sizeOf(shape), shape, site, WRITE | LASTING, undefined);
}

/** A new array as a result. `data` is what its record was written with. */
export function takeArray<T>(slot: number, array: ArrayArgument, size: number, element: Element, data: unknown): T {
  const isBare = ArrayBuffer.isView(array);
  const values = isBare ? array : array.data;
  if (data === undefined) copyFromRecord(slot, element.Storage, values, size * element.lanes);
  if (!isBare && array.shape !== undefined) return presentShaped(element, values, array.shape, array.stride) as T;
  return (element.isNumber ? values : presentVector(element, values, size)) as T;
}

/** The same for one whose shape the wrapper has. */
export function takeShaped<T>(
  slot: number,
  array: ArrayArgument,
  size: number,
  element: Element,
  data: unknown,
  shape: number[] | undefined,
): T {
  const values = ArrayBuffer.isView(array) ? array : array.data;
  if (data === undefined) copyFromRecord(slot, element.Storage, values, size * element.lanes);
  return presentShaped(element, values, shape as number[]) as T;
}

/** The same for a vector of doubles. */
export function takeDoubles<T>(slot: number, array: ArrayArgument, size: number, data: unknown): T {
  if (!ArrayBuffer.isView(array)) return takeArray(slot, array, size, elements.float64, data);
  if (data === undefined) doublesOut(slot, array, size);
  return array as T;
}

/** An argument that Fortran may have changed, as a result. */
export function changedArray(array: ArrayArgument, element: Element): unknown {
  if (!ArrayBuffer.isView(array)) return array.value();
  return element.isNumber ? array : presentVector(element, array, trueLength(array) / element.lanes);
}
