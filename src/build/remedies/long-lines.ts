// Much fixed-form code was written for a compiler that read past column 72.
import { existsSync } from 'node:fs';
import type { Diagnostic } from '../../diagnostics.js';
import { readText } from '../../options/config.js';
import { FIXED_FORM_FILE } from '../../options/sources.js';
import type { SourceChoice } from '../choice/choice.js';

const FLAG = '-ffixed-line-length-none';
const LAST_COLUMN = 72;

/** Whether what stands past the last column is code, and no comment, card number or mark for free form. */
function hasCodePastEnd(file: string): boolean {
  const ends = readText(file)
    .split('\n')
    .filter((line) => !/^([cd*#]|\s*!)/i.test(line))
    .map((line) =>
      line
        .replace(/^ {0,5}\t/, '      ')
        .replace(/![^'"]*$/, '')
        .slice(LAST_COLUMN)
        .trimEnd(),
    )
    .filter((end) => end !== '' && end.trim() !== '&');
  const numbers = ends.filter((end) => /^[\w .-]{5,7}\d$/.test(end));
  return numbers.length * 2 < ends.length;
}

function setWide(file: string, isWide: boolean, { settings }: SourceChoice): void {
  const others = settings.fileFlags[file]?.filter((flag) => flag !== FLAG) ?? [];
  settings.fileFlags = { ...settings.fileFlags, [file]: isWide ? [...others, FLAG] : others };
}

/**
 * Reads a file that fails with long lines, and the library's other such files too, since cutting a line often leaves
 * legal code that means something else. Takes that back where it does not help.
 */
export function tryLongLines(file: string, errors: Diagnostic[], choice: SourceChoice): boolean {
  const { settings, standings, widened } = choice;
  if (settings.fileFlags[file]?.includes(FLAG)) {
    for (const [other, cause] of widened) if (other === file || cause === file) setWide(other, false, choice);
    return true;
  }
  const isChosen = settings.flags.fixed.some((flag) => flag.startsWith('-ffixed-line-length'));
  if (isChosen || widened.has(file) || !FIXED_FORM_FILE.test(file)) return false;
  const blamed = errors.flatMap(({ location }) => (location && existsSync(location.file) ? location.file : []));
  if (![...new Set([file, ...blamed])].some(hasCodePastEnd)) return false;

  const siblings = standings.isLibrary(file) ? choice.files.filter((other) => FIXED_FORM_FILE.test(other)) : [];
  for (const each of [file, ...siblings.filter((other) => !widened.has(other) && hasCodePastEnd(other))]) {
    widened.set(each, file);
    setWide(each, true, choice);
  }
  return true;
}

export function longLineNotes({ widened, settings, files }: SourceChoice): Diagnostic[] {
  return [...widened]
    .filter(([file]) => files.includes(file) && settings.fileFlags[file]?.includes(FLAG))
    .map(([file, cause]) => ({
      severity: 'note',
      message: `${file} is read past column 72 (${FLAG}), as ${file === cause ? 'it' : cause} has to be`,
    }));
}
