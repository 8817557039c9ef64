/** Spells the statements of a specification part, of a type's definition and of an interface block. */
import { wordsIn } from '../../tree/expression.js';
import { carried, spellAttribute, spellDeclaration, spellEntities, takeType } from './declaration.js';
import { byKeyword, each, type Spelling } from './spelling.js';
import { indexOutside, listItems, NAME, splitOutside, takeGroup, withoutPrefix } from './text.js';
import { asKeywords, NO_NAME, spell, spellNames } from './tokens.js';

const specification = (text: string): Spelling => ({ role: 'specification', text });

/** `keyword, attributes :: names`, from what follows the keyword, which may lack the colons. */
function withColons(keyword: string, rest: string): string {
  const colons = indexOutside(rest, '::');
  const head = colons < 0 ? (rest[0] === '(' ? rest.slice(0, rest.indexOf(')') + 1) : '') : rest.slice(0, colons);
  const names = spellNames(withoutPrefix(rest.slice(head.length), '::'));
  return `${keyword}${asKeywords(spell(head), /(?<=^|[^(]),\$\w+/g)}${names && '::'}${names}`;
}

/** `a, b /x/ c, // d` is `/$$/a,b/x/c/$$/d`. */
function namedLists(rest: string, keyword: string): Spelling {
  const parts = ['', ...splitOutside(rest, '/')];
  if (parts.length % 2 === 1) return specification(`${keyword} ${spell(rest)}/`);
  const lists = parts.map((part, i) =>
    i % 2 && part ? `/${spell(parts[i - 1] ?? '') || NO_NAME}/${spellEntities(part)}` : '',
  );
  return specification(keyword + lists.join(''));
}

function implicit(rest: string): Spelling {
  if (/^(?:none|undefined)/i.test(rest))
    return specification(`implicit none${/\(.*/.exec(rest)?.[0].replace('()', '') ?? ''}`);
  const rules = listItems(rest).map((item) => {
    const letters = Math.max(item.lastIndexOf('('), 0);
    const type = takeType(item.slice(0, letters));
    // No name that the compiler takes starts with `$` or `_`, though a rule may list them.
    return type?.rest === '' ? type.spelled + item.slice(letters).replace(/,[$_]/g, '') : spell(item);
  });
  return specification(`implicit ${rules}`);
}

/** Only the names matter, and the values can be long tables. */
function data(rest: string): Spelling {
  const names = splitOutside(rest, '/').flatMap((part, index) => (index % 2 ? [] : wordsIn(part)));
  return specification(`data ${[...new Set(names)].map(spell)}/0/`);
}

function generic(rest: string): Spelling {
  const [, access, name = '', specifics = ''] = /^(?:,(\w+))?::(.+)=>(.+)$/.exec(rest) ?? [];
  const block = `interface ${spellNames(name)};module procedure::${spell(specifics)};end interface`;
  return specification(access ? `${block};${access}::${spellNames(name)}` : block);
}

function attributeStatement(rest: string, keyword: string): Spelling {
  // `pointer (address, x)` declares a Cray pointer.
  if (keyword === 'pointer' && rest[0] === '(') {
    const addresses = listItems(rest).map((pair) => spell(NAME.exec(pair.slice(1))?.[0] ?? pair));
    return specification(`${carried('cray_pointer')}::${addresses}`);
  }
  const group = keyword === 'intent' ? takeGroup(rest) : undefined;
  const attribute = keyword === 'dimension' ? keyword : spellAttribute(keyword, group?.inside);
  return specification(`${attribute}::${spellEntities(group?.rest ?? rest)}`);
}

const inSpecification = byKeyword({
  ...each('allocatable, asynchronous, automatic, codimension, contiguous, dimension, external', attributeStatement),
  ...each('intent, intrinsic, optional, pointer, protected, static, target, value, volatile', attributeStatement),
  ...each('public, private, save, bind', (rest, keyword) => specification(withColons(keyword, rest))),
  ...each('common, namelist', namedLists),
  implicit,
  data,
  generic,
  use: (rest) => specification(asKeywords(withColons('use', rest), /,\$only:/i)),
  import: (rest) => specification(`import ${asKeywords(spell(withoutPrefix(rest, '::')), /^,\$\w+/)}`),
  parameter: (rest) => specification(`parameter(${spell(takeGroup(rest)?.inside ?? rest)})`),
  equivalence: (rest) => specification(`equivalence${spell(rest)}`),
  format: (rest) => (rest[0] === '(' ? specification('') : undefined),
  interface: (rest) => ({ role: 'opens', block: 'interface', text: `interface ${spellNames(rest)}` }),
  'abstract interface': () => ({ role: 'opens', block: 'interface', text: 'abstract interface' }),
  enum: (rest) => (rest[0] === ',' ? { role: 'opens', block: 'enum', text: 'enum,bind(c)' } : undefined),
  structure: () => ({ role: 'opens', block: 'structure', text: '' }),
  type: (rest) =>
    /^[a-z,:]/i.test(rest) ? { role: 'opens', block: 'type', text: withColons('type', rest) } : undefined,
});

function declaration(text: string): Spelling | undefined {
  const spelled = spellDeclaration(text);
  return spelled === undefined ? undefined : specification(spelled);
}

export function spellSpecification(text: string): Spelling | undefined {
  return inSpecification(text) ?? declaration(text);
}

const alone = (rest: string, keyword: string): Spelling | undefined => (rest ? undefined : specification(keyword));
const amongComponents = byKeyword(each('private, sequence', alone));

export function spellComponent(text: string): Spelling | undefined {
  return amongComponents(text) ?? declaration(text);
}

export const spellBinding = byKeyword({
  private: alone,
  ...each('procedure, generic, final', (rest, keyword) => specification(withColons(keyword, rest))),
});

export const spellEnumerator = byKeyword({
  enumerator: (rest) => specification(`enumerator::${spellEntities(rest)}`),
});

export const spellSpecifics = byKeyword(
  each('module procedure, procedure', (rest) => specification(withColons('module procedure', rest))),
);
