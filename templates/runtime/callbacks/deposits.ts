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
} from '../../../src/frame.js';
import type { Place } from '../arrays/transfer.js';
import { frame, frameHalves } from '../frame.js';
import type { Copy } from './copies.js';

export class Deposit {
  private readonly count: number;
  private readonly copyAddress: number;
  private readonly snapshotAddress: number;

  constructor(
    private readonly slot: number,
    /** What it is a copy of, as one run of elements. */
    private readonly original: Place,
    private readonly copy: Copy,
    snapshot: Copy | undefined,
  ) {
    this.count = original.shape[0];
    this.copyAddress = copy.address;
    this.snapshotAddress = snapshot?.address ?? 0;
  }

  /** Whether the addon has filled it with the array that its record now describes. */
  get isFilled(): boolean {
    return frame[this.slot + BYTES] === -this.copyAddress && frame[this.slot] !== 0;
  }

  /**
   * Adds it to the frame's list, unless that is full or the copy has been detached. None of the caller's code may
   * follow, since that could take the copy's memory away.
   */
  leave(): boolean {
    const halves = frameHalves;
    const entries = halves[2 * DEPOSITS];
    if (entries >= MOST_DEPOSITS || this.copy.data[0] === undefined) return false;
    halves[2 * DEPOSITS] = entries + 1;
    const at = DEPOSITS + 1 + DEPOSIT_SLOTS * entries;
    frame[at + DEPOSIT_ORIGINAL] = this.original.address;
    frame[at + DEPOSIT_COPY] = this.copyAddress;
    frame[at + DEPOSIT_SNAPSHOT] = this.snapshotAddress;
    const wholes = 2 * (at + DEPOSIT_WHOLES);
    halves[wholes] = this.slot;
    halves[wholes + 1] = this.count;
    halves[wholes + 2] = this.original.item;
    return true;
  }
}
