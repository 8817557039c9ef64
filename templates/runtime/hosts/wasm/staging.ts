/** The arrays of one call. Fortran can only reach the module's memory, so they are copied there and back. */
import { BEHIND, BYTES, CAUSE_BAD_VALUE, CAUSE_RUNTIME, INLINE, INLINED } from '../../../../src/frame.js';
import { Failure } from './failure.js';
import type { Heap } from './heap.js';
import type { Mirrors } from './mirrors.js';
import type { Routine } from './routines.js';

/** A run of a buffer's bytes. Arguments that overlap share one, so that Fortran sees them overlap too. */
export interface Stretch {
  buffer: ArrayBufferLike;
  start: number;
  end: number;
  isWritten: boolean;
  /** The records that point into it, each followed by the offset of its first element. */
  records: number[];
  address: number;
  bytes: Uint8Array;
}

const DETACHED = 'an array was detached or shrunk, or is shorter than it says';

/** Up to this much goes back and forth at every callback. */
const ALWAYS_SHARED_BYTES = 1 << 16;
/** More does while that has taken no longer than the rest of the call, and these milliseconds. */
const SHARING_ALLOWANCE = 100;

export class Staging {
  readonly stretches: Stretch[] = [];
  /** Whether a callback is running that sees the caller's arrays as Fortran has left them. */
  isShared = false;
  #writtenBytes = 0;
  #began = 0;
  #spent = 0;

  constructor(private readonly heap: Heap) {}

  /** Puts in `frame` the address of each array that needs no copy. It allocates nothing, so no view is lost meanwhile. */
  find({ places, uses }: Routine, frame: Float64Array, arrays: ArrayLike<ArrayBufferView | undefined>): void {
    for (let i = 0; i < uses.length; i++) {
      const [slot, data] = [places[i], arrays[i]];
      const [offset, bytes] = [frame[slot], frame[slot + BYTES]];
      if (!(offset >= 0)) continue;
      if (data === undefined || offset + bytes > data.byteLength) throw new Failure(CAUSE_BAD_VALUE, DETACHED);
      const { buffer } = data;
      const first = data.byteOffset + offset;
      // A string that serves as C's has a null after its last element.
      const end = Math.min(first + bytes + (data instanceof Uint8Array ? 1 : 0), buffer.byteLength);
      // An empty array must not look absent, and reads as an empty C string.
      if (bytes === 0) frame[slot + INLINE] = 0;
      if (bytes === 0 || buffer === this.heap.bytes.buffer) frame[slot] = bytes === 0 ? INLINED : -first;
      else this.#include(buffer, first - (offset > 0 ? frame[slot + BEHIND] : 0), end, uses[i] !== 'r', [slot, first]);
    }
  }

  #include(buffer: ArrayBufferLike, start: number, end: number, isWritten: boolean, records: number[]): void {
    const at = this.stretches.findIndex((each) => each.buffer === buffer && each.start < end && start < each.end);
    if (at < 0) {
      this.stretches.push({ buffer, start, end, isWritten, records, address: 0, bytes: undefined as never });
      return;
    }
    const [other] = this.stretches.splice(at, 1);
    const [first, last] = [Math.min(start, other.start), Math.max(end, other.end)];
    this.#include(buffer, first, last, isWritten || other.isWritten, [...records, ...other.records]);
  }

  /** Copies the others in, and puts their addresses too. `reserve` gives room for a copy, or 0. */
  place({ places, uses }: Routine, frame: Float64Array, mirrors: Mirrors, reserve: (bytes: number) => number): void {
    const { stretches, heap } = this;
    if (uses.includes('k'))
      for (const { buffer, records } of stretches)
        if (records.some((slot, i) => i % 2 === 0 && uses[places.indexOf(slot)] === 'k') && !mirrors.add(buffer))
          throw noRoom(buffer.byteLength);
    for (let i = stretches.length - 1; i >= 0; i--) {
      const stretch = stretches[i];
      const { buffer, start, end, records } = stretch;
      if (end > buffer.byteLength) throw new Failure(CAUSE_BAD_VALUE, DETACHED);
      // The address that the buffer's first byte would have.
      let origin = mirrors.find(buffer);
      if (origin !== 0) stretches.splice(i, 1);
      else {
        const room = reserve(end - start + 15);
        if (room === 0) throw noRoom(end - start);
        stretch.address = room + (start % 16);
        stretch.bytes = new Uint8Array(buffer, start, end - start);
        heap.bytes.set(stretch.bytes, stretch.address);
        if (stretch.isWritten) this.#writtenBytes += end - start;
        origin = stretch.address - start;
      }
      for (let at = 0; at < records.length; at += 2) frame[records[at]] = -(origin + records[at + 1]);
    }
  }

  /** False if the caller has taken one of the arrays away. */
  copy(toFortran: boolean): boolean {
    let isIntact = true;
    for (const { bytes, address, start, end, isWritten } of this.stretches) {
      if (bytes.length < end - start) isIntact = false;
      else if (isWritten && toFortran) this.heap.bytes.set(bytes, address);
      else if (isWritten) bytes.set(this.heap.range(address, end - start));
    }
    return isIntact;
  }

  /** Ahead of a callback, which may look at the caller's arrays. To copy a large one for each element would take hours. */
  share(): void {
    if (this.#writtenBytes <= ALWAYS_SHARED_BYTES) {
      this.copy(false);
      this.isShared = true;
      return;
    }
    const now = performance.now();
    this.#began ||= now;
    if (this.#spent > SHARING_ALLOWANCE + (now - this.#began) / 2) return;
    this.copy(false);
    this.isShared = true;
    this.#spent += 2 * (performance.now() - now);
  }

  /** After a callback. False if it has taken one of the arrays away. */
  unshare(): boolean {
    const { isShared, stretches } = this;
    this.isShared = false;
    return isShared ? this.copy(true) : stretches.every(({ bytes }) => bytes.length > 0);
  }

  /** The caller's buffer that an address stands for just now, and the offset in it. */
  locate(address: number): [ArrayBufferLike, number] | undefined {
    if (!this.isShared) return undefined;
    for (const { buffer, start, end, isWritten, address: first, bytes } of this.stretches)
      if (isWritten && address >= first && address < first + end - start && bytes.length > 0)
        return [buffer, start + address - first];
    return undefined;
  }
}

const noRoom = (bytes: number): Failure =>
  new Failure(CAUSE_RUNTIME, `Error allocating ${bytes} bytes for a copy of an argument`);
