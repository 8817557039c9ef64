/** Loans that are copies. Each serves again for the next array of its shape. */
import { BYTES } from '../../../src/frame.js';
import { copyFromRecord, copyToRecord, doublesIn, doublesOut } from '../arrays/inline.js';
import { present } from '../arrays/ndarray.js';
import type { Place } from '../arrays/transfer.js';
import { frame } from '../frame.js';
import type { Element, TypedArray } from '../values/elements.js';
import { Copy, copyChangesBack, copyIn, snapshotFor } from './copies.js';
import { isShown, type Lent, Loan, runOf } from './loans.js';
import { dataFor, setAll } from './returned-arrays.js';

/** Whether the record holds the elements too, which spares a call each way. The trampoline then tells the changes. */
export const isInRecord = (slot: number): boolean => frame[slot + BYTES] > 0;

export class CopyLoan extends Loan {
  protected readonly isWritable: boolean;
  protected readonly copy: Copy;
  /** Of `copy`. */
  protected readonly data: TypedArray;
  /** What the elements were when they were lent. */
  protected readonly snapshot: Copy | undefined;
  protected readonly original: Place;
  private readonly isInline: boolean;
  private readonly isShown: boolean;

  constructor(lent: Lent, owner: string) {
    super(lent, owner);
    const { element, place, lending } = lent;
    this.isWritable = lending !== 'read';
    this.isInline = isInRecord(this.slot);
    this.isShown = isShown(lent);
    this.original = runOf(place) ?? place;
    this.copy = this.newCopy();
    this.data = this.copy.data;
    this.snapshot = this.isWritable && !this.isInline ? snapshotFor(this.copy, element) : undefined;
    if (this.isShown) this.value = present(element, this.data, place.shape);
  }

  /** Lends it, with the elements that the record now describes. */
  fill(): this {
    const { slot, copy, lent } = this;
    this.original.address = frame[slot];
    if (this.isInline) copyFromRecord(slot, lent.element.Storage, copy.data, copy.length);
    else copyIn(this.original, copy, this.snapshot, false);
    if (!this.isShown && (lent.place.shape.length > 0 || lent.lending !== 'fill')) this.convert();
    return this;
  }

  renew(owner: string, element: Element): boolean {
    if (element !== this.lent.element || !this.fitsRecord() || this.data.length === 0) return false;
    this.isBusy = true;
    this.owner = owner;
    this.fill();
    return true;
  }

  /** It will not serve again, so nothing keeps its memory once its callback has returned. */
  retire(): void {}

  private convert(): void {
    const { snapshot, data } = this;
    const { element, place, lending } = this.lent;
    const { shape } = place;
    this.value = shape.length === 0 ? element.read(data, 0) : present(element, data, shape);
    // Rounding a wide real to a double is no change of the callback's.
    const isRounded = element.family === 'real' || element.family === 'complex';
    if (isRounded && snapshot !== undefined && shape.length > 0 && lending !== 'fill')
      setAll(snapshot.data, dataFor(this.value, element, shape, this.site));
  }

  private convertedBack(): Copy | undefined {
    const { element, place } = this.lent;
    return place.shape.length === 0 ? undefined : new Copy(dataFor(this.value, element, place.shape, this.site));
  }

  override giveBack(): void {
    if (this.isWritable) this.giveChangesBack();
    else this.isBusy = false;
  }

  protected giveChangesBack(): void {
    const { slot, snapshot } = this;
    const now = this.returned ?? (this.isShown ? this.copy : this.convertedBack());
    this.isBusy = false;
    this.returned = undefined;
    if (now !== undefined && now.data.length < this.copy.length) throw new RangeError(`${this.site} was detached`);
    frame[slot + BYTES] = this.isInline ? -1 : 0;
    if (now === undefined) return;
    if (this.isInline) copyToRecord(slot, this.lent.element.Storage, now.data, 0, now.length);
    else if (snapshot !== undefined) copyChangesBack(this.original, now, snapshot);
  }
}

/** Of a tiny vector of doubles, whose record's bytes say all. */
export class DoublesLoan extends CopyLoan {
  override again(owner: string): this | undefined {
    const { data, slot, size } = this;
    const fits = frame[slot + BYTES] === 8 * size && frame[slot] !== 0 && data[0] !== undefined;
    if (!fits || this.isBusy === true || owner !== this.owner) return undefined;
    this.isBusy = true;
    doublesOut(slot, data, size);
    return this;
  }

  override giveBack(): void {
    const { slot } = this;
    if (this.isWritable === false) this.isBusy = false;
    else if (this.returned === undefined && doublesIn(slot, this.data, this.size)) {
      this.isBusy = false;
      frame[slot + BYTES] = -1;
    } else this.giveChangesBack();
  }
}
