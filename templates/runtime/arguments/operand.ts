import { columnMajor, isColumnMajor, positionOf, reach, rowMajor, sameLayout, sizeOf } from '../arrays/layout.js';
import type { Location } from '../arrays/locations.js';
import { ownMemory } from '../arrays/memory.js';
import { present } from '../arrays/ndarray.js';
import { type Temporary, temporaryMemory } from '../arrays/temporaries.js';
import { transferWithin } from '../arrays/transfer.js';
import { outOfRange } from '../errors.js';
import { host } from '../host.js';
import { reportCopiesOver } from '../identity.js';
import type { Element, TypedArray } from '../values/elements.js';
import { HOLES, LASTING, STRIDED, WRITE } from './modes.js';

export function reportCopy(site: string, size: number): void {
  if (size > reportCopiesOver) host.log(`${site}: copied an array of ${size} elements`);
}

/** An array on its way into Fortran, with elements of the right type. A rare scalar is one of rank 0. */
export class Operand {
  /** Where the first element is in `data`. */
  offset = 0;
  /** In elements; unset while the array is packed in column-major order. */
  stride: number[] | undefined = undefined;
  /** Carries Fortran's changes from a copy back to the caller's array. */
  writeBack: (() => void) | undefined = undefined;
  /** Whether `data` is fbind's own, and not the caller's. */
  isCopy = false;
  /** Where `data` is a copy that ends with the call. */
  temporary: Temporary | undefined = undefined;
  /** For one that a view remembers from call to call, and that must not change: the length that `data` had. */
  rememberedLength = -1;
  /** Where that is known: its first element is `start` bytes on from here, and its last ends `bytes` after that. */
  location: Location | undefined = undefined;
  start = 0;
  bytes = 0;

  constructor(
    readonly element: Element,
    public data: TypedArray,
    public size: number,
    /** Unset for a flat array, which is a vector or else storage whose extents `fit` will give. */
    public shape: number[] | undefined,
    readonly site: string,
    readonly mode: number,
    /** What the caller gave. */
    readonly source: unknown,
  ) {}

  /** As a typed array has. */
  get length(): number {
    return this.size;
  }

  /** Says where its first element lies. */
  locate(location: Location | undefined, start: number, bytes: number): void {
    this.location = location;
    this.start = start;
    this.bytes = bytes;
  }

  /** The same array, as an operand that may be changed. */
  again(site: string, mode: number): Operand {
    const copy = new Operand(this.element, this.data, this.size, this.shape, site, mode, this.source);
    copy.offset = this.offset;
    copy.stride = this.stride;
    return copy;
  }

  /** How many elements there are from its first to the farthest after that. */
  span(): number {
    const { shape, stride, size } = this;
    return stride === undefined || shape === undefined || size === 0 ? size : 1 + reach(shape, stride, 1);
  }

  /** How many there are before its first, where strides are negative. */
  behind(): number {
    const { shape, stride, size } = this;
    return stride === undefined || shape === undefined || size === 0 ? 0 : Math.abs(reach(shape, stride, -1));
  }

  /** Checks each extent, and narrows the array to the part that Fortran declares. An assumed size is `undefined`. */
  fit(declared: readonly (number | undefined)[], mayExceed: readonly boolean[]): this {
    this.location = undefined;
    const extents = declared.map((extent) => (extent === undefined ? undefined : Math.max(extent, 0)));
    const { shape } = this;
    if (!shape) return this.fitFlat(extents, mayExceed.at(-1) === true);
    const fitted = extents.map((extent, axis) => {
      if (extent === undefined || shape[axis] === extent || (shape[axis] > extent && mayExceed[axis]))
        return extent ?? shape[axis];
      // Nested arrays with no rows cannot show how long those would be.
      if (Array.isArray(this.source) && shape.slice(0, axis).includes(0)) return extent;
      const along = shape.length > 1 ? ` along axis ${axis}` : '';
      return refuseExtent(this.site, extent, mayExceed[axis], along, shape[axis]);
    });
    this.stride ??= columnMajor(shape);
    this.shape = fitted;
    this.size = sizeOf(fitted);
    return this.layOut();
  }

  private fitFlat(extents: (number | undefined)[], mayExceed: boolean): this {
    const leading = extents.slice(0, -1) as number[];
    const last = extents.at(-1);
    const shape = [...leading, last ?? lastExtent(this.size, ...leading)];
    const size = sizeOf(shape);
    if (last !== undefined) {
      if (this.size < size || (this.size > size && !mayExceed))
        refuseExtent(this.site, size, mayExceed, shape.length > 1 ? ` (${shape.join(' x ')})` : '', this.size);
      this.size = size;
    }
    if (shape.length > 1) this.shape = shape;
    return this;
  }

  /** Packs the elements, unless they lie as the argument needs already. */
  layOut(): this {
    const { shape, stride } = this;
    if (!shape || !stride) return this;
    if (isColumnMajor(shape, stride)) this.stride = undefined;
    // gfortran reads a stride of 0 as 1.
    else if (!(this.mode & STRIDED) || stride.some((step, axis) => step === 0 && shape[axis] > 1)) this.repack(true);
    return this;
  }

  /** Moves the elements to fresh memory, by columns or by rows. */
  private repack(keepsCallerInformed: boolean, byRows = false): void {
    const { element, data, offset, shape = [this.size], writeBack, site, mode } = this;
    const stride = this.stride ?? columnMajor(shape);
    const extents = byRows ? shape.toReversed() : shape;
    const steps = byRows ? stride.toReversed() : stride;
    const size = sizeOf(shape);
    const temporary = mode & LASTING ? undefined : temporaryMemory(element, size, site, false);
    const packed = temporary?.data ?? ownMemory(element, size, site);
    transferWithin(data, element, offset, extents, steps, packed, false);
    reportCopy(site, this.size);
    this.data = packed;
    this.temporary = temporary;
    this.locate(temporary?.location, 0, size * element.bytes);
    this.size = size;
    this.stride = byRows ? rowMajor(shape) : undefined;
    this.offset = 0;
    this.isCopy = true;
    this.writeBack =
      mode & WRITE && keepsCallerInformed
        ? unpacking(data, element, offset, extents, steps, packed, writeBack)
        : undefined;
  }

  /** `intent(copy)`: from here on, Fortran's changes do not reach the caller's array. */
  detach(): this {
    if (this.isCopy && !this.stride) this.writeBack = undefined;
    else this.repack(false);
    return this;
  }

  /** `intent(c)`: lays the elements out by rows. A flat array is taken to be so already. */
  byRows(): this {
    const { shape } = this;
    if (!shape) return this;
    const stride = rowMajor(shape);
    if (!ArrayBuffer.isView(this.source) && !sameLayout(shape, this.stride ?? columnMajor(shape), stride))
      this.repack(true, true);
    this.stride = stride;
    return this;
  }

  /** `intent(aligned16)` and the like: fresh memory is so aligned. */
  aligned(bytes: number): this {
    if ((this.data.byteOffset + this.offset * this.element.bytes) % bytes !== 0) this.repack(true);
    return this;
  }

  /** Sets each element from its indices. */
  fill(value: (indices: number[]) => unknown): this {
    const { element, data, shape = [this.size] } = this;
    const stride = columnMajor(shape);
    for (let index = 0; index < this.size; index++) {
      const indices = shape.map((extent, axis) => Math.floor(index / stride[axis]) % extent);
      element.write(data, index, value(indices), this.site);
    }
    return this;
  }

  /** The element at an index in column-major order. */
  at(index: number): unknown {
    if (!(index >= 0 && index < this.size)) outOfRange(this.site, `have an element ${index}`, `${this.size} elements`);
    const { shape, stride } = this;
    return this.element.read(this.data, this.offset + (shape && stride ? positionOf(index, shape, stride) : index));
  }

  /** The array that Fortran worked on, in the form of a result: over the caller's memory, unless that was copied. */
  value<T>(): T {
    const { element, data, offset, size, shape = [size] } = this;
    if (this.stride && !isColumnMajor(shape, this.stride))
      return present(element, data, shape.slice(), this.stride.slice(), offset) as T;
    const { lanes } = element;
    const isWhole = offset === 0 && data.length === size * lanes;
    const values = isWhole ? data : data.subarray(offset * lanes, (offset + size) * lanes);
    return present(element, values, shape.slice()) as T;
  }
}

function unpacking(
  data: TypedArray,
  element: Element,
  offset: number,
  shape: number[],
  stride: number[],
  packed: TypedArray,
  afterwards: (() => void) | undefined,
): () => void {
  return () => {
    transferWithin(data, element, offset, shape, stride, packed, true);
    afterwards?.();
  };
}

/** Room for a copy of `source`, all of whose elements are about to be written, unless it may have `HOLES`. */
export function newCopy(
  source: unknown,
  element: Element,
  size: number,
  shape: number[] | undefined,
  site: string,
  mode: number,
): Operand {
  // Writing a wide logical or real leaves some of its entries alone.
  const blank = (mode & HOLES) !== 0 || (element.lanes > 1 && !element.direct && element.family !== 'character');
  const temporary = mode & LASTING ? undefined : temporaryMemory(element, size, site, blank);
  const copy = new Operand(element, temporary?.data ?? ownMemory(element, size, site), size, shape, site, mode, source);
  copy.isCopy = true;
  copy.temporary = temporary;
  copy.locate(temporary?.location, 0, size * element.bytes);
  return copy;
}

export function refuseExtent(site: string, wanted: number, mayExceed: boolean, how: string, actual: number): never {
  return outOfRange(site, `have ${mayExceed ? 'at least ' : ''}${wanted} elements${how}`, String(actual));
}

/** The last extent of a flat array, given the others. */
export function lastExtent(size: number, ...leading: number[]): number {
  let column = 1;
  for (let axis = 0; axis < leading.length; axis++) column *= Math.max(leading[axis], 0);
  return column > 0 ? Math.floor(size / column) : 0;
}
