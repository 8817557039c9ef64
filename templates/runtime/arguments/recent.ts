/**
 * Each array argument notes where one of the typed arrays that it was given lies, for a loop that passes the same again.
 * It looks only now and then, so that a loop which does not loses nothing.
 */

import { Location, locate } from '../arrays/locations.js';
import { isFortranMemory } from '../arrays/regions.js';
import { storageBuffer, type TypedArray } from '../values/elements.js';

/** Arguments share these, and only miss more often for it. */
const ENTRIES = 256;
const MISSES_BETWEEN_LOOKS = 128;
/** An array is held until the program next waits, so a large one is not. Its call takes longer than finding it. */
const MOST_HELD_BYTES = 1 << 18;

interface Recent {
  data: TypedArray | undefined;
  location: Location;
}

const NOTHING: Recent = { data: undefined, location: new Location(-0.5, new Uint8Array(0)) };
export const recent: Recent[] = Array.from({ length: ENTRIES }, () => NOTHING);
const misses = new Uint8Array(ENTRIES);
let isHolding = false;

/** The records of two arrays are more than eight slots apart. */
export const entryOf = (routine: number, slot: number): number => (13 * routine + (slot >> 3)) & (ENTRIES - 1);

function letGo(): void {
  isHolding = false;
  recent.fill(NOTHING);
}

function look(entry: number, data: TypedArray): void {
  misses[entry] = 0;
  const buffer = storageBuffer.call(data);
  // A view of Fortran's memory keeps its whole object alive.
  const location = buffer.byteLength > MOST_HELD_BYTES || isFortranMemory(buffer) ? undefined : locate(data);
  if (location === undefined) return;
  recent[entry] = { data, location };
  if (!isHolding) void Promise.resolve().then(letGo);
  isHolding = true;
}

export function noteMiss(entry: number, data: TypedArray): void {
  if (++misses[entry] === MISSES_BETWEEN_LOOKS) look(entry, data);
}
