// As much of the syntax of LLVM's textual IR as retargeting needs.
import { fail } from '../../../diagnostics.js';

/** What follows `@` or `%`. */
export const NAME = '(?:"[^"]*"|[-\\w$.]+)';

export function unrecognised(text: string): never {
  return fail(`cannot retarget this LLVM IR to WebAssembly: ${text.trim().slice(0, 200)}`, {
    hint: 'fbind knows what flang 19 and clang 19 emit for portable code; leave the file out with --exclude',
  });
}

/** Visits each character that is in no string, with the number of brackets around it, until `visit` says stop. */
function scan(text: string, start: number, visit: (index: number, depth: number) => boolean): void {
  for (let index = start, depth = 0; index < text.length; index++) {
    const character = text.charAt(index);
    if (character === '"') {
      index = text.indexOf('"', index + 1);
      if (index < 0) unrecognised(text);
      continue;
    }
    if (')]}>'.includes(character)) depth--;
    if (visit(index, depth)) return;
    if ('([{<'.includes(character)) depth++;
  }
}

/** Splits at the separators that are in no bracket or string. */
export function split(text: string, separator: ',' | ' '): string[] {
  const parts: string[] = [];
  let start = 0;
  scan(text, 0, (index, depth) => {
    if (depth > 0 || text[index] !== separator) return false;
    parts.push(text.slice(start, index));
    start = index + 1;
    return false;
  });
  return [...parts, text.slice(start)].map((part) => part.trim()).filter(Boolean);
}

/** Where the bracket at `open` closes. */
export function closing(text: string, open: number): number {
  let found = -1;
  scan(text, open, (index, depth) => {
    if (index > open && depth === 0) found = index;
    return found >= 0;
  });
  return found < 0 ? unrecognised(text) : found;
}

/** `type value`, as its two halves. */
export function typed(text: string): [type: string, value: string] {
  let end = text.length;
  scan(text, 0, (index, depth) => {
    if (depth === 0 && text[index] === ' ') end = index;
    return end === index;
  });
  return [text.slice(0, end), text.slice(end + 1)];
}

/** The members of a struct, as a type or a constant, or of a constant array. */
export function membersOf(aggregate: string): string[] {
  return split(aggregate.startsWith('<{') ? aggregate.slice(2, -2) : aggregate.slice(1, -1), ',');
}

const REFERENCE = new RegExp(`@(${NAME})|"[^"]*"`, 'g');

/** The functions and globals that a line mentions. */
export function referencesIn(line: string): string[] {
  return line.includes('@') ? Array.from(line.matchAll(REFERENCE)).flatMap(([, name]) => name ?? []) : [];
}

/** The name that the linker sees. */
export function symbolOf(name: string): string {
  return name.replace(/^"(?:\\01)?(.*)"$/, '$1');
}

/** The name of something that is made from another. */
export function suffixed(name: string, suffix: string): string {
  return `"${symbolOf(name)}.${suffix}"`;
}

/** A constant that holds the text in UTF-8, with its type and length. */
export function stringConstant(text: string): { type: string; value: string; length: number } {
  const bytes = Buffer.from(text);
  const escaped = Array.from(bytes, (byte) => `\\${byte.toString(16).padStart(2, '0')}`).join('');
  return { type: `[${bytes.length} x i8]`, value: `c"${escaped}"`, length: bytes.length };
}
