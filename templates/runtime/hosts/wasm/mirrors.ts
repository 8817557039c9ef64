/**
 * Buffers whose address Fortran may keep: as a `c_ptr`, or as the target of a pointer. Each has a copy in the module's
 * memory for as long as it lives. Only one side runs at a time, so the bytes follow whichever does.
 */
import type { Heap } from './heap.js';

interface Mirror {
  address: number;
  size: number;
  buffer: WeakRef<ArrayBufferLike>;
}

/** Nothing is collected in a loop that never awaits, and each call copies them all. */
const MOST_MIRRORS = 1024;
const MOST_MIRRORED_BYTES = 2 ** 29;

export class Mirrors {
  /** The one that was given longest ago comes first. */
  readonly all: Set<Mirror> = new Set();
  readonly #byBuffer = new WeakMap<ArrayBufferLike, Mirror>();
  #bytes = 0;
  #hasWarned = false;

  constructor(
    private readonly heap: Heap,
    private readonly warn: (text: string) => void,
  ) {}

  /** Where the copy of a buffer is, or 0. */
  find(buffer: ArrayBufferLike): number {
    const found = this.all.size > 0 ? this.#byBuffer.get(buffer) : undefined;
    return found?.size === buffer.byteLength && this.all.has(found) ? found.address : 0;
  }

  /** 0 if there is no room. */
  add(buffer: ArrayBufferLike): number {
    const size = buffer.byteLength;
    let mirror = this.find(buffer) ? this.#byBuffer.get(buffer) : undefined;
    if (mirror) this.all.delete(mirror);
    else {
      const resized = this.#byBuffer.get(buffer);
      if (resized) this.#remove(resized);
      this.#makeRoom();
      mirror = { address: this.heap.allocate(size), size, buffer: new WeakRef(buffer) };
      if (mirror.address === 0) return 0;
      this.#byBuffer.set(buffer, mirror);
      this.#bytes += size;
    }
    this.all.add(mirror);
    return mirror.address;
  }

  /** The buffer that an address stands for, and the offset in it. */
  locate(address: number): [ArrayBufferLike, number] | undefined {
    for (const { address: start, size, buffer } of this.all) {
      const found = address >= start && address < start + size ? buffer.deref() : undefined;
      if (found && found.byteLength >= size) return [found, address - start];
    }
    return undefined;
  }

  copy(toFortran: boolean): void {
    for (const mirror of this.all) {
      const buffer = mirror.buffer.deref();
      const size = Math.min(mirror.size, buffer?.byteLength ?? 0);
      if (!buffer) this.#remove(mirror);
      else if (size > 0 && toFortran) this.heap.bytes.set(new Uint8Array(buffer, 0, size), mirror.address);
      else if (size > 0) new Uint8Array(buffer, 0, size).set(this.heap.range(mirror.address, size));
    }
  }

  #remove(mirror: Mirror): void {
    if (!this.all.delete(mirror)) return;
    this.#bytes -= mirror.size;
    this.heap.exports.free(mirror.address);
  }

  #makeRoom(): void {
    for (const oldest of this.all) {
      if (this.all.size < MOST_MIRRORS && (this.#bytes < MOST_MIRRORED_BYTES || this.all.size < 8)) return;
      if (!this.#hasWarned && oldest.buffer.deref())
        this.warn('Fortran was given too many arrays to point to, and must no longer use the oldest');
      this.#hasWarned ||= oldest.buffer.deref() !== undefined;
      this.#remove(oldest);
    }
  }
}
