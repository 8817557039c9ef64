// flang 19 ends a statement at a line marker, which the preprocessor leaves wherever an `#include` or `#if` was.
import type { PackageFile } from '../recipe.js';

const MARKER = /^# (\d+) (".*")$/;
const COMMENT = { free: /^\s*(!|$)/, fixed: /^([cC*]|\s*$|(?! {5}!)\s*!)/ };
const FREE_CONTINUED = /&\s*(!.*)?$/;
const FIXED_CONTINUATION = /^( {5}[^ 0]|\t[1-9])/;

/** Each marker waits for the start of a statement, and then names the line that has been reached. */
export function withMarkersBetweenStatements(file: PackageFile): PackageFile {
  if (!file.path.startsWith('fortran/')) return file;
  const form = file.path.endsWith('.f') ? 'fixed' : 'free';
  const lines: string[] = [];
  let waiting: { line: number; name: string } | undefined;
  let isContinued = false;
  for (const text of Buffer.from(file.content).toString('latin1').split('\n')) {
    const [, line, name] = MARKER.exec(text) ?? [];
    if (name) {
      waiting = { line: Number(line), name };
      continue;
    }
    const isCode = !COMMENT[form].test(text);
    if (waiting && isCode && !(form === 'free' ? isContinued : FIXED_CONTINUATION.test(text))) {
      lines.push(`# ${waiting.line} ${waiting.name}`);
      waiting = undefined;
    }
    if (waiting) waiting.line++;
    if (isCode) isContinued = FREE_CONTINUED.test(text);
    lines.push(text);
  }
  return { ...file, content: Buffer.from(lines.join('\n'), 'latin1') };
}
