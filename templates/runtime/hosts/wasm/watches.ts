/**
 * Keeps JavaScript from freed memory, as native/runtime/memory.c does. One view cannot be detached alone, so all are.
 * The collector must not do that behind the caller's back: what it frees waits until they are next detached anyway.
 */
import { GRANULE_BYTES } from '../../../../src/frame.js';
import type { Heap } from './heap.js';

/** A block that Fortran has freed. */
export interface Held {
  address: number;
  bytes: number;
  /** The memory's buffer, if views of the block may be left on it. */
  viewedIn?: ArrayBufferLike;
}

/** Past this much, what waits for the views to be detached has them detached. */
const MOST_WAITING_BYTES = 1 << 25;

export class Watches {
  /** The addresses whose owners are still to be told. */
  readonly lost: [address: number, block?: Held][] = [];
  held: Held[] = [];
  /** Whether the collector is freeing an object. */
  isCollecting = false;
  readonly #granules = new Map<number, number[]>();
  /** These keep the regions' weak references to them good, for arrays that were made from a view. */
  #windows: Uint8Array[] = [];
  #waiting: Held[] = [];
  #waitingBytes = 0;
  #isViewed = false;

  constructor(private readonly heap: Heap) {}

  add(address: number): void {
    const granule = Math.floor(address / GRANULE_BYTES);
    const addresses = this.#granules.get(granule);
    if (addresses?.includes(address)) return;
    this.#granules.set(granule, [...(addresses ?? []), address]);
    this.heap.exports.markGranule(granule, true);
  }

  has(address: number): boolean {
    return this.#granules.get(Math.floor(address / GRANULE_BYTES))?.includes(address) === true;
  }

  /** Fortran frees a block. Gives whether it has watched addresses in this granule, and so is held back. */
  lose(granule: number, address: number, bytes: number): boolean {
    const all = this.#granules.get(granule) ?? [];
    const others = all.filter((each) => each < address || each >= address + bytes);
    if (others.length === all.length) return false;
    if (others.length > 0) this.#granules.set(granule, others);
    else this.#granules.delete(granule);
    this.heap.exports.markGranule(granule, others.length > 0);
    if (this.held.at(-1)?.address !== address) this.held.push({ address, bytes });
    for (const each of all) if (!others.includes(each)) this.lost.push([each, this.held.at(-1)]);
    return true;
  }

  window(address: number, bytes: number): Uint8Array {
    if (this.#windows[0]?.length === 0) this.#windows = [];
    const made = new Uint8Array(this.heap.bytes.buffer, address, bytes);
    this.#windows.push(made);
    return made;
  }

  detach(window: Uint8Array): void {
    if (window.buffer !== this.heap.bytes.buffer) return;
    if (this.isCollecting) this.#isViewed = true;
    else this.heap.grow(0);
  }

  /** Tells of what was lost, and frees the blocks that nothing uses any more. */
  release(tell: (address: number) => void, isUsed: (block: Held) => boolean): void {
    // With its stack full, JavaScript cannot let go. They are then all told of again, after a later call.
    for (const [address, block] of this.lost) {
      this.#isViewed = false;
      tell(address);
      if (block && this.#isViewed) block.viewedIn = this.heap.bytes.buffer;
    }
    this.lost.length = 0;
    this.held = this.held.filter((block) => isUsed(block) || this.#free(block));
    if (this.#waitingBytes > MOST_WAITING_BYTES && !this.isCollecting) this.heap.grow(0);
    if (this.#waiting[0]?.viewedIn?.byteLength !== 0) return;
    this.#waitingBytes = 0;
    for (const block of this.#waiting.splice(0)) this.#free(block);
  }

  get isSettled(): boolean {
    return this.lost.length + this.held.length === 0 && this.#waitingBytes <= MOST_WAITING_BYTES;
  }

  #free(block: Held): false {
    if (block.viewedIn?.byteLength) {
      this.#waiting.push(block);
      // A window takes room too.
      this.#waitingBytes += block.bytes + 256;
    } else this.heap.exports.free(block.address);
    return false;
  }
}
