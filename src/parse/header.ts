import { type TypeSyntax, takeType, withStar } from './declaration.js';
import { isName, listItems, NAME, takeGroup } from './text.js';

/** A `subroutine`, `function` or `entry` statement. */
export interface Header {
  word: 'subroutine' | 'function' | 'entry';
  name: string;
  prefixes: string[];
  type?: TypeSyntax;
  /** `*` is an alternate return. */
  dummies: string[];
  result?: string;
  /** What the parentheses of `bind` hold. */
  bind?: string;
}

const PREFIX = /^(?:pure|impure|elemental|recursive|non_recursive|module|simple)/i;

/** Reads a statement without blanks. It is `malformed` when it starts as a header does, and goes on otherwise. */
export function readHeader(text: string): Header | 'malformed' | undefined {
  const prefixes: string[] = [];
  let [rest, type]: [string, TypeSyntax?] = [text];
  for (;;) {
    const prefix = PREFIX.exec(rest)?.[0];
    const typed: ReturnType<typeof takeType> = type ? undefined : takeType(rest);
    if (prefix) prefixes.push(prefix.toLowerCase());
    else if (typed) type = typed.type;
    else break;
    rest = prefix ? rest.slice(prefix.length) : (typed?.rest ?? '');
  }
  const word = /^(?:subroutine|function|entry)/i.exec(rest)?.[0].toLowerCase() as Header['word'] | undefined;
  if (!word || (type && word !== 'function')) return undefined;
  const name = NAME.exec(rest.slice(word.length))?.[0];
  if (!name) return 'malformed';
  rest = rest.slice(word.length + name.length);
  const [width = '', bytes] = /^\*(\d+)/.exec(rest) ?? [];
  if (type && bytes) type = withStar(type, bytes);
  rest = rest.slice(width.length);

  const list = takeGroup(rest);
  const dummies = listItems(list?.inside ?? '').map((dummy) => (dummy === '&' ? '*' : dummy));
  if (!dummies.every((dummy) => dummy === '*' || isName(dummy))) return 'malformed';
  const header: Header = { word, name, prefixes, type, dummies };
  for (rest = list?.rest ?? rest; rest !== ''; ) {
    const [, keyword, tail = ''] = /^,?(result|bind)(.*)$/i.exec(rest) ?? [];
    const group = takeGroup(tail);
    if (!group) return 'malformed';
    header[keyword?.toLowerCase() === 'bind' ? 'bind' : 'result'] = group.inside;
    rest = group.rest;
  }
  return header.result === undefined || isName(header.result) ? header : 'malformed';
}
