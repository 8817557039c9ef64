/** Reads the array records that Fortran fills. */
import { AXES, INLINED, ITEM, RANK } from '../../../src/frame.js';
import { frame } from '../frame.js';
import { host } from '../host.js';
import type { Element, TypedArray } from '../values/elements.js';
import { exactText, text } from '../values/strings.js';
import { copyFromRecord } from './inline.js';
import { compact, listFor, sizeOf } from './layout.js';
import { resultMemory } from './memory.js';
import { present } from './ndarray.js';
import { type Place, transfer } from './transfer.js';

export function placeAt(slot: number): Place {
  const address = frame[slot];
  const rank = address === 0 ? 0 : frame[slot + RANK] | 0;
  const shape = listFor(rank);
  const stride = listFor(rank);
  for (let axis = 0; axis < rank; axis++) {
    shape[axis] = compact(frame[slot + AXES + 2 * axis]);
    stride[axis] = compact(frame[slot + AXES + 2 * axis + 1]);
  }
  return { address, item: frame[slot + ITEM], shape, stride };
}

/** The element of the strings that a record holds. */
export function textAt(slot: number, kind: number, deferred: boolean): Element {
  return (deferred ? exactText : text)(frame[slot] === 0 ? 0 : frame[slot + ITEM] / kind, kind);
}

export function copyOf(place: Place, element: Element): TypedArray {
  const data = new element.Storage(sizeOf(place.shape) * element.lanes);
  transfer(place, data, false);
  return data;
}

/** The value that Fortran handed over as a copy; null for one that is not allocated or associated. */
export function given<T>(slot: number, element: Element): T {
  const { address, shape } = placeAt(slot);
  if (address === 0) return null as T;
  const size = sizeOf(shape);
  const data = resultMemory(element, size, 'a result');
  if (address === INLINED) copyFromRecord(slot, element.Storage, data, size * element.lanes);
  else host.take(data, address);
  return present(element, data, shape) as T;
}

/** A vector that Fortran handed over, as a plain array. */
export function listOf(slot: number, element: Element): unknown {
  const values = given<Float64Array | null>(slot, element);
  return values && Array.from(values);
}
