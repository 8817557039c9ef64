/**
 * A callback that returns leaves its packed copies with the addon, which writes their changes back, and fills them again
 * if the same function is called next with arrays as large. So a run of callbacks makes no calls to copy arrays.
 */
import { DEPOSIT_SLOTS, DEPOSITS, MOST_DEPOSITS } from '../../../src/frame.js';
import { activity, frame } from '../frame.js';

export interface Deposit {
  /** Writes its entry at a slot, unless its copy has been detached. */
  writeEntry(at: number): boolean;
  /** In place of that: writes its changes back now. */
  settle(): void;
}

/** The first `activity.deposits` of these. */
const waiting: Deposit[] = [];

export function deposit(made: Deposit): void {
  waiting[activity.deposits++] = made;
}

/** Follows the last of the caller's code, which could take a copy's memory away. Earlier ones are of outer callbacks. */
export function handOverDeposits(first: number, isListRead: boolean): void {
  let entries = 0;
  for (let i = first; i < activity.deposits; i++) {
    if (!isListRead || entries === MOST_DEPOSITS) waiting[i].settle();
    else if (waiting[i].writeEntry(DEPOSITS + 1 + DEPOSIT_SLOTS * entries)) entries++;
  }
  activity.deposits = first;
  frame[DEPOSITS] = entries;
}
