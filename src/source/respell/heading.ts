/** Spells the first statement of a program unit or a procedure. */
import { takeStar, takeType } from './declaration.js';
import { byKeyword, each, type Spelling, type UnitKind } from './spelling.js';
import { listItems, NAME, takeGroup } from './text.js';
import { asKeywords, quote, spell } from './tokens.js';

const PREFIX = /^(?:pure|impure|elemental|recursive|non_recursive|module|simple)/i;

/** `name(a, *) result(r) bind(c)`, as it follows `subroutine`, `function` or `entry`. */
export function spellSignature(text: string): string {
  const name = NAME.exec(text)?.[0] ?? '';
  const list = takeGroup(text.slice(name.length));
  const dummies = listItems(list?.inside ?? '').map((dummy) =>
    dummy === '*' || dummy === '&' ? quote('*') : spell(dummy),
  );
  const suffix = spell(list?.rest ?? text.slice(name.length)).replace(/(?<=^|\)),(?=\$)/g, '');
  return `${spell(name)}(${dummies})${asKeywords(suffix, /\$(?:result|bind)\(/gi)}`;
}

export function spellProcedure(text: string): Spelling | undefined {
  const prefixes: string[] = [];
  let [rest, type] = [text, ''];
  for (;;) {
    const prefix = PREFIX.exec(rest)?.[0].toLowerCase();
    const typed: ReturnType<typeof takeType> = prefix || type ? undefined : takeType(rest);
    if (typed) [type, rest] = [typed.spelled, typed.rest];
    else if (prefix) rest = rest.slice(prefix.length);
    else break;
    if (prefix && prefix !== 'non_recursive') prefixes.push(prefix);
  }
  const [start = '', word = '', name = ''] = /^(subroutine|function)([\w$]*)/i.exec(rest) ?? [];
  const block = word.toLowerCase() as UnitKind | '';
  if (!block || (type && block !== 'function')) return undefined;
  // The width in `real function f*8(x)` belongs to the type.
  const star = takeStar(rest.slice(start.length));
  if (star) type = `${/^\w*/.exec(type)?.[0]}*(${spell(star.inside)})`;
  const signature = spellSignature(name + (star?.rest ?? rest.slice(start.length)));
  return {
    role: 'opens',
    block,
    text: [...prefixes, type, block, signature].join(' '),
    standIn: `${block} ${spell(name)}`,
  };
}

const opening = (rest: string, keyword: string): Spelling => {
  const text = `${keyword} ${spell(rest)}`;
  return { role: 'opens', block: keyword.replace('module ', '') as UnitKind, text, standIn: text };
};

export const spellUnit = byKeyword(each('module, submodule, program, block data', opening));

export const spellSeparateBody = byKeyword({ 'module procedure': opening });
