/** Reads the forms in which JavaScript gives an array. Each property is read once, since it may be a getter. */
import { MAX_RANK } from '../../../src/frame.js';
import { outOfRange, wrongType } from '../errors.js';
import { type Element, elementOfStorage, elements, type TypedArray, trueLength } from '../values/elements.js';
import { columnMajor, eachPosition, positionOf, reach, sizeOf } from './layout.js';

/** An array in the conventions of the `ndarray` package or of stdlib. */
export type StridedView<Data> = {
  readonly data: Data;
  readonly shape: readonly number[];
  readonly offset?: number;
  readonly dtype?: string;
} & ({ readonly stride: readonly number[] } | { readonly strides: readonly number[] });

export interface View {
  data: TypedArray | unknown[];
  /** Unset where `data` is a plain array. */
  element: Element | undefined;
  shape: number[];
  stride: number[];
  offset: number;
}

export function isView(value: unknown): value is StridedView<unknown> {
  return (
    typeof value === 'object' &&
    value !== null &&
    'shape' in value &&
    'data' in value &&
    ('stride' in value || 'strides' in value)
  );
}

export function isArrayLike(value: unknown): boolean {
  return typeof value === 'object' && (Array.isArray(value) || ArrayBuffer.isView(value) || isView(value));
}

export function wholeNumbers(value: unknown, site: string, least: number): number[] {
  if (!Array.isArray(value) && !elementOfStorage(value)) wrongType(site, 'an array of whole numbers', value);
  const { length } = value as unknown[];
  if (length > MAX_RANK) outOfRange(site, `have at most ${MAX_RANK} entries`, String(length));
  return Array.from({ length }, (_, i) => {
    const entry = (value as unknown[])[i];
    if (typeof entry !== 'number') wrongType(site, 'an array of whole numbers', entry);
    if (!Number.isSafeInteger(entry) || entry < least)
      outOfRange(site, `hold whole numbers${least === 0 ? ', none negative' : ''}`, String(entry));
    return entry;
  });
}

/** The element that a typed array holds: a `dtype` makes its entries complex or logical, and so does `wanted` without one. */
export function elementIn(data: unknown, dtype: unknown, wanted: Element | undefined): Element | undefined {
  const stored = elementOfStorage(data);
  const named = dtype ?? wanted?.dtype;
  const special = named === 'complex64' || named === 'complex128' || named === 'bool' ? elements[named] : undefined;
  return special && special.Storage === stored?.Storage ? special : stored;
}

export function checkView({ data, element, shape, stride, offset }: View, site: string): void {
  if (stride.length !== shape.length)
    outOfRange(site, `have a stride for each of its ${shape.length} axes`, String(stride.length));
  if (!Number.isSafeInteger(offset)) outOfRange(site, 'have a whole offset', String(offset));
  if (shape.includes(0)) return;
  const length = Math.floor(trueLength(data) / (element?.lanes ?? 1));
  const [least, most] = reach(shape, stride);
  if (offset + least < 0 || offset + most >= length) {
    outOfRange(site, `lie inside its ${length} elements of data`, `positions ${offset + least} to ${offset + most}`);
  }
}

export function readView(value: StridedView<unknown>, wanted: Element | undefined, site: string): View {
  const { data, offset = 0, dtype } = value;
  const element = elementIn(data, dtype, wanted);
  if (!element && !Array.isArray(data)) wrongType(`${site}.data`, 'a typed array or an array', data);
  if (typeof offset !== 'number') wrongType(`${site}.offset`, 'a number', offset);
  const shape = wholeNumbers(value.shape, `${site}.shape`, 0);
  const stride = wholeNumbers(
    'strides' in value ? value.strides : value.stride,
    `${site}.stride`,
    Number.MIN_SAFE_INTEGER,
  );
  // stdlib gives an array of rank 0 one stride.
  const view = { data: data as TypedArray, element, shape, stride: shape.length === 0 ? [] : stride, offset };
  checkView(view, site);
  return view;
}

/** The elements of an array in any form, by their index in column-major order. */
export interface Source {
  shape: number[];
  each(visit: (value: unknown, index: number) => void): void;
  set(index: number, value: unknown): void;
}

export function viewSource({ data, element, shape, stride, offset }: View, site: string): Source {
  return {
    shape,
    each: (visit) =>
      eachPosition(shape, stride, offset, (at, index) =>
        visit(element ? element.read(data as TypedArray, at) : data[at], index),
      ),
    set(index, value) {
      const at = offset + positionOf(index, shape, stride);
      if (element) element.write(data as TypedArray, at, value, site);
      else (data as unknown[])[at] = value;
    },
  };
}

const isRow = (value: unknown): value is unknown[] => Array.isArray(value) || elementOfStorage(value) !== undefined;

/** How deeply arrays are nested along their first elements. */
export function depthOf(value: unknown): number {
  let depth = 0;
  for (let row = value; isRow(row) && depth <= MAX_RANK; row = row[0]) depth++;
  return depth;
}

/** `written` is the element that Fortran will store, which a row that is a typed array has to be able to hold. */
export function nestedSource(value: unknown, rank: number, site: string, written?: Element): Source {
  if (rank > MAX_RANK) outOfRange(site, `have at most ${MAX_RANK} axes`, 'more');
  const shape: number[] = [];
  for (let row = value; shape.length < rank; row = (row as unknown[] | undefined)?.[0]) {
    if (!shape.includes(0) && !isRow(row)) wrongType(site, `arrays nested ${rank} deep`, row);
    shape.push(shape.includes(0) ? 0 : trueLength(row as unknown[]));
  }
  const stride = columnMajor(shape);
  const rowCount = sizeOf(shape.slice(0, -1));
  const rows: unknown[][] = [];
  const gather = (row: unknown, axis: number, start: number): void => {
    if (!isRow(row)) wrongType(site, `arrays nested ${rank} deep`, row);
    if (row.length !== shape[axis]) outOfRange(site, `have rows of one length, ${shape[axis]}`, String(row.length));
    if (axis < rank - 1) for (let i = 0; i < shape[axis]; i++) gather(row[i], axis + 1, start + i * stride[axis]);
    else if (written && !Array.isArray(row) && elementOfStorage(row)?.dtype !== written.dtype)
      wrongType(site, `made of plain arrays or of ${written.dtype}, since Fortran writes to it`, row);
    else rows[start] = row;
  };
  gather(value, 0, 0);
  const length = shape[rank - 1];
  return {
    shape,
    each(visit) {
      for (let r = 0; r < rowCount; r++) {
        const row = rows[r];
        for (let i = 0; i < length; i++) visit(row[i], r + i * rowCount);
      }
    },
    set(index, element) {
      rows[index % rowCount][Math.floor(index / rowCount)] = element;
    },
  };
}
