/** Integer arithmetic of Fortran and C, for the bounds and defaults that wrappers work out. */

function divisor(value: number): number {
  if (value === 0) throw new RangeError('a bound or a default divides by zero');
  return value;
}

export function quotient(a: number, b: number): number {
  return Math.trunc(a / divisor(b));
}

export function remainder(a: number, b: number): number {
  return a % divisor(b);
}

export function modulo(a: number, b: number): number {
  return a - Math.floor(a / divisor(b)) * b;
}

export function nearest(value: number): number {
  return Math.sign(value) * Math.round(Math.abs(value));
}

/** `sum`, `product`, `maxval` and `minval`, of an argument's elements. */
export function reduce(
  array: { size: number; at(index: number): unknown },
  how: 'sum' | 'product' | 'maxval' | 'minval',
): number {
  let total = { sum: 0, product: 1, maxval: -(2 ** 31), minval: 2 ** 31 - 1 }[how];
  for (let i = 0; i < array.size; i++) {
    const value = Number(array.at(i));
    if (how === 'sum') total += value;
    else if (how === 'product') total *= value;
    else total = i === 0 ? value : (how === 'maxval' ? Math.max : Math.min)(total, value);
  }
  return total;
}

/** `len_trim`, of a string that travels as an array. */
export function trimmedLength({ data }: { data: ArrayLike<unknown> }): number {
  let length = data.length;
  while (length > 0 && data[length - 1] === 32) length--;
  return length;
}

/** `size` of a module's array, as its property gives it. */
export function extentOf(array: unknown, axis?: number): number {
  if (array === null) throw new RangeError('a bound depends on an array that is not allocated');
  const { shape = [(array as unknown[]).length] } = array as { shape?: number[] };
  return axis === undefined ? shape.reduce((size, extent) => size * extent, 1) : shape[axis];
}

/** A component that a bound depends on. */
export function required<T>(value: T | null): T {
  if (value === null) throw new RangeError('a bound depends on a component that is not allocated');
  return value;
}
