/** The module's memory. When it grows, every array over it is detached, so only addresses may be kept. */
import type { Exports } from './binary.js';

export class Heap {
  // The imports are made ahead of the instance.
  exports: Exports = undefined as never;
  bytes: Uint8Array = new Uint8Array(0);
  words: Uint32Array = new Uint32Array(0);
  doubles: Float64Array = new Float64Array(0);
  fields: DataView = undefined as never;

  attach(exports: Exports): void {
    const { buffer } = exports.memory;
    this.exports = exports;
    this.bytes = new Uint8Array(buffer);
    this.words = new Uint32Array(buffer);
    this.doubles = new Float64Array(buffer);
    this.fields = new DataView(buffer);
  }

  /** To grow by nothing only detaches the views. */
  grow(pages: number): boolean {
    try {
      this.exports.memory.grow(pages);
    } catch {
      return false;
    }
    this.attach(this.exports);
    return true;
  }

  /** With its stack full, JavaScript may have grown the memory and got no further. */
  mend(): void {
    if (this.fields.buffer.byteLength === 0) this.attach(this.exports);
  }

  /** 0 if there is no room. */
  allocate(bytes: number): number {
    return bytes < 2 ** 32 ? this.exports.allocate(bytes) >>> 0 : 0;
  }

  range(address: number, bytes: number): Uint8Array {
    return this.bytes.subarray(address >>> 0, (address >>> 0) + (bytes >>> 0));
  }

  /** With no length, it ends at a null. */
  text(address: number, length: number = this.bytes.indexOf(0, address >>> 0) - (address >>> 0)): string {
    return new TextDecoder().decode(this.range(address, length));
  }

  /** Writes it with a null if there is room, and gives the room that it needs. */
  putText(text: string, address: number, room: number): number {
    const encoded = new TextEncoder().encode(`${text}\0`);
    if (encoded.length <= room) this.bytes.set(encoded, address >>> 0);
    return encoded.length;
  }
}
