/** Fortran's characters of the default kind, as a string. */

export const BLANK = 32;
/** Above this length the engine's own decoder is the quicker. */
const SHORT_TEXT = 64;
const { fromCharCode } = String;
let decoder: InstanceType<typeof TextDecoder> | undefined;

/** A list of each length, for the codes of a short string: the engine then makes that in one step. */
const codeLists = new Array<number[] | undefined>(SHORT_TEXT + 1).fill(undefined);

function newCodeList(length: number): number[] {
  const codes = Array.from({ length }, () => 0);
  codeLists[length] = codes;
  return codes;
}

function decodeUtf8(bytes: Uint8Array): string {
  decoder ??= new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  try {
    return decoder.decode(bytes);
  } catch {
    // Bytes that are not UTF-8 are read as Latin-1, which loses none of them.
    let text = '';
    for (let at = 0; at < bytes.length; at += SHORT_TEXT) text += fromCharCode(...bytes.subarray(at, at + SHORT_TEXT));
    return text;
  }
}

export function decodeText(bytes: Uint8Array, start: number, limit: number, trims: boolean): string {
  let length = limit - start;
  while (trims && length > 0 && bytes[start + length - 1] === BLANK) length--;
  if (length <= SHORT_TEXT) {
    const codes = codeLists[length] ?? newCodeList(length);
    let bits = 0;
    for (let i = 0; i < length; i++) {
      const code = bytes[start + i];
      codes[i] = code;
      bits |= code;
    }
    if (bits < 128) return fromCharCode.apply(undefined, codes);
  }
  return decodeUtf8(bytes.subarray(start, start + length));
}
