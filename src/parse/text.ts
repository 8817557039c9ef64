import { fail } from '../diagnostics.js';
import { decode } from '../source/lines.js';
import type { Statement } from '../source/statement.js';

export const NAME = /^[a-z_$][\w$]*/i;

const PUNCTUATION = /\W/g;

export function isName(text: string): boolean {
  return /^[a-z_$][\w$]*$/i.test(text);
}

/** Like `indexOf`, outside strings and brackets. `mark` is punctuation. */
export function indexOutside(text: string, mark: string, start = 0): number {
  if (!text.includes(mark, start)) return -1;
  let depth = 0;
  for (PUNCTUATION.lastIndex = start; PUNCTUATION.test(text); ) {
    const at = PUNCTUATION.lastIndex - 1;
    const char = text[at];
    if (depth === 0 && text.startsWith(mark, at)) return at;
    if (char === "'" || char === '"') {
      PUNCTUATION.lastIndex = text.indexOf(char, at + 1) + 1;
      if (PUNCTUATION.lastIndex === 0) break;
    } else if (char === '(' || char === '[' || char === '{') depth++;
    else if (char === ')' || char === ']' || char === '}') depth--;
  }
  return -1;
}

/** Like `split`, outside strings and brackets; the parts are trimmed. */
export function splitOutside(text: string, mark = ','): string[] {
  const parts: string[] = [];
  let start = 0;
  for (let at = indexOutside(text, mark); at >= 0; at = indexOutside(text, mark, start)) {
    parts.push(text.slice(start, at).trim());
    start = at + mark.length;
  }
  parts.push(text.slice(start).trim());
  return parts;
}

/** The items of a list, without the empty ones that stray commas make. */
export function listItems(text: string): string[] {
  return splitOutside(text).filter(Boolean);
}

/** For text that starts with a bracket, what the bracket holds and what follows it. */
export function takeGroup(text: string, open = '('): { inside: string; rest: string } | undefined {
  if (text[0] !== open) return undefined;
  const end = indexOutside(text, open === '(' ? ')' : ']', 1);
  return end < 0 ? undefined : { inside: text.slice(1, end).trim(), rest: text.slice(end + 1).trimStart() };
}

export function squeeze(text: string): string {
  return text.replace(/('[^']*'|"[^"]*")|\s+/g, '$1');
}

export function withoutStrings(text: string): string {
  return text.replace(/'[^']*'|"[^"]*"/g, "''");
}

/** Every name in text that could not be parsed, in lower case. */
export function namesIn(text: string): string[] {
  return withoutStrings(text.toLowerCase()).match(/(?<![\w$%])[a-z_$][\w$]*/g) ?? [];
}

const OLD_OPERATORS: Record<string, string> = { eq: '==', ne: '/=', lt: '<', le: '<=', gt: '>', ge: '>=' };

/** A name or a generic specification, spelt in one way: `OPERATOR(.EQ.)` is `operator(==)`. */
export function genericName(text: string): string {
  return squeeze(text)
    .toLowerCase()
    .replace(/\(\.(eq|ne|lt|le|gt|ge)\.\)/, (_, word: string) => `(${OLD_OPERATORS[word]})`);
}

/** Text that was pasted from a page or a terminal brings characters that look like blanks, or like nothing. */
function strayCharacter({ text, directive }: Statement): string | undefined {
  const stray = directive || !/[^ -~]/.test(text) ? undefined : /[^ -~]/u.exec(decode(withoutStrings(text)))?.[0];
  const code = stray?.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0');
  return (
    code &&
    `the character U+${code}${code === '00A0' ? ', a no-break space,' : ''} may stand only in a string or a comment`
  );
}

export function checkCharacters(statement: Statement): void {
  if (strayCharacter(statement)) syntaxError(statement, 'cannot read this statement');
}

/** Stops at a statement that cannot be read. Unbalanced brackets or quotes are the likeliest cause. */
export function syntaxError(statement: Statement, what: string, hint?: string): never {
  const code = withoutStrings(statement.text).replaceAll("''", '');
  const surplus = code.split('(').length - code.split(')').length;
  const cause = /['"]/.test(code) ? 'a string is not closed' : surplus && `a '${surplus > 0 ? ')' : '('}' is missing`;
  return fail(`syntax error: ${decode(what).replace(/(?<=^.{200}).+/s, '...')}`, {
    location: statement.location,
    hint: strayCharacter(statement) ?? (cause || hint),
  });
}
