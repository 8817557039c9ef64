/** Loans of Fortran's own memory. */
import { isAddon } from '../arrays/locations.js';
import { present } from '../arrays/ndarray.js';
import { BriefView } from '../arrays/regions.js';
import type { Place } from '../arrays/transfer.js';
import { frame } from '../frame.js';
import { host } from '../host.js';
import type { Signature } from './callbacks.js';
import { type Copy, copyChangesBack, copyIn } from './copies.js';
import { type Lent, Loan } from './loans.js';
import { type StandingView, standingViews } from './standing-views.js';

/** In WebAssembly Fortran may empty a view by growing its memory, and a mirror would go on being reconciled. */
const mayStand = isAddon && !host.mirrorsViews;

export class ViewLoan extends Loan implements StandingView {
  isClosed = false;
  private readonly view: BriefView;
  /** What the elements were when the function returned others. */
  private snapshot: Copy | undefined = undefined;

  constructor(
    lent: Lent,
    owner: string,
    private readonly run: Place,
    readonly signature: Signature,
  ) {
    super(lent, owner);
    this.view = new BriefView(run.address, this.size, lent.element);
    this.value = present(lent.element, this.view.data, lent.place.shape);
    if (mayStand) standingViews.push(this);
  }

  override again(owner: string): this | undefined {
    if (frame[this.slot] !== this.run.address || !this.fitsRecord() || this.view.data[0] === undefined)
      return undefined;
    this.isBusy = true;
    this.isClosed = false;
    if (this.owner !== owner) this.owner = owner;
    return this;
  }

  override assign(value: unknown, site: string): void {
    if (value === this.value) return;
    super.assign(value, site);
    this.snapshot = this.newCopy();
    copyIn(this.run, this.snapshot, undefined, true);
  }

  override close(): void {
    this.isClosed = true;
    // The next callback has to find it, whatever a nested one was lent.
    const { loans } = this.signature;
    if (!mayStand) this.end();
    else if (loans[this.slot] !== this) loans[this.slot] = this;
  }

  end(): void {
    this.view.end();
  }

  override giveBack(): void {
    this.isBusy = false;
    super.giveBack();
    if (this.room !== undefined) this.giveReturnedBack();
  }

  private giveReturnedBack(): void {
    const { returned, snapshot } = this;
    this.returned = this.room = this.snapshot = undefined;
    if (returned !== undefined && snapshot !== undefined) copyChangesBack(this.run, returned, snapshot);
  }
}
