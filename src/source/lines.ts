import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { sep } from 'node:path';
import { fail, type Location } from '../diagnostics.js';
import { LIMITS } from './limits.js';

/** A physical line, and where the user wrote it. */
export interface Line {
  /** One byte to a character, since columns and string lengths count bytes. */
  text: string;
  file: string;
  line: number;
  /** An `include` of a system header is left to the compiler, and the header's lines are for the parser alone. */
  reader?: 'compiler' | 'parser';
}

export function startOf({ text, file, line }: Line): Location {
  return { file, line, column: Math.max(0, text.search(/[^ \t]/)) + 1 };
}

/** Bytes as text: UTF-8 where they are valid as such, and else Latin-1. */
export function decode(bytes: string): string {
  return bytes.replace(/[\x80-\xff]+/g, (run) => {
    const buffer = Buffer.from(run, 'latin1');
    return isUtf8(buffer) ? buffer.toString('utf8') : run;
  });
}

export function encode(text: string): string {
  return Buffer.from(text, 'utf8').toString('latin1');
}

/** Code starts with ASCII, so the place of the zero bytes tells a wide encoding even without a byte-order mark. */
function narrow(bytes: Buffer): Buffer {
  const [a, b, c, d] = bytes;
  const little = (a === 0xff && b === 0xfe) || (a !== 0 && b === 0);
  const big = (a === 0xfe && b === 0xff) || (a === 0 && b !== 0);
  const wide = (little && c === 0 && d === 0) || (a === 0 && b === 0 && d !== 0);
  if (wide && bytes.length % 4 === 0) {
    const points = Array.from({ length: bytes.length / 4 }, (_, i) =>
      little ? bytes.readUInt32LE(4 * i) : bytes.readUInt32BE(4 * i),
    );
    return Buffer.from(points.map((point) => String.fromCodePoint(Math.min(point, 0x10ffff))).join(''));
  }
  if (!little && !big) return bytes;
  const pairs = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
  return Buffer.from((big ? pairs.swap16() : pairs).toString('utf16le'));
}

function readBytes(file: string, location: Location | undefined): Buffer {
  let reason: string;
  try {
    const status = statSync(file);
    if (status.isFile() && status.size <= LIMITS.fileBytes) return readFileSync(file);
    reason = status.isFile() ? `it is larger than the limit of ${LIMITS.fileBytes >> 20} MB` : 'it is not a file';
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    reason = code === 'ENOENT' ? 'there is no such file' : code === 'EACCES' ? 'permission denied' : message;
  }
  return fail(`cannot read '${file}': ${reason}`, { location });
}

function hasTooManyLines(bytes: Buffer): boolean {
  if (bytes.length <= LIMITS.lines) return false;
  let count = 0;
  for (let i = 0; i < bytes.length && count <= LIMITS.lines; i++)
    if (bytes[i] === 10 || (bytes[i] === 13 && bytes[i + 1] !== 10)) count++;
  return count > LIMITS.lines;
}

/** The file's bytes without what editors add: a wide encoding, byte-order marks, carriage returns, a DOS end mark. */
export function readText(file: string, location?: Location): string {
  const bytes = narrow(readBytes(file, location));
  if (bytes.includes(0)) fail(`cannot read '${file}': it is not a text file`, { location });
  if (hasTooManyLines(bytes))
    fail(`cannot read '${file}': it has more than the limit of ${LIMITS.lines} lines`, { location });
  return (
    bytes
      .toString('latin1')
      .replace(/\r*\n|\r/g, '\n')
      .replace(/^(?:\xef\xbb\xbf)+/gm, '')
      // biome-ignore lint/suspicious/noControlCharactersInRegex: the DOS end mark
      .replace(/\x1a[\x1a\n]{0,512}$/, '')
  );
}

/** As a line marker has it, so that a package is the same whichever system made it. */
const withSlashes = (file: string): string => file.replaceAll(sep, '/');

const MARKER = /^#\s*(?:line\s+)?(\d+)(?:\s+"((?:[^"\\]|\\.)*)"[\s\d]*)?$/;

/** Splits text into lines, following the `# LINE "FILE"` markers of a preprocessor. */
export function splitLines(text: string, file: string): Line[] {
  const lines: Line[] = [];
  let [current, line] = [file, 1];
  for (const piece of text.replace(/\n$/, '').split('\n')) {
    const marker = piece[0] === '#' ? MARKER.exec(piece) : null;
    if (!marker) {
      lines.push({ text: piece, file: current, line: line++ });
      continue;
    }
    line = Math.max(1, Number(marker[1]));
    const name = marker[2]?.replace(/\\([0-7]{3}|.)/g, (_, code: string) =>
      code.length === 3 ? String.fromCharCode(Number.parseInt(code, 8)) : code,
    );
    if (name !== undefined)
      current = /^(<.*>)?$/.test(name) || decode(name) === withSlashes(file) ? file : decode(name);
  }
  return lines;
}

/** The reverse of `splitLines`: text whose markers lead a compiler's messages to the user's own lines. */
export function joinLines(lines: Line[]): string {
  const pieces: string[] = [];
  let previous: Line | undefined;
  for (const line of lines) {
    if (line.reader === 'parser') continue;
    if (previous?.file !== line.file || previous.line + 1 !== line.line) {
      pieces.push(`# ${line.line} "${encode(withSlashes(line.file)).replace(/["\\]/g, '\\$&')}"`);
    }
    pieces.push(line.text);
    previous = line;
  }
  return `${pieces.join('\n')}\n`;
}
