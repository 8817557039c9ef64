/** What Fortran lends to a callback, and what the callback gives back. */
import { AXES, BYTES, RANK } from '../../../src/frame.js';
import { copyFromRecord, copyToRecord, doublesIn, doublesOut } from '../arrays/inline.js';
import { isColumnMajor, sizeOf } from '../arrays/layout.js';
import { present } from '../arrays/ndarray.js';
import { BriefView } from '../arrays/regions.js';
import { placeAt } from '../arrays/results.js';
import { isArrayLike } from '../arrays/sources.js';
import type { Place } from '../arrays/transfer.js';
import { unusable } from '../errors.js';
import { frame } from '../frame.js';
import { host } from '../host.js';
import { type Element, elements, type TypedArray } from '../values/elements.js';
import type { Callback } from './callbacks.js';
import { Copy, copyChangesBack, copyIn } from './copies.js';
import { Deposit } from './deposits.js';
import { dataFor, putAsItIs, setAll } from './returned-arrays.js';

/** Above this size, making a view costs less than copying. */
const VIEW_BYTES = 16384;
/** How many loans are kept for one argument: for calls that nest, and for shapes that alternate. */
const SPARES = 4;

/**
 * What a callback may do with an array. Of a copy, only the changed elements go back: the others may be part of another
 * argument, or changed or freed by other code meanwhile. One to `fill` has no values yet that must survive. Where
 * Fortran declares that other code may reach it, the memory is `shared`.
 */
export type Lending = 'read' | 'write' | 'fill' | 'shared';

const ofUnknownLength = (site: string): string =>
  `${site} has an assumed size and is none of the caller's own arrays, so its length is not known: give its dimension in a signature file`;

/** One array or string that a callback borrows. One that is a copy serves again for the next of its shape. */
export class Loan<T> {
  value: T = undefined as T;
  /** Of the callback that has it now. */
  private owner = '';
  private busy = true;
  private readonly place: Place;
  /** The same memory as one run of elements, where it is one. */
  private readonly run: Place;
  private readonly size: number;
  /** Whether the record holds the elements too, which spares a call each way. The trampoline then tells the changes. */
  private readonly inline: boolean;
  /** Whether the function gets Fortran's elements as they are. */
  private readonly isShown: boolean;
  private readonly isVector: boolean;
  /** A scalar that the function only returns. */
  private readonly isResult: boolean;
  /** The copy, where it is of a vector of doubles that travels in the record. */
  private doubles: TypedArray | undefined = undefined;
  /** Set for a packed copy that the function works on as it is. */
  private deposit: Deposit | undefined = undefined;
  private view: BriefView | undefined = undefined;
  private copy: Copy | undefined = undefined;
  /** What the elements were when they were lent. */
  private snapshot: Copy | undefined = undefined;
  /** What the function returned for it, and the room for that. It waits apart, as another output may be this array. */
  private returned: Copy | undefined = undefined;
  private room: Copy | undefined = undefined;

  constructor(
    private readonly slot: number,
    private readonly element: Element,
    private readonly name: string,
    private readonly lending: Lending,
  ) {
    const place = placeAt(slot);
    const { address, item, shape, stride } = place;
    const steps = stride.map((bytes) => bytes / item);
    this.place = place;
    this.size = sizeOf(shape);
    this.run = isColumnMajor(shape, steps) ? { address, item, shape: [this.size], stride: [item] } : place;
    this.inline = address !== 0 && frame[slot + BYTES] > 0;
    this.isShown = element.direct && element.family !== 'logical' && shape.length > 0;
    this.isVector = shape.length === 1;
    this.isResult = shape.length === 0 && lending === 'fill';
  }

  private get site(): string {
    return `${this.owner}'s ${this.name}`;
  }

  get isWorthKeeping(): boolean {
    return this.copy !== undefined && this.size * this.element.bytes <= VIEW_BYTES;
  }

  private newCopy(): Copy {
    return new Copy(new this.element.Storage(this.size * this.element.lanes));
  }

  open(owner: string, missing: null | undefined): this {
    const { element, place, lending } = this;
    // In WebAssembly, any call that the callback makes could empty a view.
    const prefersView = lending === 'shared' || (this.size * element.bytes > VIEW_BYTES && host.backend === 'native');
    this.owner = owner;
    if (place.address === 0) {
      this.value = missing as T;
    } else if (place.shape.at(-1) === -1) {
      this.value = unusable(ofUnknownLength(this.site)) as T;
    } else if (this.isShown && this.run !== place && prefersView && this.size > 0) {
      this.view = new BriefView(place.address, this.size, element);
      this.value = present(element, this.view.data, place.shape) as T;
    } else {
      this.copy = this.newCopy();
      if (lending !== 'read' && !this.inline) this.snapshot = this.newCopy();
      if (this.isShown) this.value = present(element, this.copy.data, place.shape) as T;
      if (this.inline && element === elements.float64 && place.shape.length === 1) this.doubles = this.copy.data;
      this.fill(this.copy);
      const isPacked = this.isShown && !this.inline && this.run !== place && this.size > 0;
      if (isPacked && host.backend === 'native' && this.isWorthKeeping)
        this.deposit = new Deposit(this.slot, this.run, this.copy, this.snapshot);
    }
    return this;
  }

  /** Lends the same copy again, if the record describes an array just like the last. */
  renew(owner: string, element: Element): boolean {
    const { copy, slot } = this;
    const { shape, stride } = this.place;
    if (this.busy || element !== this.element || frame[slot] === 0 || frame[slot + RANK] !== shape.length) return false;
    for (let axis = 0, at = slot + AXES; axis < shape.length; axis++, at += 2)
      if (frame[at] !== shape[axis] || frame[at + 1] !== stride[axis]) return false;
    if (copy === undefined || copy.data.length === 0) return false;
    this.busy = true;
    this.owner = owner;
    this.run.address = frame[slot];
    if (this.deposit?.isFilled !== true) this.fill(copy);
    return true;
  }

  /** `renew` for a vector that the addon has filled. */
  renewFilled(): boolean {
    const { deposit, slot } = this;
    if (deposit === undefined || !deposit.isFilled || frame[slot + RANK] !== 1 || !this.isVector) return false;
    this.busy = true;
    this.run.address = frame[slot];
    return true;
  }

  /** `renew` for a tiny vector of doubles, where the record's bytes say all. */
  renewDoubles(owner: string): boolean {
    const { doubles, slot, size } = this;
    if (doubles === undefined || this.busy || frame[slot + BYTES] !== 8 * size || frame[slot] === 0) return false;
    if (owner !== this.owner || doubles.length === 0) return false;
    this.busy = true;
    doublesOut(slot, doubles, size);
    return true;
  }

  private fill(copy: Copy): void {
    if (this.inline) copyFromRecord(this.slot, this.element.Storage, copy.data, copy.length);
    else copyIn(this.run, copy, this.snapshot, false);
    if (!this.isShown && !this.isResult) this.convert(copy.data);
  }

  private convert(data: TypedArray): void {
    const { element, snapshot } = this;
    const { shape } = this.place;
    this.value = (shape.length === 0 ? element.read(data, 0) : present(element, data, shape)) as T;
    // Rounding a wide real to a double is no change of the callback's.
    const isRounded = element.family === 'real' || element.family === 'complex';
    if (isRounded && snapshot !== undefined && shape.length > 0 && this.lending !== 'fill')
      setAll(snapshot.data, dataFor(this.value, element, shape, this.site));
  }

  /** Sets it to what the callback returned for it. */
  assign(value: unknown, site: string): void {
    const { element, place } = this;
    if (place.address === 0 || (value === this.value && !this.isResult)) return;
    if (this.size < 0) throw new TypeError(ofUnknownLength(this.site));
    this.room ??= this.newCopy();
    const { data } = this.room;
    if (!putAsItIs(value, element, place.shape, data, site)) setAll(data, dataFor(value, element, place.shape, site));
    this.returned = this.room;
    if (this.copy !== undefined) return;
    this.snapshot = this.newCopy();
    copyIn(this.run, this.snapshot, undefined, true);
  }

  /** For the only output of a callback, which may return the values instead of filling it. */
  assignIfArray(value: unknown): void {
    if (typeof value === 'object' && isArrayLike(value)) this.assign(value, this.site);
  }

  /** Never throws, so that no view outlives its callback. */
  close(): void {
    this.view?.end();
    if (this.lending === 'read') this.busy = false;
  }

  /** Follows `close`, for one that is only read. */
  putDown(): void {
    this.deposit?.leave();
  }

  /** It will not serve again, so nothing keeps its memory once its callback has returned. */
  retire(): void {
    this.deposit = undefined;
  }

  /** Follows `close`, for one that may be written. */
  giveBack(): void {
    const { doubles, slot } = this;
    if (doubles !== undefined && this.returned === undefined && doublesIn(slot, doubles, this.size)) {
      this.busy = false;
      frame[slot + BYTES] = -1;
    } else if (this.returned === undefined && this.deposit?.leave() === true) {
      this.busy = false;
      frame[slot + BYTES] = 0;
    } else this.giveAnyBack();
  }

  private giveAnyBack(): void {
    const { slot, snapshot } = this;
    const now = this.returned ?? (this.isShown ? this.copy : this.convertedBack());
    this.busy = false;
    this.returned = undefined;
    if (now !== undefined && now.data.length < this.size * this.element.lanes)
      throw new RangeError(`${this.site} was detached`);
    frame[slot + BYTES] = this.inline ? -1 : 0;
    if (now === undefined) return;
    if (this.inline) copyToRecord(slot, this.element.Storage, now.data, 0, now.length);
    else if (snapshot !== undefined) copyChangesBack(this.run, now, snapshot);
  }

  private convertedBack(): Copy | undefined {
    const { shape } = this.place;
    if (this.copy === undefined || shape.length === 0) return undefined;
    return new Copy(dataFor(this.value, this.element, shape, this.site));
  }
}

function borrowAnother<T>(
  { signature, site }: Callback,
  slot: number,
  element: Element,
  name: string,
  lending: Lending,
  missing: null | undefined,
): Loan<T> {
  const spares = signature.loans[slot] as Loan<T>[] | undefined;
  for (let i = 1; spares !== undefined && i < spares.length; i++) {
    const spare = spares[i];
    if (!spare.renew(site, element)) continue;
    // The next callback is likely to be like this one.
    spares[i] = spares[0];
    spares[0] = spare;
    return spare;
  }
  const loan = new Loan<T>(slot, element, name, lending).open(site, missing);
  if (!loan.isWorthKeeping) return loan;
  spares?.[SPARES - 1]?.retire();
  signature.loans[slot] = [loan, ...(spares ?? []).slice(0, SPARES - 1)];
  return loan;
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
  const latest = callback.signature.loans[slot]?.[0] as Loan<T> | undefined;
  const serves =
    latest !== undefined &&
    (latest.renewDoubles(callback.site) || latest.renewFilled() || latest.renew(callback.site, element));
  return serves ? latest : borrowAnother(callback, slot, element, name, lending, missing);
}

/** An array that C lent by rows. */
export function transposed(array: unknown): unknown {
  return (array as { transpose(): unknown }).transpose();
}
