/** Arithmetic on shapes and strides, which count elements. */

/** One shape held as doubles would slow down the code that reads all shapes. */
export const compact = (whole: number): number => ((whole | 0) === whole ? whole | 0 : whole);

/** Room for a shape or its strides. V8 tells a list that once had holes from a literal, and is slower where it sees both. */
export function listFor(rank: number): number[] {
  if (rank === 1) return [rank];
  if (rank === 2) return [rank, rank];
  const list = rank === 3 ? [rank, rank, rank] : [];
  while (list.length < rank) list.push(rank);
  return list;
}

export function sizeOf(shape: readonly number[]): number {
  let size = 1;
  for (let axis = 0; axis < shape.length; axis++) size *= shape[axis];
  return size;
}

export function columnMajor(shape: readonly number[]): number[] {
  if (shape.length === 2) return [1, shape[0] || 1];
  const stride = listFor(shape.length);
  for (let axis = 0, step = 1; axis < shape.length; step *= shape[axis++] || 1) stride[axis] = step;
  return stride;
}

export function rowMajor(shape: readonly number[]): number[] {
  return columnMajor(shape.toReversed()).reverse();
}

/** Whether two sets of strides reach the same elements. */
export function sameLayout(shape: readonly number[], a: readonly number[], b: readonly number[]): boolean {
  return shape.includes(0) || shape.every((extent, axis) => extent === 1 || a[axis] === b[axis]);
}

export function isColumnMajor(shape: readonly number[], stride: readonly number[]): boolean {
  for (let axis = 0, step = 1; axis < shape.length; step *= shape[axis++])
    if (stride[axis] !== step && shape[axis] !== 1) return shape.includes(0);
  return true;
}

/** The farthest position from the first element, forwards (1) or backwards (-1), of an array that is not empty. */
export function reach(shape: readonly number[], stride: readonly number[], direction: 1 | -1): number {
  let farthest = 0;
  for (let axis = 0; axis < shape.length; axis++)
    if (stride[axis] * direction > 0) farthest += (shape[axis] - 1) * stride[axis];
  return farthest;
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
  const items = new Array(shape[axis]);
  for (let i = 0, position = offset; i < items.length; i++, position += stride[axis])
    items[i] = axis === shape.length - 1 ? read(position) : nest(shape, stride, position, read, axis + 1);
  return items;
}

/** The position of the element that has an index in column-major order. */
export function positionOf(index: number, shape: number[], stride: number[]): number {
  let [position, rest] = [0, index];
  for (let axis = 0; axis < shape.length; axis++) {
    position += (rest % shape[axis]) * stride[axis];
    rest = Math.floor(rest / shape[axis]);
  }
  return position;
}
