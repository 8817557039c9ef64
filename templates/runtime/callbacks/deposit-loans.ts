/**
 * A callback that returns leaves its packed copies with the addon, which writes their changes back, and fills them again
 * if the same function is called next with arrays as large. So a run of callbacks makes no calls to copy arrays.
 */
import {
  BYTES,
  DEPOSIT_COPY,
  DEPOSIT_ORIGINAL,
  DEPOSIT_SLOTS,
  DEPOSIT_SNAPSHOT,
  DEPOSIT_WHOLES,
  DEPOSITS,
  MOST_DEPOSITS,
  RANK,
} from '../../../src/frame.js';
import { frame, frameHalves } from '../frame.js';
import { host } from '../host.js';
import { CopyLoan } from './copy-loans.js';
import type { Lent } from './loans.js';

export class DepositLoan extends CopyLoan {
  /** What the addon knows of it. The addon keeps the address of the original up to date. */
  private readonly deposit = new Float64Array(DEPOSIT_SLOTS);
  /** The address of that, negated: the frame's list has it, and so has a record that it was filled from. */
  private readonly mark: number;
  /** What a record's rank is where its size says all, or else -1. */
  private readonly vectorRank: number;
  private isRetired = false;

  constructor(lent: Lent, owner: string) {
    super(lent, owner);
    const { deposit } = this;
    this.vectorRank = lent.place.shape.length === 1 ? 1 : -1;
    new Int32Array(deposit.buffer, 8 * DEPOSIT_WHOLES).set([this.slot, this.size, lent.place.item]);
    deposit[DEPOSIT_COPY] = this.copy.address;
    deposit[DEPOSIT_SNAPSHOT] = this.snapshot?.address ?? 0;
    this.mark = -host.addressOf(deposit);
  }

  override fill(): this {
    this.deposit[DEPOSIT_ORIGINAL] = frame[this.slot];
    return frame[this.slot + BYTES] === this.mark ? this : super.fill();
  }

  override again(): this | undefined {
    const { slot } = this;
    if (frame[slot + BYTES] !== this.mark || frame[slot] === 0 || frame[slot + RANK] !== this.vectorRank)
      return undefined;
    this.isBusy = true;
    return this;
  }

  override retire(): void {
    this.isRetired = true;
  }

  /** None of the caller's code may follow, since that could take the copy's memory away. */
  override giveBack(): void {
    const count = frameHalves[2 * DEPOSITS];
    const mayStay = this.returned === undefined && this.isRetired === false && this.data[0] !== undefined;
    if (mayStay && count < MOST_DEPOSITS) {
      frameHalves[2 * DEPOSITS] = count + 1;
      frame[DEPOSITS + 1 + count] = this.mark;
      frame[this.slot + BYTES] = 0;
      this.isBusy = false;
    } else this.giveBackNow();
  }

  private giveBackNow(): void {
    this.original.address = this.deposit[DEPOSIT_ORIGINAL];
    super.giveBack();
  }
}
