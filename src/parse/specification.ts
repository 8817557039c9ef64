import { fail } from '../diagnostics.js';
import { decode } from '../source/lines.js';
import { locate, type Statement } from '../source/statement.js';
import { didYouMean } from '../suggest.js';
import type { Access, Attribute, Intent } from '../tree/nodes.js';
import {
  type AttributeSyntax,
  assembleDeclaration,
  type DeclarationSyntax,
  type EntitySyntax,
  readEntity,
  takeType,
  withStar,
} from './declaration.js';
import { declarationDoc } from './doc.js';
import type { Declaration, Scope } from './scope.js';
import { genericName, indexOutside, isName, listItems, namesIn, splitOutside, syntaxError, takeGroup } from './text.js';

export const PLAIN_ATTRIBUTES = new Set<string>(
  'allocatable asynchronous contiguous optional parameter pointer protected save target value volatile'.split(' '),
);
export const OTHER_ATTRIBUTES =
  'dimension codimension intent external intrinsic public private bind pass nopass kind len automatic static'.split(
    ' ',
  );

export function applyAttribute(
  { name, inside }: AttributeSyntax,
  declaration: Declaration,
  statement: Statement,
): void {
  const { variable } = declaration;
  const { location } = statement;
  if (PLAIN_ATTRIBUTES.has(name)) variable.attributes.add(name as Attribute);
  else if (name === 'dimension' && inside !== undefined) declaration.shape = splitOutside(inside);
  else if (name === 'codimension') variable.attributes.add('coarray');
  else if (name === 'external' || name === 'intrinsic') declaration[name] = true;
  else if (name === 'public' || name === 'private') variable.access = name;
  else if (name === 'refused' && statement.directive)
    declaration.refusal = decode(inside?.replace(/^'|'$/g, '').replaceAll("''", "'") || 'its signature refuses it');
  else if (name === 'intent') {
    const [intent, known] = [inside?.toLowerCase() ?? '', ['in', 'out', 'inout']];
    if (!known.includes(intent)) fail(`there is no intent '${inside}'`, { location, hint: didYouMean(intent, known) });
    [variable.intent, variable.intentOrigin] = [intent as Intent, 'declared'];
  } else if (!OTHER_ATTRIBUTES.includes(name) && !statement.directive) {
    const hint = didYouMean(name, [...PLAIN_ATTRIBUTES, ...OTHER_ATTRIBUTES]);
    fail(`there is no attribute '${name}'`, { location, hint });
  }
}

/** The part of a declaration that Fortran and signatures share: type, shape, place and doc comment. */
export function applyEntity(
  syntax: DeclarationSyntax,
  entity: EntitySyntax,
  declaration: Declaration,
  statement: Statement,
): void {
  const { variable } = declaration;
  if (entity.shape) declaration.shape = entity.shape;
  if (entity.coarray) variable.attributes.add('coarray');
  if (!syntax.type) return;
  declaration.type = entity.star === undefined ? syntax.type : withStar(syntax.type, entity.star);
  const { location, comment } = locate(statement, variable.name);
  variable.location = location;
  variable.declaredType = syntax.type.text;
  variable.doc = declarationDoc(statement, comment) || variable.doc;
}

export function applyDeclaration(
  syntax: DeclarationSyntax,
  entity: EntitySyntax,
  declaration: Declaration,
  statement: Statement,
): void {
  if (syntax.type && declaration.type && !statement.directive) {
    const hint = `its type is already given at line ${declaration.variable.location.line}`;
    fail(`'${entity.name}' is declared twice`, { location: statement.location, hint });
  }
  for (const attribute of syntax.attributes) applyAttribute(attribute, declaration, statement);
  applyEntity(syntax, entity, declaration, statement);
  declaration.initializer = entity.initializer ?? declaration.initializer;
}

export function accessIn(attributes: AttributeSyntax[]): Access | undefined {
  return attributes.map(({ name }) => name).find((name) => name === 'public' || name === 'private');
}

export function declareAll(syntax: DeclarationSyntax, scope: Scope, statement: Statement): void {
  const access = accessIn(syntax.attributes);
  for (const entity of syntax.entities) {
    applyDeclaration(syntax, entity, scope.declare(entity.name, statement.location), statement);
    if (access) scope.access.set(entity.name.toLowerCase(), access);
  }
}

const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];

function readImplicit(rest: string, scope: Scope, statement: Statement): void {
  if (/^(?:none|undefined)/i.test(rest)) {
    if (!/^none\(external\)$/i.test(rest)) for (const letter of LETTERS) scope.implicit.set(letter, null);
    return;
  }
  for (const item of listItems(rest)) {
    const open = item.lastIndexOf('(');
    const typed = takeType(item.slice(0, open));
    if (typed?.rest !== '' || !item.endsWith(')')) syntaxError(statement, "cannot read this 'implicit' statement");
    for (const range of listItems(item.slice(open + 1, -1).toLowerCase())) {
      const [from = '', to = from] = range.split('-');
      for (const letter of LETTERS) if (letter >= from && letter <= to) scope.implicit.set(letter, typed.type);
    }
  }
}

/** The lists of `/a/ x, y /b/ z`, by name. One that comes before any name has an empty name. */
function namedLists(rest: string, statement: Statement): [name: string, items: string[]][] {
  const parts = ['', ...splitOutside(rest, '/')];
  if (parts.length % 2 === 1) syntaxError(statement, "a '/' is missing");
  const lists = parts.flatMap((part, i): [string, string[]][] =>
    i % 2 ? [[parts[i - 1] ?? '', listItems(part)]] : [],
  );
  return lists.filter(([, items]) => items.length > 0);
}

function readCommon(rest: string, scope: Scope, statement: Statement): void {
  const { location } = statement;
  for (const [name, items] of namedLists(rest, statement)) {
    if (name && !isName(name)) syntaxError(statement, `'${name}' cannot name a common block`);
    const declaredName = name || '_blnk_';
    const block = scope.commons.get(declaredName.toLowerCase()) ?? { declaredName, location, members: [] };
    // The blocks of a system header, such as MPI's, are not the user's to wrap.
    if (statement.pieces[0]?.line.reader !== 'parser') scope.commons.set(declaredName.toLowerCase(), block);
    for (const item of items) {
      const entity = readEntity(item) ?? syntaxError(statement, `cannot read '${item}' in this common block`);
      const declaration = scope.declare(entity.name, location);
      declaration.shape = entity.shape ?? declaration.shape;
      declaration.inCommon = true;
      block.members.push(declaration);
    }
  }
}

function readEquivalence(rest: string, scope: Scope, statement: Statement): void {
  for (const set of listItems(rest)) {
    const items = listItems(takeGroup(set)?.inside ?? syntaxError(statement, "cannot read this 'equivalence'"));
    for (const item of items) scope.declare(/^[\w$]*/.exec(item)?.[0] ?? '', statement.location);
    scope.equivalences.push(items);
  }
}

/** What `data` sets is saved, and so lives in static memory whatever its size. */
function readData(rest: string, scope: Scope): void {
  for (const [index, part] of splitOutside(rest, '/').entries()) {
    if (index % 2 === 1) continue;
    for (const name of namesIn(part)) {
      const variable = scope.declarations.get(name)?.variable;
      if (variable?.node === 'Variable' && !variable.attributes.has('parameter') && scope.kind === 'procedure') {
        variable.attributes.add('save');
      }
    }
  }
}

function readGeneric(rest: string, scope: Scope, statement: Statement): void {
  const [, access, written, list] = /^(?:,(public|private))?::(.+)=>(.+)$/i.exec(rest) ?? [];
  if (!written || !list) syntaxError(statement, "cannot read this 'generic' statement");
  const { generic, specifics } = scope.generic(written, statement.location);
  generic.doc ||= declarationDoc(statement, statement.pieces.at(-1)?.comment);
  specifics.push(...listItems(list.toLowerCase()));
  if (access) scope.access.set(generic.name, access.toLowerCase() as Access);
}

function readAttributeStatement(word: string, tail: string, scope: Scope, statement: Statement): void {
  const group = word === 'intent' || word === 'bind' ? takeGroup(tail) : undefined;
  const items = listItems((group?.rest ?? tail).replace(/^::/, ''));
  const blocks = items.filter((item) => item.startsWith('/'));
  if (word === 'bind')
    for (const block of blocks) scope.binds.set(block.slice(1, -1).toLowerCase(), group?.inside ?? '');
  if (word === 'save' && items.length === 0) scope.savesAll = true;
  // `pointer (address, x)` is a Cray pointer, whose address is as wide as C's.
  const cray = word === 'pointer' && tail.startsWith('(');
  for (const pair of cray ? items : []) {
    const declaration = scope.declare(/[\w$]+/.exec(pair)?.[0] ?? '', statement.location);
    declaration.type ??= takeType('integer*8')?.type;
  }
  if (cray || (blocks.length === items.length && (word === 'save' || word === 'bind'))) return;
  const attribute = group ? `${word}(${group.inside})` : word;
  const syntax = assembleDeclaration(
    undefined,
    [attribute],
    items.filter((item) => !item.startsWith('/')),
  );
  declareAll(syntax ?? syntaxError(statement, `cannot read this '${word}' statement`), scope, statement);
}

const KEYWORD = new RegExp(
  `^(implicit|generic|common|equivalence|namelist|data|import|format|sequence|${[...PLAIN_ATTRIBUTES, ...OTHER_ATTRIBUTES].join('|')})(.*)$`,
  'is',
);

/** Reads a specification statement that has no type, from its text without blanks. */
export function readSpecification(statement: Statement, scope: Scope): void {
  const [, keyword = '', rest = ''] = KEYWORD.exec(statement.text) ?? [];
  const word = keyword.toLowerCase();
  const list = rest.replace(/^::/, '');
  if (word === 'implicit') readImplicit(rest, scope, statement);
  else if (word === 'common') readCommon(rest, scope, statement);
  else if (word === 'equivalence') readEquivalence(rest, scope, statement);
  else if (word === 'generic') readGeneric(rest, scope, statement);
  else if (word === 'data') readData(rest, scope);
  else if (word === 'namelist') {
    for (const [name, items] of namedLists(rest.toLowerCase(), statement)) {
      scope.namelists.set(name, [...(scope.namelists.get(name) ?? []), ...items]);
    }
  } else if (word === 'import') {
    const names = listItems(list.toLowerCase().replace(/^,only:/, ''));
    scope.imports = scope.imports === 'all' || /^(,all)?$/i.test(list) ? 'all' : new Set([...scope.imports, ...names]);
  } else if (word === 'public' || word === 'private') {
    if (list === '') scope.defaultAccess = word;
    for (const item of listItems(list)) scope.access.set(genericName(item), word);
  } else if (word === 'parameter') {
    const items = listItems(takeGroup(rest)?.inside ?? list);
    const syntax = items.every((item) => indexOutside(item, '=') > 0) && assembleDeclaration(undefined, [word], items);
    declareAll(syntax || syntaxError(statement, "cannot read this 'parameter' statement"), scope, statement);
  } else if (word !== 'format' && word !== 'sequence') readAttributeStatement(word, rest, scope, statement);
}
