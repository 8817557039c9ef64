/** Has C copy an array between two layouts. */
import { AXES, BYTES, ITEM, RANK, SCRATCH } from '../../../src/frame.js';
import { frame } from '../frame.js';
import { host } from '../host.js';
import type { TypedArray } from '../values/elements.js';

/** Where an array lies. */
export interface Place {
  address: number;
  /** The bytes of one element. */
  item: number;
  shape: number[];
  /** In bytes. */
  stride: number[];
}

/** Describes a place in the scratch record. */
export function putPlace({ address, item, shape, stride }: Place): void {
  frame[SCRATCH] = address;
  frame[SCRATCH + ITEM] = item;
  frame[SCRATCH + RANK] = shape.length;
  for (let axis = 0; axis < shape.length; axis++) {
    frame[SCRATCH + AXES + 2 * axis] = shape[axis];
    frame[SCRATCH + AXES + 2 * axis + 1] = stride[axis];
  }
}

/** Fills packed `data` from a place, or `back` the other way. The address is an offset if it is `within` an array. */
export function transfer(place: Place, data: TypedArray, back: boolean, within?: TypedArray): void {
  putPlace(place);
  frame[SCRATCH + BYTES] = back ? 1 : 0;
  host.copy(data, SCRATCH, within);
}
