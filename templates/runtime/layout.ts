/** Arithmetic on shapes and strides, which count elements. */
import type { TypedArray } from './elements.js';

export function sizeOf(shape: readonly number[]): number {
  let size = 1;
  for (const extent of shape) size *= extent;
  return size;
}

export function columnMajor(shape: readonly number[]): number[] {
  let step = 1;
  return shape.map((extent) => {
    const stride = step;
    step *= Math.max(extent, 1);
    return stride;
  });
}

export function rowMajor(shape: readonly number[]): number[] {
  return columnMajor(shape.toReversed()).reverse();
}

/** Whether two sets of strides reach the same elements. */
export function sameLayout(shape: readonly number[], a: readonly number[], b: readonly number[]): boolean {
  return shape.includes(0) || shape.every((extent, axis) => extent === 1 || a[axis] === b[axis]);
}

/** The least and the greatest position, from the first element, of an array that is not empty. */
export function reach(shape: readonly number[], stride: readonly number[]): [number, number] {
  let [least, most] = [0, 0];
  shape.forEach((extent, axis) => {
    const span = (extent - 1) * stride[axis];
    if (span < 0) least += span;
    else most += span;
  });
  return [least, most];
}

/** Visits the position of each element, in column-major order. */
export function eachPosition(
  shape: readonly number[],
  stride: readonly number[],
  offset: number,
  visit: (position: number, index: number) => void,
): void {
  let index = 0;
  const along = (axis: number, start: number): void => {
    if (axis < 0) visit(start, index++);
    else for (let i = 0; i < shape[axis]; i++) along(axis - 1, start + i * stride[axis]);
  };
  if (!shape.includes(0)) along(shape.length - 1, offset);
}

/** Nested arrays in which `[i][j]` is the element at those indices. */
export function nest(
  shape: readonly number[],
  stride: readonly number[],
  offset: number,
  read: (position: number) => unknown,
  axis = 0,
): unknown {
  if (axis === shape.length) return read(offset);
  return Array.from({ length: shape[axis] }, (_, i) => nest(shape, stride, offset + i * stride[axis], read, axis + 1));
}

export interface Placement {
  data: TypedArray;
  stride: readonly number[];
  offset: number;
}

const TILE = 32;

/** In tiles, so that a transposition stays within the cache. */
function copyPlane(
  rows: number,
  columns: number,
  to: Placement,
  toStart: number,
  from: Placement,
  fromStart: number,
): void {
  const {
    data: target,
    stride: [toRow, toColumn = 0],
  } = to;
  const {
    data: source,
    stride: [fromRow, fromColumn = 0],
  } = from;
  for (let left = 0; left < columns; left += TILE) {
    const right = Math.min(left + TILE, columns);
    for (let top = 0; top < rows; top += TILE) {
      const height = Math.min(TILE, rows - top);
      for (let column = left; column < right; column++) {
        let t = toStart + column * toColumn + top * toRow;
        let f = fromStart + column * fromColumn + top * fromRow;
        for (let k = 0; k < height; k++, t += toRow, f += fromRow) target[t] = source[f];
      }
    }
  }
}

/** Copies an array between two layouts of one element type. */
export function copyElements(shape: readonly number[], lanes: number, to: Placement, from: Placement): void {
  if (shape.includes(0)) return;
  const inLanes = ({ data, stride, offset }: Placement): Placement => ({
    data,
    stride: [...stride.map((step) => step * lanes), 1],
    offset: offset * lanes,
  });
  const [target, source, extents] = [inLanes(to), inLanes(from), [...shape, lanes]];
  const along = (axis: number, toStart: number, fromStart: number): void => {
    if (axis < 2) copyPlane(extents[0], extents[1] ?? 1, target, toStart, source, fromStart);
    else
      for (let i = 0; i < extents[axis]; i++)
        along(axis - 1, toStart + i * target.stride[axis], fromStart + i * source.stride[axis]);
  };
  along(extents.length - 1, target.offset, source.offset);
}
