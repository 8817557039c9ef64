/** Reads the forms in which JavaScript gives an array. Each property is read once, since it may be a getter. */
import { MAX_RANK } from '../../../src/frame.js';
import { outOfRange, wrongType } from '../errors.js';
import {
  type Element,
  elementOfStorage,
  elements,
  storageName,
  type TypedArray,
  trueLength,
} from '../values/elements.js';
import { eachPosition, isColumnMajor, listFor, positionOf, sizeOf } from './layout.js';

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

export function wholeNumbers(value: unknown, site: string, least: number, part = ''): number[] {
  const length = Array.isArray(value) ? value.length : lengthOfOther(value, site + part);
  if (length > MAX_RANK) outOfRange(site + part, `have at most ${MAX_RANK} entries`, String(length));
  const numbers = listFor(length);
  for (let i = 0; i < length; i++) {
    const entry = (value as unknown[])[i];
    numbers[i] =
      typeof entry === 'number' && (entry | 0) === entry && entry >= least
        ? entry | 0
        : largeNumber(entry, site + part, least);
  }
  return numbers;
}

function lengthOfOther(value: unknown, site: string): number {
  return elementOfStorage(value) ? (value as TypedArray).length : wrongType(site, 'an array of whole numbers', value);
}

function largeNumber(entry: unknown, site: string, least: number): number {
  if (typeof entry !== 'number') wrongType(site, 'an array of whole numbers', entry);
  if (Number.isSafeInteger(entry) && entry >= least) return entry;
  return outOfRange(site, `hold whole numbers${least === 0 ? ', none negative' : ''}`, String(entry));
}

/** The element that a typed array holds: a `dtype` makes its entries complex or logical, and so does `wanted` without one. */
export function elementIn(data: unknown, dtype: unknown, wanted: Element | undefined): Element | undefined {
  if (wanted !== undefined && dtype === wanted.dtype && storageName.call(data) === wanted.storageName) return wanted;
  const stored = elementOfStorage(data);
  const named = dtype ?? wanted?.dtype;
  const special = named === 'complex64' || named === 'complex128' || named === 'bool' ? elements[named] : undefined;
  return special && special.Storage === stored?.Storage ? special : stored;
}

export function checkView({ data, element, shape, stride, offset }: View, site: string): void {
  if (stride.length !== shape.length)
    outOfRange(site, `have a stride for each of its ${shape.length} axes`, String(stride.length));
  if (!Number.isSafeInteger(offset)) outOfRange(site, 'have a whole offset', String(offset));
  let least = 0;
  let most = 0;
  for (let axis = 0; axis < shape.length; axis++) {
    if (shape[axis] === 0) return;
    const far = (shape[axis] - 1) * stride[axis];
    if (far < 0) least += far;
    else most += far;
  }
  const length = Math.floor(trueLength(data) / (element?.lanes ?? 1));
  if (offset + least < 0 || offset + most >= length) {
    outOfRange(site, `lie inside its ${length} elements of data`, `positions ${offset + least} to ${offset + most}`);
  }
}

export function readView(value: StridedView<unknown>, wanted: Element | undefined, site: string): View {
  const { data, offset = 0, dtype } = value;
  const element = elementIn(data, dtype, wanted);
  if (!element && !Array.isArray(data)) wrongType(`${site}.data`, 'a typed array or an array', data);
  if (typeof offset !== 'number') wrongType(`${site}.offset`, 'a number', offset);
  const shape = wholeNumbers(value.shape, site, 0, '.shape');
  const stride = wholeNumbers(
    'strides' in value ? value.strides : value.stride,
    site,
    Number.MIN_SAFE_INTEGER,
    '.stride',
  );
  // stdlib gives an array of rank 0 one stride.
  const view = { data: data as TypedArray, element, shape, stride: shape.length === 0 ? [] : stride, offset };
  checkView(view, site);
  return view;
}

const elementSites = new Map<string, string>();

export function elementSite(site: string): string {
  const known = elementSites.get(site);
  if (known !== undefined) return known;
  const made = site.replace(': ', ': each element of ');
  if (elementSites.size < 4096) elementSites.set(site, made);
  return made;
}

/** Whether every value of one element is one of another, or rounds to it, so that the engine may convert them. */
export function widens(from: Element, to: Element): boolean {
  const holdsNumbers = from.family === 'real' || (from.family === 'integer' && from.kind < 8);
  if (!holdsNumbers || !to.direct) return false;
  return to.family === 'real' || (to.dtype === 'int32' && from.kind < 4);
}

/** The elements of an array in any form, by their index in column-major order. */
export abstract class Source {
  constructor(
    readonly shape: number[],
    protected readonly site: string,
  ) {}

  abstract each(visit: (value: unknown, index: number) => void): void;
  abstract set(index: number, value: unknown): void;

  /** Checks and packs the elements. Gives the indices of the holes, where it may have any. */
  copyTo(data: TypedArray, element: Element, mayHaveHoles: boolean): Set<number> | undefined {
    const site = this.shape.length === 0 ? this.site : elementSite(this.site);
    const holes = mayHaveHoles ? new Set<number>() : undefined;
    this.each((item, index) => {
      if (item !== undefined || !holes) return element.write(data, index, item, site);
      holes.add(index);
      if (element.family === 'character') element.write(data, index, '', site);
    });
    return holes;
  }
}

export class ViewSource extends Source {
  constructor(
    private readonly view: View,
    site: string,
  ) {
    super(view.shape, site);
  }

  each(visit: (value: unknown, index: number) => void): void {
    const { data, element, shape, stride, offset } = this.view;
    eachPosition(shape, stride, offset, (at, index) =>
      visit(element ? element.read(data as TypedArray, at) : data[at], index),
    );
  }

  set(index: number, value: unknown): void {
    const { data, element, shape, stride, offset } = this.view;
    const at = offset + positionOf(index, shape, stride);
    if (element) element.write(data as TypedArray, at, value, this.site);
    else (data as unknown[])[at] = value;
  }

  override copyTo(data: TypedArray, element: Element, mayHaveHoles: boolean): Set<number> | undefined {
    const { view } = this;
    const isWhole = view.offset === 0 && trueLength(view.data) === sizeOf(view.shape);
    if (!view.element || !isWhole || !widens(view.element, element) || !isColumnMajor(view.shape, view.stride))
      return super.copyTo(data, element, mayHaveHoles);
    data.set(view.data as never);
    return undefined;
  }
}

const isRow = (value: unknown): value is unknown[] => Array.isArray(value) || elementOfStorage(value) !== undefined;

/** How deeply arrays are nested along their first elements. */
export function depthOf(value: unknown): number {
  let depth = 0;
  for (let row = value; isRow(row) && depth <= MAX_RANK; row = row[0]) depth++;
  return depth;
}

/** False at the first item that is not a number, or not a 32-bit integer where `whole`. */
function copyNumbers(rows: unknown[][], length: number, data: TypedArray, whole: boolean): boolean {
  for (let r = 0; r < rows.length; r++) {
    const row = rows[r];
    for (let i = 0, at = r; i < length; i++, at += rows.length) {
      const item = row[i];
      if (typeof item !== 'number' || (whole && (item | 0) !== item)) return false;
      data[at] = item;
    }
  }
  return true;
}

/** Arrays nested `rank` deep. */
export class NestedSource extends Source {
  /** The innermost arrays, in column-major order. */
  private readonly rows: unknown[][];

  /** `written` is the element that Fortran will store, which a row that is a typed array has to be able to hold. */
  constructor(value: unknown, rank: number, site: string, written?: Element) {
    if (rank > MAX_RANK) outOfRange(site, `have at most ${MAX_RANK} axes`, 'more');
    super(new Array(rank), site);
    let count = 1;
    for (let axis = 0, row = value; axis < rank; axis++) {
      if (count > 0 && !isRow(row)) wrongType(site, `arrays nested ${rank} deep`, row);
      this.shape[axis] = count > 0 ? trueLength(row as unknown[]) : 0;
      if (axis === rank - 1) break;
      count *= this.shape[axis];
      row = count > 0 ? (row as unknown[])[0] : undefined;
    }
    this.rows = [];
    this.gather(value, 0, 0, 1, written);
  }

  private gather(row: unknown, axis: number, start: number, step: number, written: Element | undefined): void {
    const { shape, site } = this;
    if (!isRow(row)) wrongType(site, `arrays nested ${shape.length} deep`, row);
    const length = trueLength(row);
    if (length !== shape[axis]) outOfRange(site, `have rows of one length, ${shape[axis]}`, String(length));
    if (axis < shape.length - 1)
      for (let i = 0; i < length; i++) this.gather(row[i], axis + 1, start + i * step, step * length, written);
    else if (written && !Array.isArray(row) && elementOfStorage(row)?.dtype !== written.dtype)
      wrongType(site, `made of plain arrays or of ${written.dtype}, since Fortran writes to it`, row);
    else this.rows[start] = row;
  }

  each(visit: (value: unknown, index: number) => void): void {
    const { rows, shape } = this;
    for (let r = 0; r < rows.length; r++)
      for (let i = 0; i < shape[shape.length - 1]; i++) visit(rows[r][i], r + i * rows.length);
  }

  set(index: number, value: unknown): void {
    const { rows } = this;
    rows[index % rows.length][Math.floor(index / rows.length)] = value;
  }

  override copyTo(data: TypedArray, element: Element, mayHaveHoles: boolean): Set<number> | undefined {
    const { shape, rows } = this;
    const whole = element.dtype === 'int32';
    const holdsNumbers = whole || (element.family === 'real' && element.direct);
    if (holdsNumbers && copyNumbers(rows, shape[shape.length - 1], data, whole)) return undefined;
    return super.copyTo(data, element, mayHaveHoles);
  }
}
