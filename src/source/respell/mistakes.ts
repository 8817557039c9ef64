/** Tells a statement that no compiler takes from one that may only be unknown here. */
import { fail } from '../../diagnostics.js';
import { didYouMean } from '../../suggest.js';
import { decode } from '../lines.js';
import type { SourceStatement } from '../statement.js';

const KEYWORDS =
  'subroutine function module program integer real complex logical character double implicit dimension contains interface type use end'.split(
    ' ',
  );

export function spellingHint({ pieces }: SourceStatement): string | undefined {
  const words = pieces[0]?.line.text.match(/[a-z]{3,}/gi)?.slice(0, 2) ?? [];
  const unknown = words.filter((word) => !KEYWORDS.includes(word.toLowerCase()));
  return unknown.map((word) => didYouMean(word, KEYWORDS)).find(Boolean);
}

/** What is wrong with a statement whatever it is meant to be. */
export function evidentMistake({ text, directive }: SourceStatement): string | undefined {
  const code = text.replace(/'[^']*'|"[^"]*"/g, '');
  // Text that was pasted from a page or a terminal brings characters that look like blanks, or like nothing.
  const stray = directive ? undefined : /[^ -~]/u.exec(decode(code))?.[0];
  const point = stray?.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0');
  if (point)
    return `the character U+${point}${point === '00A0' ? ', a no-break space,' : ''} may stand only in a string or a comment`;
  if (code.includes("'") || code.includes('"')) return 'a string is not closed';
  const surplus = code.split('(').length - code.split(')').length;
  return surplus === 0 ? undefined : `a '${surplus > 0 ? ')' : '('}' is missing`;
}

export function syntaxError(statement: SourceStatement, what: string, hint?: string): never {
  const text = decode(what);
  return fail(`syntax error: ${text.length > 200 ? `${text.slice(0, 200)}...` : text}`, {
    location: statement.location,
    hint: evidentMistake(statement) ?? hint,
  });
}
