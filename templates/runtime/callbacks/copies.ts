/** The copies that callbacks work on. native/runtime/loans.c fills them, and takes their changes back. */
import { BYTES, LOAN_COPY, LOAN_SNAPSHOT, SCRATCH } from '../../../src/frame.js';
import { isAddon } from '../arrays/locations.js';
import { type Place, putPlace } from '../arrays/transfer.js';
import { frame } from '../frame.js';
import { host } from '../host.js';
import type { Element, TypedArray } from '../values/elements.js';

const { fillCopy, putChanges } = host;

/** Packed elements. C is told their address, since asking Node-API for it each time costs more than the copying. */
export class Copy {
  readonly length: number;
  private known = 0;

  constructor(readonly data: TypedArray) {
    this.length = data.length;
  }

  /** Not to be used once its buffer has been transferred. */
  get address(): number {
    if (this.known === 0) this.known = host.addressOf(this.data);
    return this.known;
  }
}

const CACHE_LINE = 64;

/** It lies across the lines of the cache as the copy does, so that the addon can go through both by whole lines. */
export function snapshotFor(copy: Copy, { Storage, width }: Element): Copy {
  if (!isAddon || copy.length === 0) return new Copy(new Storage(copy.length));
  const room = new Storage(copy.length + CACHE_LINE / width);
  const start = ((copy.address - host.addressOf(room)) & (CACHE_LINE - 1)) / width;
  return new Copy(room.subarray(start, start + copy.length));
}

function describe(place: Place, copy: Copy, snapshot: Copy | undefined): void {
  putPlace(place);
  if (!isAddon) return;
  frame[SCRATCH + LOAN_COPY] = copy.address;
  frame[SCRATCH + LOAN_SNAPSHOT] = snapshot === undefined ? 0 : snapshot.address;
}

/** `isLate` says that the callback has run, and so may have taken the memory away. */
export function copyIn(place: Place, copy: Copy, snapshot: Copy | undefined, isLate: boolean): void {
  if (copy.length === 0) return;
  describe(place, copy, snapshot);
  frame[SCRATCH + BYTES] = isLate ? 1 : 0;
  fillCopy(copy.data, snapshot?.data);
}

/** Writes the elements in which `copy` differs from `snapshot`, and touches no other. */
export function copyChangesBack(place: Place, copy: Copy, snapshot: Copy): void {
  if (copy.length === 0) return;
  describe(place, copy, snapshot);
  putChanges(copy.data, snapshot.data);
}
