/** Fortran's characters of the default kind, as a string. */

export const BLANK = 32;
/** Above this length the engine's own decoder is the quicker. */
const SHORT_TEXT = 64;
const { fromCharCode } = String;
let decoder: InstanceType<typeof TextDecoder> | undefined;

function decodeAscii(bytes: Uint8Array, start: number, end: number): string {
  let text = '';
  let at = start;
  for (; at + 8 <= end; at += 8) {
    const b = bytes;
    text += fromCharCode(b[at], b[at + 1], b[at + 2], b[at + 3], b[at + 4], b[at + 5], b[at + 6], b[at + 7]);
  }
  if ((end - at) & 4) text += fromCharCode(bytes[at++], bytes[at++], bytes[at++], bytes[at++]);
  if ((end - at) & 2) text += fromCharCode(bytes[at++], bytes[at++]);
  return at < end ? text + fromCharCode(bytes[at]) : text;
}

function decodeUtf8(bytes: Uint8Array): string {
  decoder ??= new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  try {
    return decoder.decode(bytes);
  } catch {
    // Bytes that are not UTF-8 are read as Latin-1, which loses none of them.
    return decodeAscii(bytes, 0, bytes.length);
  }
}

export function decodeText(bytes: Uint8Array, start: number, limit: number, trims: boolean): string {
  let end = limit;
  while (trims && end > start && bytes[end - 1] === BLANK) end--;
  let codes = end - start > SHORT_TEXT ? 128 : 0;
  for (let at = start; at < end && codes < 128; at++) codes |= bytes[at];
  return codes < 128 ? decodeAscii(bytes, start, end) : decodeUtf8(bytes.subarray(start, end));
}
