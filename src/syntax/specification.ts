/** Enters the statements of a specification part into their scope. */
import type { Node } from 'web-tree-sitter';
import { decode } from '../source/lines.js';
import { spellingHint } from '../source/respell/mistakes.js';
import { indexOutside, listItems, NAME } from '../source/respell/text.js';
import type { SourceStatement } from '../source/statement.js';
import { accessIn, applyDeclaration } from '../tree/declare.js';
import { wordsIn } from '../tree/expression.js';
import type { Access } from '../tree/nodes.js';
import type { Declaration, Scope } from '../tree/scope.js';
import { genericName, type WrittenDeclaration, type WrittenType } from '../tree/written.js';
import type { Reading } from './reading.js';
import { childOf } from './syntax-tree.js';

type Reader = (node: Node, scope: Scope, reading: Reading) => void;

const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];

/** f2py writes `optional` and `intent` on any data that has a value. */
export function asData(written: WrittenDeclaration): WrittenDeclaration {
  if (!written.inSignature) return written;
  return { ...written, attributes: written.attributes.filter(({ name }) => name !== 'optional' && name !== 'intent') };
}

function declareAll(written: WrittenDeclaration, scope: Scope): void {
  const access = accessIn(written.attributes);
  for (const entity of written.entities) {
    applyDeclaration(written, entity, scope.declare(entity.name, written.location));
    if (access) scope.access.set(entity.name.toLowerCase(), access);
  }
}

const declaration: Reader = (node, scope, { declarations }) => {
  const written = declarations.declaration(node);
  if (written.inSignature && scope.kind === 'procedure') scope.directives.push(written);
  else declareAll(asData(written), scope);
};

const parameters: Reader = (node, scope, { tree, declarations }) => {
  const entities = node.namedChildren.map((child) => declarations.entity(child));
  const attributes = [{ name: 'parameter', items: [] }];
  declareAll({ location: tree.statementOf(node).location, inSignature: false, attributes, entities }, scope);
};

const use: Reader = (node, scope, { tree }) => {
  const [module, ...rest] = node.namedChildren;
  const list = childOf(node, 'included_items');
  const name = (part: Node | undefined): string => genericName(tree.declaredName(part));
  const { location, directive } = tree.statementOf(node);
  scope.uses.push({
    module: tree.name(module),
    location,
    only: list !== undefined && !directive,
    ...(tree.text(node).startsWith('use,intrinsic') && { intrinsic: true }),
    renames: (list?.namedChildren ?? rest).map((item) => {
      const [local, remote] = item.type === 'use_alias' ? item.namedChildren : [item, item];
      return { local: name(local), remote: name(remote) };
    }),
  });
};

const implicit: Reader = (node, scope, { tree, declarations }) => {
  let type: WrittenType | null = null;
  for (const child of node.namedChildren) {
    if (child.type !== 'none' && child.type !== 'implicit_range') type = declarations.type(child);
    else if (!tree.text(node).toLowerCase().endsWith('none(external)')) {
      const [from = '', to = from] = child.type === 'none' ? ['a', 'z'] : tree.text(child).toLowerCase().split('-');
      for (const letter of LETTERS) if (letter >= from && letter <= to) scope.implicit.set(letter, type);
    }
  }
};

const common: Reader = (node, scope, { tree, declarations }) => {
  const { location, pieces } = tree.statementOf(node);
  for (const group of node.namedChildren) {
    const [name, ...members] = group.namedChildren;
    const declaredName = tree.declaredName(name) || '_blnk_';
    const block = scope.commons.get(declaredName.toLowerCase()) ?? { declaredName, location, members: [] };
    // The blocks of a system header, such as MPI's, are not the user's to wrap.
    if (pieces[0]?.line.reader !== 'parser') scope.commons.set(declaredName.toLowerCase(), block);
    for (const entity of members.map((member) => declarations.entity(member))) {
      const member = scope.declare(entity.name, location);
      member.shape = entity.shape ?? member.shape;
      member.inCommon = true;
      block.members.push(member);
    }
  }
};

const namelist: Reader = (node, scope, { tree }) => {
  for (const group of node.namedChildren) {
    const [name = '', ...members] = group.namedChildren.map((child) => tree.name(child));
    scope.namelists.set(name, [...(scope.namelists.get(name) ?? []), ...members]);
  }
};

const equivalence: Reader = (node, scope, { tree, expressions }) => {
  for (const { namedChildren: items } of node.namedChildren) {
    for (const item of items) scope.declare(tree.declaredName(item), tree.statementOf(node).location);
    scope.equivalences.push(expressions.all(items));
  }
};

/** What `data` sets is saved, and so lives in static memory whatever its size. */
const data: Reader = (node, scope, { tree }) => {
  const objects =
    scope.unit.kind === 'procedure' ? node.namedChildren.flatMap((set) => set.namedChildren.slice(0, -1)) : [];
  for (const name of objects.map((object) => tree.name(object))) {
    const variable = scope.declarations.get(name)?.variable;
    if (variable?.node === 'Variable' && !variable.attributes.has('parameter')) variable.attributes.add('save');
  }
};

const save: Reader = (node, scope, { tree }) => {
  scope.savesAll ||= node.namedChildren.length === 0;
  for (const child of node.namedChildren.filter(({ type }) => type === 'identifier'))
    scope.declare(tree.declaredName(child), tree.statementOf(node).location).variable.attributes.add('save');
};

const bind: Reader = (node, scope, { tree, declarations }) => {
  const [binding, ...items] = node.namedChildren;
  for (const item of items) {
    if (item.type === 'common_block') scope.binds.set(tree.name(item), declarations.bindingName(binding as Node));
    else scope.declare(tree.declaredName(item), tree.statementOf(node).location).isBound = true;
  }
};

const access: Reader = (node, scope, { tree }) => {
  const word = tree.firstWord(node) as Access;
  if (node.namedChildren.length === 0) scope.defaultAccess = word;
  for (const item of node.namedChildren) scope.access.set(genericName(tree.declaredName(item)), word);
};

const imports: Reader = (node, scope, { tree }) => {
  const names = node.namedChildren.map((child) => tree.name(child));
  const takesAll = names.length === 0 && !tree.text(node).endsWith('none');
  scope.imports = scope.imports === 'all' || takesAll ? 'all' : new Set([...scope.imports, ...names]);
};

const enumeration: Reader = (node, scope, { declarations }) => {
  let previous: Declaration | undefined;
  for (const item of node.namedChildren.slice(1, -1).flatMap(({ namedChildren }) => namedChildren)) {
    const { name, location, doc, initializer } = declarations.entity(item);
    previous = Object.assign(scope.declare(name, location), { initializer, enumerator: { previous } });
    previous.variable.attributes.add('parameter');
    previous.variable.doc = doc;
  }
};

/** By the grammar's names for the statements. */
export const SPECIFICATIONS = new Map<string, Reader>([
  ['variable_declaration', declaration],
  ['variable_modification', declaration],
  ['parameter_statement', parameters],
  ['use_statement', use],
  ['implicit_statement', implicit],
  ['common_statement', common],
  ['namelist_statement', namelist],
  ['equivalence_statement', equivalence],
  ['data_statement', data],
  ['save_statement', save],
  ['bind_statement', bind],
  ['public_statement', access],
  ['private_statement', access],
  ['import_statement', imports],
  ['enum', enumeration],
]);

/** The statement's lines as the user wrote them, whose blanks tell keywords from names. */
export function writtenText({ pieces }: SourceStatement): string {
  const code = pieces.map(({ line, comment, start = 0 }) =>
    line.text.slice(start, comment === undefined ? undefined : -comment.length - 1),
  );
  return decode(code.map((text) => text.trim()).join(' '));
}

export function warnOfUnread(statement: SourceStatement, scope: Scope, cost: string): void {
  const message = `this statement is not understood, ${cost}`;
  scope.warnings.push({ severity: 'warning', message, location: statement.location, hint: spellingHint(statement) });
}

/** A specification that cannot be read may say anything of the names in it. */
export function refuseNamesIn(statement: SourceStatement, scope: Scope): void {
  const { text, location } = statement;
  warnOfUnread(statement, scope, 'so what it declares is not wrapped');
  if (text.toLowerCase().startsWith('implicit')) for (const letter of LETTERS) scope.implicit.set(letter, null);
  const colons = indexOutside(text, '::');
  const declared =
    colons < 0
      ? wordsIn(writtenText(statement)).flatMap((name) => scope.declarations.get(name) ?? [])
      : listItems(text.slice(colons + 2)).flatMap(
          (item) => NAME.exec(item)?.map((name) => scope.declare(name, location)) ?? [],
        );
  for (const each of declared) each.refusal ??= `the statement at ${location.file}:${location.line} is not understood`;
}
