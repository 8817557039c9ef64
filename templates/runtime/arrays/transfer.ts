/** Has C copy an array between two layouts. */
import { AXES, BYTES, ITEM, RANK, SCRATCH } from '../../../src/frame.js';
import { frame } from '../frame.js';
import { host } from '../host.js';
import { type Element, elements, type TypedArray } from '../values/elements.js';
import { reach, sizeOf } from './layout.js';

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

/** Up to this many elements, a loop here is quicker than a call of C. */
const FEW = 64;

function transferDoubles(
  data: TypedArray,
  offset: number,
  shape: number[],
  stride: number[],
  packed: TypedArray,
  back: boolean,
): void {
  const columns = shape.length > 1 ? shape[1] : 1;
  for (let column = 0, index = 0; column < columns; column++) {
    let at = column === 0 ? offset : offset + column * stride[1];
    for (const end = index + shape[0]; index < end; index++, at += stride[0]) {
      if (back) data[at] = packed[index];
      else packed[index] = data[at];
    }
  }
}

/** The same for elements that lie in a typed array. `offset` and `stride` count elements. */
export function transferWithin(
  data: TypedArray,
  element: Element,
  offset: number,
  shape: number[],
  stride: number[],
  packed: TypedArray,
  back: boolean,
): void {
  const isSmall =
    element === elements.float64 &&
    (shape.length === 1 || shape.length === 2) &&
    sizeOf(shape) <= FEW &&
    data[offset + reach(shape, stride, 1)] !== undefined;
  if (isSmall) {
    transferDoubles(data, offset, shape, stride, packed, back);
    return;
  }
  const item = element.bytes;
  transfer({ address: offset * item, item, shape, stride: stride.map((step) => step * item) }, packed, back, data);
}

/** The extent and the stride of each axis in turn, as a record has them. */
export function axesOf({ shape, stride }: Place): number[] {
  const axes: number[] = [];
  for (let axis = 0; axis < shape.length; axis++) axes.push(shape[axis], stride[axis]);
  return axes;
}

/** Whether the record at `slot` starts its axes with these. */
export function hasAxes(slot: number, axes: number[]): boolean {
  for (let i = 0; i < axes.length; i++) if (frame[slot + AXES + i] !== axes[i]) return false;
  return true;
}
