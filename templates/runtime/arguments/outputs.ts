/** The arrays that wrappers allocate for Fortran to fill. */

import { copyFromRecord, doublesOut } from '../arrays/inline.js';
import { isLatestCut, latestCut, resultMemory } from '../arrays/memory.js';
import { presentShaped, presentVector } from '../arrays/ndarray.js';
import { type Element, elements, type TypedArray, trueLength } from '../values/elements.js';
import type { ArrayArgument } from './arguments.js';
import { LASTING, WRITE } from './modes.js';
import { Operand } from './operand.js';

/** A vector of anything but strings, which stands for itself. */
export function newVector(element: Element, length: number, site: string): TypedArray {
  return resultMemory(element, Math.max(length, 0), site);
}

/** Any other array. It takes `shape` over. */
export function newArray(element: Element, shape: number[], site: string): Operand {
  let size = 1;
  for (let axis = 0; axis < shape.length; axis++) {
    if (shape[axis] < 0) shape[axis] = 0;
    size *= shape[axis];
  }
  const data = resultMemory(element, size, site);
  if (element.family === 'character') (data as Uint8Array).fill(32);
  const made = new Operand(element, data, size, shape, site, WRITE | LASTING, undefined);
  if (isLatestCut(data)) made.locate(latestCut.location, latestCut.start, size * element.bytes);
  return made;
}

/** A new array as a result. `data` is what its record was written with. */
export function takeArray<T>(slot: number, array: ArrayArgument, size: number, element: Element, data: unknown): T {
  const isBare = ArrayBuffer.isView(array);
  const values = isBare ? array : array.data;
  if (data === undefined) copyFromRecord(slot, element.Storage, values, size * element.lanes);
  if (!isBare && array.shape !== undefined) return presentShaped(element, values, array.shape, array.stride) as T;
  return (element.isNumber ? values : presentVector(element, values, size)) as T;
}

/** The same for doubles. */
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
