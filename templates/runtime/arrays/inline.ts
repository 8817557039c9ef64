/**
 * Moves tiny arrays through the frame itself, which costs less than finding their address. The common classes of
 * typed array have a loop each, since V8 slows down one that has seen many.
 */
import { INLINE } from '../../../src/frame.js';
import { frame } from '../frame.js';
import type { Storage, TypedArray } from '../values/elements.js';

const frameFloats = new Float32Array(frame.buffer);
const frameIntegers = new Int32Array(frame.buffer);

// These move up to eight, with no loop, which would take twice the time.

/** False where `data` has fewer than `count`, or that is 0. */
export function doublesIn(slot: number, data: TypedArray, count: number): boolean {
  const from = data as Float64Array;
  const to = frame;
  const at = slot + INLINE;
  const last = from[count - 1];
  if (last === undefined) return false;
  to[at + count - 1] = last;
  to[at] = from[0];
  if (count < 3) return true;
  to[at + 1] = from[1];
  to[at + 2] = from[2];
  if (count < 5) return true;
  to[at + 3] = from[3];
  to[at + 4] = from[4];
  if (count < 7) return true;
  to[at + 5] = from[5];
  to[at + 6] = from[6];
  return true;
}

/** A typed array ignores what is written past its end. */
export function doublesOut(slot: number, data: TypedArray, count: number): void {
  const at = slot + INLINE;
  const from = frame;
  data[0] = from[at];
  data[1] = from[at + 1];
  data[2] = from[at + 2];
  data[3] = from[at + 3];
  if (count < 5) return;
  data[4] = from[at + 4];
  data[5] = from[at + 5];
  data[6] = from[at + 6];
  data[7] = from[at + 7];
}

export function clearRecord(slot: number): void {
  const to = frame;
  const at = slot + INLINE;
  to[at] = to[at + 1] = to[at + 2] = to[at + 3] = to[at + 4] = to[at + 5] = to[at + 6] = to[at + 7] = 0;
}

function floatsIn(at: number, data: TypedArray, start: number, count: number): boolean {
  if (data[start + count - 1] === undefined) return false;
  for (let i = 0; i < count; i++) frameFloats[2 * at + i] = data[start + i] as number;
  return true;
}

function floatsOut(at: number, data: TypedArray, count: number): void {
  for (let i = 0; i < count; i++) data[i] = frameFloats[2 * at + i];
}

function integersIn(at: number, data: TypedArray, start: number, count: number): boolean {
  if (data[start + count - 1] === undefined) return false;
  for (let i = 0; i < count; i++) frameIntegers[2 * at + i] = data[start + i] as number;
  return true;
}

function integersOut(at: number, data: TypedArray, count: number): void {
  for (let i = 0; i < count; i++) data[i] = frameIntegers[2 * at + i];
}

const frameViews = new Map<Storage, TypedArray>();

function frameAs(Storage: Storage): TypedArray {
  if (!frameViews.has(Storage)) frameViews.set(Storage, new Storage(frame.buffer));
  return frameViews.get(Storage) as TypedArray;
}

function othersIn(Storage: Storage, at: number, data: TypedArray, start: number, count: number): boolean {
  if (Storage === Int32Array) return integersIn(at, data, start, count);
  if (Storage === Float32Array) return floatsIn(at, data, start, count);
  if (data[start + count - 1] === undefined) return false;
  const to = frameAs(Storage);
  for (let i = 0, first = (8 * at) / Storage.BYTES_PER_ELEMENT; i < count; i++) to[first + i] = data[start + i];
  return true;
}

function othersOut(Storage: Storage, at: number, data: TypedArray, count: number): void {
  if (Storage === Int32Array) integersOut(at, data, count);
  else if (Storage === Float32Array) floatsOut(at, data, count);
  else {
    const from = frameAs(Storage);
    for (let i = 0, first = (8 * at) / Storage.BYTES_PER_ELEMENT; i < count; i++) data[i] = from[first + i];
  }
}

/** Copies entries of `data`, at least one, into a record. False where `data` no longer has them. */
export function copyToRecord(slot: number, Storage: Storage, data: TypedArray, start: number, count: number): boolean {
  return Storage === Float64Array && start === 0
    ? doublesIn(slot, data, count)
    : othersIn(Storage, slot + INLINE, data, start, count);
}

/** Fills all of `data`, which has `count` entries, from a record. */
export function copyFromRecord(slot: number, Storage: Storage, data: TypedArray, count: number): void {
  if (Storage === Float64Array) doublesOut(slot, data, count);
  else othersOut(Storage, slot + INLINE, data, count);
}
