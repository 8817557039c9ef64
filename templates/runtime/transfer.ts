/** Has C copy an array between two layouts. */
import { addon } from './addon.js';
import type { TypedArray } from './elements.js';
import { AXES, BYTES, frame, ITEM, RANK, SCRATCH } from './frame.js';

/** Where an array lies. */
export interface Place {
  address: number;
  /** The bytes of one element. */
  item: number;
  shape: number[];
  /** In bytes. */
  stride: number[];
}

/** Fills packed `data` from a place, or `back` the other way. The address is an offset if it is `within` an array. */
export function transfer(
  { address, item, shape, stride }: Place,
  data: TypedArray,
  back: boolean,
  within?: TypedArray,
): void {
  frame[SCRATCH] = address;
  frame[SCRATCH + BYTES] = back ? 1 : 0;
  frame[SCRATCH + ITEM] = item;
  frame[SCRATCH + RANK] = shape.length;
  for (let axis = 0; axis < shape.length; axis++) {
    frame[SCRATCH + AXES + 2 * axis] = shape[axis];
    frame[SCRATCH + AXES + 2 * axis + 1] = stride[axis];
  }
  addon.copy(data, SCRATCH, within);
}
