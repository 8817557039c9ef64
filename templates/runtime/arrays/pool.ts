/** Keeps the memory of the last large copy until the collector wants it, since fresh pages cost more than the copying. */
import type { Storage, TypedArray } from '../values/elements.js';

const LARGE_BYTES = 1 << 18;
let spare: WeakRef<ArrayBufferLike> | undefined;

/** Nothing for a small array. The elements are whatever was there before. */
export function fromPool(Storage: Storage, length: number): TypedArray | undefined {
  const bytes = length * Storage.BYTES_PER_ELEMENT;
  if (bytes < LARGE_BYTES) return undefined;
  const buffer = spare?.deref();
  if (!buffer || buffer.byteLength < bytes) return new Storage(length);
  spare = undefined;
  return new Storage(buffer, 0, length);
}

export function returnToPool({ buffer }: TypedArray): void {
  spare = new WeakRef(buffer);
}
