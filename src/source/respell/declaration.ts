/** Spells type declarations, in all their old and new forms, as `type, attributes :: entities`. */
import { indexOutside, listItems, NAME, splitOutside, takeGroup, withoutBlanks, withoutPrefix } from './text.js';
import { NO_NAME, quote, spell } from './tokens.js';

export const TYPE_START =
  /^(?:integer|real|complex|logical|character|double\s*precision|double\s*complex|byte|(?:type|class|procedure)(?=\s*\()|record(?=\/))/i;

/** Spells a bound, a length or a value: as Fortran in a source, and quoted in a signature, where it may be C. */
export type SpellValue = (text: string) => string;

interface Taken {
  spelled: string;
  rest: string;
}

/** The `*8`, `*(*)` or `*(n)` at the start of `text`; f2py also writes `*n` and `*-4`. */
export function takeStar(text: string): { inside: string; rest: string } | undefined {
  if (text[0] !== '*') return undefined;
  const rest = text.slice(1).trimStart();
  const plain = /^-?\d+|^[a-z]\w*(?=[\s,:])/i.exec(rest)?.[0];
  return plain ? { inside: plain, rest: rest.slice(plain.length).trimStart() } : takeGroup(rest);
}

function spellParameter(text: string, value: SpellValue): string {
  const [prefix = '', keyword] = /^(?:f2py_)?(\w+)\s*=(?!=)\s*/i.exec(text) ?? [];
  const rest = text.slice(prefix.length);
  return (keyword ? `$${keyword}=` : '') + (rest === '*' || rest === ':' ? rest : value(rest));
}

/** What the parentheses of `type`, `class` or `procedure` hold. */
function spellTypeName(inside: string, value: SpellValue): string {
  const intrinsic = /^(?:type|class|procedure|byte)/i.test(inside) ? undefined : takeType(inside, value);
  return intrinsic?.rest === '' ? intrinsic.spelled : spell(withoutBlanks(inside));
}

/** Spells the type at the start of `text`. */
export function takeType(text: string, value: SpellValue = spell): Taken | undefined {
  const written = TYPE_START.exec(text)?.[0];
  if (!written) return undefined;
  const [word, rest] = [written.toLowerCase(), text.slice(written.length).trimStart()];
  if (word.startsWith('double')) return { spelled: `${written.slice(0, 6)} ${written.slice(6).trim()}`, rest };
  if (word === 'record') {
    const [, name = '', ...others] = rest.split('/');
    return { spelled: `type(${spell(name)})`, rest: others.join('/') };
  }
  const star = takeStar(rest);
  if (star) {
    const isNumber = Number.parseInt(star.inside, 10).toString() === star.inside && star.inside[0] !== '-';
    return {
      spelled: `${written}*${isNumber ? star.inside : `(${spellParameter(star.inside, value)})`}`,
      rest: star.rest,
    };
  }
  const group = takeGroup(rest);
  if (!group) return { spelled: written, rest };
  const inside =
    word === 'type' || word === 'class' || word === 'procedure'
      ? spellTypeName(group.inside, value)
      : listItems(group.inside).map((item) => spellParameter(item, value));
  return { spelled: `${written}(${inside})`, rest: group.rest };
}

function spellShape(inside: string, value: SpellValue): string[] {
  const bound = (text: string): string => (text === '' || text === '*' || text === '..' ? text : value(text));
  return splitOutside(inside).map((item) =>
    item.includes('?') ? value(item) : splitOutside(item, ':').map(bound).join(':'),
  );
}

/** `x(n)[*]*8 = 1`, in which all but the name is optional. The grammar has too few forms of `*8`, so that joins the shape. */
export function spellEntity(text: string, value: SpellValue = spell): string {
  const name = NAME.exec(text)?.[0] ?? '';
  const list: string[] = [];
  let [rest, coshape, star] = [text.slice(name.length).trimStart(), '', ''];
  while (rest !== '') {
    const part = takeGroup(rest) ?? takeGroup(rest, '[') ?? takeStar(rest);
    if (!part) break;
    if (rest[0] === '(') list.push(spellShape(part.inside, value).join());
    else if (rest[0] === '[') coshape = '[*]';
    else star = `${NO_NAME}=${spellParameter(part.inside, value)}`;
    rest = part.rest;
  }
  if (star) list.push(star);
  // The old `x /1/` is `x = 1`, unless it has several values or a repeat count.
  const old = rest[0] === '/' && rest.endsWith('/') ? rest.slice(1, -1) : '';
  if (old && indexOutside(old, ',') < 0 && indexOutside(old, '*') < 0) rest = `=${old}`;
  const sign = rest.startsWith('=>') ? '=>' : rest.startsWith('=') ? '=' : '';
  const initial = sign ? sign + value(rest.slice(sign.length).trim()) : spell(withoutBlanks(rest));
  return `${spell(name)}${list.length > 0 ? `(${list})` : ''}${coshape}${initial}`;
}

/** The items of an entity list. The commas of an old-style initializer, `x(2)/1,2/`, part no entities. */
export function entityItems(text: string): string[] {
  if (!text.includes('/')) return listItems(text);
  const items: string[] = [];
  let open = false;
  for (const item of listItems(text)) {
    items.push(open ? `${items.pop()},${item}` : item);
    if (indexOutside(item, '=') < 0 && splitOutside(item, '/').length % 2 === 0) open = !open;
  }
  return items;
}

const IN_GRAMMAR =
  /^(?:allocatable|asynchronous|contiguous|external|intrinsic|optional|parameter|pointer|private|protected|public|save|target|value|volatile|intent\((?:in|out|inout)\))$/;

/** The grammar lets `rank(...)` hold any list, so that carries each attribute which it lacks: the name, then the items. */
export function carried(name: string, items: string[] = []): string {
  return `rank(${[`$${name}`, ...items.map(quote)]})`;
}

export function spellAttribute(word: string, inside: string | undefined, value: SpellValue = spell): string {
  const name = word.toLowerCase();
  const plain = inside === undefined ? name : `${name}(${inside.toLowerCase()})`;
  if (IN_GRAMMAR.test(plain)) return plain;
  if (name === 'dimension' && inside !== undefined) return `dimension(${spellShape(inside, value)})`;
  return carried(name, name === 'note' || name === 'refused' ? [inside ?? ''] : listItems(inside ?? ''));
}

/** The attribute at the start of `text`, such as `intent(in)`. */
export function takeAttribute(text: string): { name: string; inside?: string; rest: string } | undefined {
  const word = NAME.exec(text)?.[0];
  if (!word) return undefined;
  const rest = text.slice(word.length).trimStart();
  const group = takeGroup(rest) ?? takeGroup(rest, '[');
  return { name: word.toLowerCase(), inside: group?.inside, rest: group?.rest ?? rest };
}

export function spellEntities(text: string): string {
  return entityItems(withoutPrefix(text, '::'))
    .map((item) => spellEntity(item))
    .join();
}

/** Spells a statement of a source, if it starts with a type. */
export function spellDeclaration(text: string): string | undefined {
  const type = takeType(text.replace(/^procedure(?!\()/i, 'procedure()'));
  if (!type) return undefined;
  const colons = indexOutside(type.rest, '::');
  const attributes = listItems(type.rest.slice(0, Math.max(colons, 0))).map((item) => {
    const attribute = takeAttribute(item);
    return attribute?.rest === '' ? spellAttribute(attribute.name, attribute.inside) : spell(item);
  });
  return `${[type.spelled, ...attributes]}::${spellEntities(type.rest.slice(Math.max(colons, 0)))}`;
}
