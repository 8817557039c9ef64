/** Short-lived copies of arrays. The last large one is kept until the collector wants it: fresh pages cost more than copying. */

const LARGE_BYTES = 1 << 20;
let spare: WeakRef<ArrayBufferLike> | undefined;

/** It owns its whole buffer. */
export function copyOfBytes(bytes: Uint8Array): Uint8Array {
  const buffer = bytes.length >= LARGE_BYTES ? spare?.deref() : undefined;
  if (buffer?.byteLength !== bytes.length) return bytes.slice();
  spare = undefined;
  const copy = new Uint8Array(buffer);
  copy.set(bytes);
  return copy;
}

/** For a copy that nothing will read after the present message. */
export function recycleCopy({ buffer }: ArrayBufferView): void {
  if (buffer.byteLength >= LARGE_BYTES) spare = new WeakRef(buffer);
}
