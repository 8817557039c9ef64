import { ABSENT, AXES, BYTES, INLINE_BYTES, ITEM, RANK } from '../../../src/frame.js';
import { outOfRange } from '../errors.js';
import { frame } from '../frame.js';
import { host } from '../host.js';
import { reportCopiesOver } from '../identity.js';
import type { Element, TypedArray } from '../values/elements.js';
import { columnMajor, positionOf, reach, rowMajor, sameLayout, sizeOf } from './layout.js';
import { present } from './ndarray.js';
import { fromPool, returnToPool } from './pool.js';
import { transfer } from './transfer.js';
import { copyInline, putInline } from './vectors.js';

export function reportCopy(site: string, size: number): void {
  if (size > reportCopiesOver) host.log(`${site}: copied an array of ${size} elements`);
}

/** An array on its way into Fortran, with elements of the right type. Strings and rare scalars are of rank 0. */
export class Operand {
  /** Where the first element is in `data`. */
  offset = 0;
  /** In elements; unset while the array is packed in column-major order. */
  stride: number[] | undefined = undefined;
  /** Carries Fortran's changes from a copy back to the caller's array. */
  writeBack: (() => void) | undefined = undefined;
  /** The slot of the record that holds the elements themselves, if one does. */
  inlinedAt = 0;
  /** Whether `data` is fbind's own, and not the caller's. */
  isCopy = false;
  private mayPool = false;
  private pooled: TypedArray | undefined = undefined;

  constructor(
    readonly element: Element,
    public data: TypedArray,
    public size: number,
    /** Unset for a flat array, which is a vector or else storage whose extents `fit` will give. */
    public shape: number[] | undefined,
    readonly site: string,
    readonly writable: boolean,
    /** What the caller gave. */
    readonly source: unknown,
  ) {}

  get rank(): number {
    return this.shape?.length ?? 1;
  }

  /** A flat array counts as one column. */
  extent(axis: number): number {
    return this.shape ? (this.shape[axis] ?? 1) : axis === 0 ? this.size : 1;
  }

  /** The last extent of a flat array, given the others. */
  lastExtent(leading: readonly number[]): number {
    return leading.every((extent) => extent > 0) ? Math.floor(this.size / sizeOf(leading)) : 0;
  }

  /** Checks a vector's length. `mayExceed` is set where the caller gave the size, and so may pass more. */
  fitLength(length: number, mayExceed: boolean): void {
    if (this.size !== length) this.fit([length], [mayExceed]);
  }

  /** Checks each extent, and narrows the array to the part that Fortran declares. An assumed size is `undefined`. */
  fit(declared: readonly (number | undefined)[], mayExceed: readonly boolean[]): void {
    const extents = declared.map((extent) => (extent === undefined ? undefined : Math.max(extent, 0)));
    const { shape } = this;
    if (!shape) {
      this.fitFlat(extents, mayExceed);
      return;
    }
    const fitted = extents.map((extent, axis) => {
      if (extent === undefined || shape[axis] === extent || (shape[axis] > extent && mayExceed[axis]))
        return extent ?? shape[axis];
      // Nested arrays with no rows cannot show how long those would be.
      if (Array.isArray(this.source) && shape.slice(0, axis).includes(0)) return extent;
      const along = shape.length > 1 ? ` along axis ${axis}` : '';
      return outOfRange(
        this.site,
        `have ${mayExceed[axis] ? 'at least ' : ''}${extent} elements${along}`,
        String(shape[axis]),
      );
    });
    if (fitted.some((extent, axis) => extent !== shape[axis])) this.stride ??= columnMajor(shape);
    this.shape = fitted;
    this.size = sizeOf(fitted);
  }

  private fitFlat(extents: (number | undefined)[], mayExceed: readonly boolean[]): void {
    const leading = extents.slice(0, -1) as number[];
    const last = extents.at(-1);
    const shape = [...leading, last ?? this.lastExtent(leading)];
    const size = sizeOf(shape);
    if (last !== undefined) {
      const lenient = mayExceed.at(-1);
      if (this.size < size || (this.size > size && !lenient)) {
        const product = shape.length > 1 ? ` (${shape.join(' x ')})` : '';
        outOfRange(this.site, `have ${lenient ? 'at least ' : ''}${size} elements${product}`, String(this.size));
      }
      this.size = size;
    }
    if (shape.length > 1) this.shape = shape;
  }

  /** Checks what a comment says of an assumed size. */
  atLeast(extent: number): void {
    const actual = this.extent(this.rank - 1);
    if (actual < extent) outOfRange(this.site, `have at least ${extent} elements along its last axis`, String(actual));
  }

  /** Moves the elements to fresh memory, by columns or by rows. */
  private repack(keepsCallerInformed: boolean, byRows = false): void {
    const { element, data, shape = [this.size], writeBack } = this;
    const steps = (this.stride ?? columnMajor(shape)).map((step) => step * element.bytes);
    const old = {
      address: this.offset * element.bytes,
      item: element.bytes,
      shape: byRows ? shape.toReversed() : shape,
      stride: byRows ? steps.reverse() : steps,
    };
    const length = sizeOf(shape) * element.lanes;
    this.pooled = this.mayPool ? fromPool(element.Storage, length) : undefined;
    const packed = this.pooled ?? new element.Storage(length);
    transfer(old, packed, false, data);
    reportCopy(this.site, this.size);
    this.data = packed;
    this.stride = byRows ? rowMajor(shape) : columnMajor(shape);
    this.offset = 0;
    this.isCopy = true;
    this.writeBack = undefined;
    if (!this.writable || !keepsCallerInformed) return;
    this.writeBack = () => {
      transfer(old, packed, true, data);
      writeBack?.();
    };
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
    for (let index = 0; index < this.size; index++) {
      let rest = index;
      const indices = shape.map((extent) => {
        const along = rest % extent;
        rest = (rest - along) / extent;
        return along;
      });
      element.write(data, index, value(indices), this.site);
    }
    return this;
  }

  /** The element at an index in column-major order, for an expression in a signature. */
  at(index: number): unknown {
    if (!(index >= 0 && index < this.size)) outOfRange(this.site, `have an element ${index}`, `${this.size} elements`);
    const { shape, stride } = this;
    return this.element.read(this.data, this.offset + (shape && stride ? positionOf(index, shape, stride) : index));
  }

  /** The character code at a position of a string, as C would see it. */
  code(index: number): number {
    return Number(this.data[index] ?? 0);
  }

  /** Says that nothing uses a copy once `finish` has run. */
  allowPool(): void {
    this.mayPool = true;
  }

  // The methods below write the array's record, and give the data to call with.

  /** Passes the elements in the layout that they have. */
  asLaid(slot: number): TypedArray {
    frame[slot] = this.offset * this.element.bytes;
    frame[slot + BYTES] = this.size * this.element.bytes;
    return this.data;
  }

  /** Passes the elements side by side, in column-major order. */
  packed(slot: number): TypedArray {
    if (this.stride !== undefined) this.pack();
    return this.asLaid(slot);
  }

  private pack(): void {
    const shape = this.shape ?? [this.size];
    const stride = columnMajor(shape);
    if (!sameLayout(shape, this.stride as number[], stride)) this.repack(true);
    this.stride = undefined;
  }

  /** Like `packed`, where Fortran cannot tell a copy from the array itself. */
  small(slot: number): TypedArray {
    const { element, size } = this;
    if (size * element.bytes > INLINE_BYTES || this.stride !== undefined) return this.packed(slot);
    this.inlinedAt = slot;
    putInline(element, slot, this.data, this.offset * element.lanes, size * element.lanes);
    return this.data;
  }

  /** For an output, which only the caller's own buffer lets anyone watch. */
  smallIfNew(slot: number): TypedArray {
    return this.source === undefined ? this.small(slot) : this.packed(slot);
  }

  /** Passes the elements where they are, for an argument of assumed shape. */
  strided(slot: number): TypedArray {
    const { shape, stride } = this;
    // gfortran reads a stride of 0 as 1.
    if (!shape || !stride || this.size === 0 || stride.some((step, axis) => step === 0 && shape[axis] > 1))
      return this.packed(slot);
    if (sameLayout(shape, stride, columnMajor(shape))) return this.packed(slot);
    frame[slot] = this.offset * this.element.bytes;
    frame[slot + BYTES] = (reach(shape, stride)[1] + 1) * this.element.bytes;
    return this.data;
  }

  smallOrStrided(slot: number): TypedArray {
    return this.stride === undefined ? this.small(slot) : this.strided(slot);
  }

  /** Adds the shape to the record, once the elements have been passed. */
  describe(slot: number): void {
    const { shape, stride } = this;
    const { bytes } = this.element;
    frame[slot + ITEM] = bytes;
    frame[slot + RANK] = shape ? shape.length : 1;
    let step = bytes;
    for (let axis = 0; axis < (shape ? shape.length : 1); axis++) {
      const extent = shape ? shape[axis] : this.size;
      frame[slot + AXES + 2 * axis] = extent;
      frame[slot + AXES + 2 * axis + 1] = stride && extent > 1 ? stride[axis] * bytes : step;
      step *= extent || 1;
    }
  }

  /** The array as the call's result: the caller's own, or else a new one. It has to be asked for right after the call. */
  result<T>(): T {
    const { element, data, inlinedAt, shape } = this;
    if (this.source !== undefined) return this.source as T;
    if (inlinedAt !== 0) copyInline(element, inlinedAt, data);
    if (!shape && element.direct && element.lanes === 1 && element.family !== 'logical') return data as T;
    return present(element, data, shape ?? [this.size], this.stride) as T;
  }

  /** The array that Fortran worked on, in the form of a result: over the caller's memory, unless that was copied. */
  value<T>(): T {
    const { element, data, offset, size, shape = [size] } = this;
    if (this.inlinedAt !== 0 && shape.length === 0) copyInline(element, this.inlinedAt, data);
    const whole = offset === 0 && data.length === size * element.lanes;
    if (this.stride && !sameLayout(shape, this.stride, columnMajor(shape)))
      return present(element, data, shape, this.stride, offset) as T;
    return present(
      element,
      whole ? data : data.subarray(offset * element.lanes, (offset + size) * element.lanes),
      shape,
    ) as T;
  }

  finish(): void {
    if (this.writeBack !== undefined) this.writeBack();
    if (this.pooled !== undefined) returnToPool(this.pooled);
  }
}

/** Writes the record of an array that is not there. */
export function absent(slot: number): undefined {
  frame[slot] = ABSENT;
  frame[slot + ITEM] = 0;
  frame[slot + RANK] = 0;
}
