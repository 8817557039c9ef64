/** Finds punctuation and brackets in a statement, past its strings. */

export const NAME = /^[a-z_$][\w$]*/i;

export function isName(text: string): boolean {
  return NAME.exec(text)?.[0] === text;
}

/** Like `indexOf`, outside strings and brackets. `mark` is punctuation. */
export function indexOutside(text: string, mark: string, start = 0): number {
  if (!text.includes(mark, start)) return -1;
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    const char = text[at];
    if (depth === 0 && char === mark[0] && text.startsWith(mark, at)) return at;
    if (char === "'" || char === '"') {
      at = text.indexOf(char, at + 1);
      if (at < 0) break;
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

export function withoutPrefix(text: string, prefix: string): string {
  return text.startsWith(prefix) ? text.slice(prefix.length) : text;
}

export function withoutBlanks(text: string): string {
  return text.replace(/('[^']*'|"[^"]*")|\s+/g, '$1');
}

/** Without blanks, only its shape tells an assignment: `do10i=1.5` is one, and `do10i=1,5` is not. */
export function isAssignment(text: string): boolean {
  const sign = indexOutside(text, '=');
  if (sign <= 0 || text[sign + 1] === '=' || indexOutside(text, ',', sign) >= 0) return false;
  let rest = text.slice(0, sign).replace(NAME, '');
  if (rest.length === sign) return false;
  while (rest !== '') {
    const shorter = (takeGroup(rest) ?? takeGroup(rest, '['))?.rest ?? rest.replace(/^[%.][\w$]+/, '');
    if (shorter === rest) return false;
    rest = shorter;
  }
  return true;
}
