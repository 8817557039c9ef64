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
  for (const [index, item] of listItems(inside).entries()) {
    const [prefix = '', keyword] = /^(?:f2py_)?(kind|len)\s*=\s*/i.exec(item) ?? [];
    const isLength = keyword ? keyword.toLowerCase() === 'len' : type.base === 'character' && index === 0;
    type[isLength ? 'length' : 'kind'] = item.slice(prefix.length);
  }
}

/** Reads the type at the start of `text`. */
export function takeType(text: string): { type: TypeSyntax; rest: string } | undefined {
  const written = TYPE_START.exec(text)?.[0];
  if (!written) return undefined;
  const word = written.toLowerCase().replace(/\s+/, '');
  let rest = text.slice(written.length).trimStart();
  const done = (type: Omit<TypeSyntax, 'text'>): { type: TypeSyntax; rest: string } => ({
    type: { ...type, text: text.slice(0, text.length - rest.length).trim() },
    rest,
  });
  if (word === 'byte') return done({ base: 'integer', bytes: 1 });
  if (word.startsWith('double')) return done({ base: word === 'doublecomplex' ? 'complex' : 'real', double: true });
  if (word === 'record') {
    const [whole = '', name] = /^\/(\w*)\//.exec(rest) ?? [];
    rest = rest.slice(whole.length);
    return done({ base: 'type', name });
  }
  const type: TypeSyntax = { base: word as TypeSyntax['base'], text: '' };
  const [star, group] = [takeStar(rest), takeGroup(rest)];
  if (!star && !group) return /^[(*]/.test(rest) ? undefined : done(type);
  rest = (star ?? group)?.rest ?? '';
  if (star) return done(withStar(type, star.inside));
  const inside = group?.inside ?? '';
  if (word !== 'type' && word !== 'class' && word !== 'procedure') readSelector(type, inside);
  else {
    const intrinsic = word === 'type' && !/^(?:type|class|procedure|byte)/i.test(inside) ? takeType(inside) : undefined;
    if (intrinsic?.rest === '') return done(intrinsic.type);
    type.name = inside;
  }
  return done(type);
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
    const [shape, coshape, star] = [takeGroup(rest), takeGroup(rest, '['), takeStar(rest)];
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
  const type = typeText === undefined ? undefined : takeType(typeText);
  if (typeText !== undefined && type?.rest !== '') return undefined;
  const attributes = attributeTexts.map(takeAttribute).flatMap((taken) => (taken?.rest === '' ? taken.attribute : []));
  const entities = entityTexts.flatMap((text) => readEntity(text) ?? []);
  const complete = attributes.length === attributeTexts.length && entities.length === entityTexts.length;
  return complete && entities.length > 0 ? { type: type?.type, attributes, entities } : undefined;
}

/** Reads a Fortran type declaration without the grammar, which lacks some of the older spellings. */
export function readDeclaration(text: string): DeclarationSyntax | undefined {
  const { type, rest } = takeType(text) ?? {};
  if (!type || rest === undefined) return undefined;
  const colons = indexOutside(rest, '::');
  const attributes = colons < 0 ? [] : listItems(rest.slice(0, colons));
  return assembleDeclaration(type.text, attributes, entityItems(rest.slice(colons < 0 ? 0 : colons + 2)));
}
