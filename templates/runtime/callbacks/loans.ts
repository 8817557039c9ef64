/** What Fortran lends to a callback, and what the callback gives back. */
import { AXES, BYTES, RANK } from '../../../src/frame.js';
import { describeArray } from '../arrays/arguments.js';
import { operandFrom } from '../arrays/conversion.js';
import { copyFromRecord, copyToRecord } from '../arrays/inline.js';
import { columnMajor, sameLayout, sizeOf } from '../arrays/layout.js';
import { LASTING, SHAPED } from '../arrays/modes.js';
import { present } from '../arrays/ndarray.js';
import { Region, viewOf } from '../arrays/regions.js';
import { copyOf, placeAt } from '../arrays/results.js';
import { isArrayLike } from '../arrays/sources.js';
import { type Place, transfer } from '../arrays/transfer.js';
import { frame } from '../frame.js';
import { host } from '../host.js';
import type { Element, TypedArray } from '../values/elements.js';
import type { Callback } from './callbacks.js';

/** Above this size, making a view costs less than copying. */
const VIEW_BYTES = 16384;

/**
 * What a callback may do with an array. A copy that it may `write` goes back only if it was changed, since other code
 * may have changed or freed the array meanwhile. Where Fortran declares that other code may, the memory is `shared`.
 */
export type Lending = 'read' | 'write' | 'fill' | 'shared';

const bytesOf = ({ buffer, byteOffset, byteLength }: TypedArray): Uint8Array =>
  byteLength === 0 ? new Uint8Array(0) : new Uint8Array(buffer, byteOffset, byteLength);

/** Stands for an assumed-size array whose length nothing shows. */
function unknownLength(site: string): unknown {
  const refuse = (): never => {
    throw new TypeError(
      `${site} has an assumed size and is none of the caller's own arrays, so its length is not known: give its dimension in a signature file`,
    );
  };
  return new Proxy({}, { get: refuse, set: refuse, has: refuse, ownKeys: refuse });
}

/** Packed elements of the right shape for a place. */
export function dataFor(value: unknown, element: Element, shape: number[], site: string): TypedArray {
  const operand = operandFrom(value, element, shape.length, site, LASTING);
  if (shape.length > 0) operand.fit(shape, []);
  return operand.detach().data;
}

/** One array or string that a callback borrows. */
export class Loan<T> {
  value: T = undefined as T;
  place: Place = undefined as unknown as Place;
  private data: TypedArray | undefined = undefined;
  /** The bytes of `data`, and what they were when it was lent, where changes have to be told. */
  private bytes: { now: Uint8Array; lent: Uint8Array } | undefined = undefined;
  private region: Region | undefined = undefined;
  private busy = false;
  /** Whether the record holds the elements too, which spares a call each way. */
  private inline = false;
  /** Its rank, where the function gets the copy itself; otherwise no rank. */
  private reusableRank = -1;

  constructor(
    private readonly slot: number,
    private readonly element: Element,
    private readonly site: string,
    private readonly lending: Lending,
  ) {}

  /** Lends the same copy again, which spares an allocation, if the record describes an array just like the last. */
  renew(): boolean {
    const { data, place, slot, reusableRank } = this;
    if (this.busy || data === undefined || frame[slot] === 0 || frame[slot + RANK] !== reusableRank) return false;
    for (let axis = 0, at = slot + AXES; axis < reusableRank; axis++, at += 2)
      if (frame[at] !== place.shape[axis] || frame[at + 1] !== place.stride[axis]) return false;
    if (data.length === 0) return false;
    this.busy = true;
    place.address = frame[slot];
    if (this.inline) copyFromRecord(slot, this.element.Storage, data, data.length);
    else transfer(place, data, false);
    this.bytes?.lent.set(this.bytes.now);
    return true;
  }

  open(missing: null | undefined): this {
    const { element, slot } = this;
    const place = placeAt(slot);
    this.inline = place.address !== 0 && frame[slot + BYTES] > 0;
    const { shape } = place;
    this.place = place;
    this.busy = true;
    const packed = sameLayout(
      shape,
      place.stride,
      columnMajor(shape).map((step) => step * element.bytes),
    );
    const isShown = element.direct && element.family !== 'logical' && shape.length > 0;
    if (place.address === 0) {
      this.value = missing as T;
    } else if (shape.at(-1) === -1) {
      this.value = unknownLength(this.site) as T;
    } else if (isShown && packed && (this.lending === 'shared' || sizeOf(shape) * element.bytes > VIEW_BYTES)) {
      this.region = new Region();
      this.value = viewOf(place, element, this.region, []).value as T;
    } else {
      this.data = copyOf(place, element);
      if (isShown) this.reusableRank = shape.length;
      if (this.lending === 'write' || this.lending === 'shared') {
        const now = bytesOf(this.data);
        this.bytes = { now, lent: now.slice() };
      }
      this.value = present(element, this.data, shape) as T;
    }
    return this;
  }

  /** Sets it to what the callback returned for it. */
  assign(value: unknown, site: string = this.site): void {
    if (this.place.address === 0 || value === this.value) return;
    const data = dataFor(value, this.element, this.place.shape, site);
    this.data = undefined;
    transfer(this.place, data, true);
  }

  /** For the only output of a callback, which may return the values instead of filling it. */
  assignIfArray(value: unknown): void {
    if (value !== undefined && isArrayLike(value)) this.assign(value);
  }

  close(): void {
    const { element, place, slot } = this;
    this.busy = false;
    this.region?.end();
    if (this.lending === 'read') return;
    const changed = this.changedData();
    if (changed?.length === 0 && sizeOf(place.shape) * element.bytes > 0)
      throw new RangeError(`${this.site} was detached`);
    const leavesChanges = this.inline && changed !== undefined && changed.length > 0;
    frame[slot + BYTES] = leavesChanges ? -1 : 0;
    if (leavesChanges) copyToRecord(slot, element.Storage, changed, 0, changed.length);
    else if (changed) transfer(place, changed, true);
  }

  private changedData(): TypedArray | undefined {
    const { data, bytes, place } = this;
    if (data === undefined || place.shape.length === 0) return undefined;
    const now = this.reusableRank > 0 ? data : dataFor(this.value, this.element, place.shape, this.site);
    return bytes && host.sameBytes(now === data ? bytes.now : bytesOf(now), bytes.lent) ? undefined : now;
  }
}

/** `missing` is what the callback gets for an array that is absent or not allocated. */
export function borrow<T>(
  callback: Callback,
  slot: number,
  element: Element,
  name: string,
  lending: Lending,
  missing?: null,
): Loan<T> {
  const spare = callback.spares[slot] as Loan<T> | undefined;
  if (spare?.renew()) return spare;
  const made = new Loan<T>(slot, element, `${callback.site}'s ${name}`, lending).open(missing);
  callback.spares[slot] = made;
  return made;
}

/** Converts what a callback returns for an allocatable. The function that it gives writes the record. */
export function allocatableResult(
  value: unknown,
  element: Element,
  rank: number,
  site: string,
): (slot: number) => void {
  if (value === null) return (slot) => frame.fill(0, slot, slot + 1);
  const operand = operandFrom(value, element, rank, site, LASTING | (rank > 1 ? SHAPED : 0)).detach();
  return (slot) => {
    describeArray(slot, operand, operand.size, element);
    frame[slot] = host.stash(operand.data);
    frame[slot + BYTES] = operand.size * element.bytes;
  };
}

/** An array that C lent by rows. */
export function transposed(array: unknown): unknown {
  return (array as { transpose(): unknown }).transpose();
}
