/** What Fortran lends to a callback, and what the callback gives back. borrowing.ts chooses the class of each loan. */
import { BYTES, RANK } from '../../../src/frame.js';
import { isColumnMajor, sizeOf } from '../arrays/layout.js';
import { isArrayLike } from '../arrays/sources.js';
import { axesOf, hasAxes, type Place } from '../arrays/transfer.js';
import { unusable } from '../errors.js';
import { frame } from '../frame.js';
import type { Element } from '../values/elements.js';
import { Copy } from './copies.js';
import { dataFor, putAsItIs, setAll } from './returned-arrays.js';

/**
 * What a callback may do with an array. Of a copy, only the changed elements go back: the others may be part of another
 * argument, or changed or freed by other code meanwhile. One to `fill` has no values yet that must survive. Where
 * Fortran declares that other code may reach it, the memory is `shared`.
 */
export type Lending = 'read' | 'write' | 'fill' | 'shared';

/** An array or a string, as a trampoline has described it. */
export interface Lent {
  slot: number;
  element: Element;
  name: string;
  lending: Lending;
  place: Place;
}

/** The same memory as one run of elements, if it is one. */
export function runOf({ address, item, shape, stride }: Place): Place | undefined {
  const steps = stride.map((bytes) => bytes / item);
  return isColumnMajor(shape, steps) ? { address, item, shape: [sizeOf(shape)], stride: [item] } : undefined;
}

/** Whether a function gets Fortran's elements as they are. */
export const isShown = ({ element, place }: Lent): boolean =>
  element.direct && element.family !== 'logical' && place.shape.length > 0;

/** One array or string that a callback borrows. An adapter ends it by `close`, and then by `giveBack`. */
export abstract class Loan {
  value: unknown = undefined;
  protected isBusy = true;
  readonly slot: number;
  protected readonly size: number;
  /** The extents and strides, as its record had them. */
  private readonly axes: number[];
  /** What the function returned for it, and the room for that. It waits apart, as another output may be this array. */
  protected returned: Copy | undefined = undefined;
  protected room: Copy | undefined = undefined;

  constructor(
    protected readonly lent: Lent,
    /** Of the callback that has it now. */
    protected owner: string,
  ) {
    this.slot = lent.slot;
    this.size = sizeOf(lent.place.shape);
    this.axes = axesOf(lent.place);
  }

  protected get site(): string {
    return `${this.owner}'s ${this.lent.name}`;
  }

  protected newCopy(): Copy {
    const { Storage, lanes } = this.lent.element;
    return new Copy(new Storage(this.size * lanes));
  }

  /** Whether it is free, and the record describes an array just like the last. */
  protected fitsRecord(): boolean {
    const { slot, axes } = this;
    return this.isBusy === false && frame[slot] !== 0 && 2 * frame[slot + RANK] === axes.length && hasAxes(slot, axes);
  }

  /** Itself, if it can serve the next callback with next to no work. An adapter asks this first. */
  again(_owner: string): this | undefined {
    return undefined;
  }

  /** Sets it to what the callback returned for it. */
  assign(value: unknown, site: string): void {
    const { element, place, lending } = this.lent;
    const isOnlyReturned = place.shape.length === 0 && lending === 'fill';
    if (value === this.value && !isOnlyReturned) return;
    this.room ??= this.newCopy();
    const { data } = this.room;
    if (!putAsItIs(value, element, place.shape, data, site)) setAll(data, dataFor(value, element, place.shape, site));
    this.returned = this.room;
  }

  /** For the only output of a callback, which may return the values instead of filling it. */
  assignIfArray(value: unknown): void {
    if (typeof value === 'object' && isArrayLike(value)) this.assign(value, this.site);
  }

  /** Never throws. */
  close(): void {}

  giveBack(): void {
    frame[this.slot + BYTES] = 0;
  }
}

/** Of an array that is absent or not allocated. */
export class MissingLoan extends Loan {
  constructor(lent: Lent, owner: string, missing: null | undefined) {
    super(lent, owner);
    this.value = missing;
  }

  override assign(): void {}
}

export class UnsizedLoan extends Loan {
  constructor(lent: Lent, owner: string) {
    super(lent, owner);
    this.value = unusable(this.reason);
  }

  private get reason(): string {
    return `${this.site} has an assumed size and is none of the caller's own arrays, so its length is not known: give its dimension in a signature file`;
  }

  override assign(value: unknown): void {
    if (value !== this.value) throw new TypeError(this.reason);
  }
}
