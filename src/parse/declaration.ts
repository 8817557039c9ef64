import { indexOutside, listItems, NAME, splitOutside, takeGroup } from './text.js';

/** A type as it is written; its expressions are still text. */
export interface TypeSyntax {
  base: 'integer' | 'real' | 'complex' | 'logical' | 'character' | 'type' | 'class' | 'procedure';
  /** `double precision` or `double complex`. */
  double?: boolean;
  kind?: string;
  /** The 16 of `complex*16`. */
  bytes?: number;
  length?: string;
  /** What the parentheses of `type`, `class` or `procedure` hold. */
  name?: string;
  text: string;
}

export interface AttributeSyntax {
  /** In lower case. */
  name: string;
  inside?: string;
}

export interface EntitySyntax {
  name: string;
  shape?: string[];
  coarray?: boolean;
  /** The 8 of `x*8`: a length for a string, and else a width. */
  star?: string;
  initializer?: string;
}

/** A type declaration or, with no type, an attribute statement. */
export interface DeclarationSyntax {
  type?: TypeSyntax;
  attributes: AttributeSyntax[];
  entities: EntitySyntax[];
}

export const TYPE_START =
  /^(?:integer|real|complex|logical|character|double\s*precision|double\s*complex|byte|(?:type|class|procedure)(?=\s*\()|record(?=\/))/i;

/** The `*8`, `*(*)` or `*(n)` at the start of `text`; f2py also writes `*n`. */
function takeStar(text: string): { inside: string; rest: string } | undefined {
  if (text[0] !== '*') return undefined;
  const rest = text.slice(1).trimStart();
  const digits = (/^-?\d+/.exec(rest) ?? /^[a-z]\w*(?=[\s,:])/i.exec(rest))?.[0];
  return digits ? { inside: digits, rest: rest.slice(digits.length).trimStart() } : takeGroup(rest);
}

function readSelector(type: TypeSyntax, inside: string): void {
  listItems(inside).forEach((item, index) => {
    const named = /^(?:f2py_)?(kind|len)\s*=\s*/i.exec(item);
    const isLength = named ? named[1]?.toLowerCase() === 'len' : type.base === 'character' && index === 0;
    type[isLength ? 'length' : 'kind'] = item.slice(named?.[0].length);
  });
}

interface Taken {
  type: TypeSyntax;
  rest: string;
}

/** The type that `word` and the start of `rest` make, still without its text. */
function typeAfter(word: string, rest: string): Taken | undefined {
  if (word === 'byte') return { type: { base: 'integer', bytes: 1, text: '' }, rest };
  if (word.startsWith('double'))
    return { type: { base: word.endsWith('complex') ? 'complex' : 'real', double: true, text: '' }, rest };
  if (word === 'record') {
    const [whole = '', name] = /^\/(\w*)\//.exec(rest) ?? [];
    return { type: { base: 'type', name, text: '' }, rest: rest.slice(whole.length) };
  }
  const type: TypeSyntax = { base: word as TypeSyntax['base'], text: '' };
  if (rest[0] !== '*' && rest[0] !== '(') return { type, rest };
  const star = takeStar(rest);
  if (star) return { type: withStar(type, star.inside), rest: star.rest };
  const group = takeGroup(rest);
  if (!group) return undefined;
  const { inside } = group;
  if (word !== 'type' && word !== 'class' && word !== 'procedure') readSelector(type, inside);
  else {
    const intrinsic = word === 'type' && !/^(?:type|class|procedure|byte)/i.test(inside) ? takeType(inside) : undefined;
    if (intrinsic?.rest === '') return { type: intrinsic.type, rest: group.rest };
    type.name = inside;
  }
  return { type, rest: group.rest };
}

/** Reads the type at the start of `text`. */
export function takeType(text: string): Taken | undefined {
  const written = TYPE_START.exec(text)?.[0];
  const taken = written ? typeAfter(written.toLowerCase(), text.slice(written.length).trimStart()) : undefined;
  if (taken) taken.type.text = text.slice(0, text.length - taken.rest.length).trim();
  return taken;
}

export function withStar(type: TypeSyntax, star: string): TypeSyntax {
  return type.base === 'character' ? { ...type, length: star } : { ...type, bytes: Number(star) };
}

/** Reads the attribute at the start of `text`, such as `intent(in)`. */
export function takeAttribute(text: string): { attribute: AttributeSyntax; rest: string } | undefined {
  const word = NAME.exec(text)?.[0];
  if (!word) return undefined;
  const rest = text.slice(word.length).trimStart();
  const group = takeGroup(rest) ?? takeGroup(rest, '[');
  return { attribute: { name: word.toLowerCase(), inside: group?.inside }, rest: group?.rest ?? rest };
}

/** Reads `x(n)[*]*8 = 1`, in which all but the name is optional. */
export function readEntity(text: string): EntitySyntax | undefined {
  const name = NAME.exec(text)?.[0];
  if (!name) return undefined;
  const entity: EntitySyntax = { name };
  let rest = text.slice(name.length).trimStart();
  while (rest !== '') {
    const shape = takeGroup(rest);
    const coshape = takeGroup(rest, '[');
    const star = takeStar(rest);
    if (shape && !entity.shape) entity.shape = splitOutside(shape.inside);
    else if (coshape) entity.coarray = true;
    else if (star) entity.star = star.inside;
    else {
      entity.initializer = /^(?:=>?\s*(\S.*)|\/(.*)\/)$/s.exec(rest)?.slice(1).find(Boolean);
      return entity.initializer === undefined ? undefined : entity;
    }
    rest = (shape ?? coshape ?? star)?.rest ?? '';
  }
  return entity;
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

/** A declaration from its parts, whoever found them; nothing if one of them is malformed. */
export function assembleDeclaration(
  typeText: string | undefined,
  attributeTexts: string[],
  entityTexts: string[],
): DeclarationSyntax | undefined {
  const typed = typeText === undefined ? undefined : takeType(typeText);
  if (typeText !== undefined && typed?.rest !== '') return undefined;
  const attributes = attributeTexts.map(takeAttribute);
  const entities = entityTexts.map(readEntity);
  if (!attributes.every((taken) => taken !== undefined) || attributes.some(({ rest }) => rest !== '')) return undefined;
  if (entities.length === 0 || !entities.every((entity) => entity !== undefined)) return undefined;
  return { type: typed?.type, attributes: attributes.map(({ attribute }) => attribute), entities };
}

/** Reads a Fortran type declaration without the grammar, which lacks some of the older spellings. */
export function readDeclaration(text: string): DeclarationSyntax | undefined {
  const { type, rest } = takeType(text) ?? {};
  if (!type || rest === undefined) return undefined;
  const colons = indexOutside(rest, '::');
  const attributes = colons < 0 ? [] : listItems(rest.slice(0, colons));
  return assembleDeclaration(type.text, attributes, entityItems(rest.slice(colons < 0 ? 0 : colons + 2)));
}
