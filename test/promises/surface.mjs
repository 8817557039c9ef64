// Lists what a program can depend on, one fact a line. A later version keeps the promise if it has every line.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import ts from 'typescript';

const require = createRequire(import.meta.url);

const OF_EVERY_FUNCTION = ['length', 'name', 'prototype', 'arguments', 'caller'];
const isPublic = (name) => !/^[$#]/.test(name) && name !== 'constructor';
const isClass = (value) => Object.getOwnPropertyDescriptor(value, 'prototype')?.writable === false;
const sorted = (lines) => [...new Set(lines)].sort();

/** Own and inherited properties, so that a member may move to a base class. */
function propertiesOf(object) {
  const found = new Map();
  const ends = [null, Object.prototype, Function.prototype, Error, Error.prototype];
  for (let holder = object; !ends.includes(holder); holder = Object.getPrototypeOf(holder)) {
    for (const key of [...Object.getOwnPropertyNames(holder), Symbol.dispose, Symbol.iterator]) {
      const descriptor = Object.getOwnPropertyDescriptor(holder, key);
      const name = typeof key === 'string' ? key : `[${key.description.replace(/^\w+\./, '')}]`;
      if (descriptor && isPublic(name) && !found.has(name)) found.set(name, descriptor);
    }
  }
  return [...found].filter(([name]) => typeof object !== 'function' || !OF_EVERY_FUNCTION.includes(name));
}

function factsOfMembers(path, object) {
  return propertiesOf(object).flatMap(([name, { value, set, writable }]) => [
    ...(typeof value === 'function' ? factsOfValue(`${path}.${name}`, value) : [`${path}.${name}`]),
    ...(set || (writable && typeof value !== 'function') ? [`${path}.${name} can be set`] : []),
  ]);
}

function factsOfValue(path, value) {
  if (typeof value === 'object' && value !== null) return factsOfMembers(path, value);
  if (typeof value !== 'function') return [`${path} is a ${typeof value}`];
  // A length of 0 may only mean a rest parameter, so it promises nothing.
  if (!isClass(value)) return [`${path} is a function`, ...(value.length > 0 ? [`${path} takes ${value.length}`] : [])];
  return [
    `${path} is a class`,
    ...factsOfMembers(path, value),
    ...factsOfMembers(`${path}.prototype`, value.prototype),
  ];
}

/** The exports of a module as it runs: their members, and how many arguments each function takes. */
function valuesOf(values) {
  return sorted(Object.entries(values).flatMap(([name, value]) => factsOfValue(name, value)));
}

function factsOfType(checker, name, type) {
  if (type.isUnion() && type.types.every((each) => each.isStringLiteral())) {
    return type.types.map(({ value }) => `type ${name} has '${value}'`);
  }
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) || checker.isArrayType(type)) return [];
  const isHidden = ({ name, valueDeclaration }) =>
    !isPublic(name) ||
    name.startsWith('__') ||
    (valueDeclaration &&
      ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.NonPublicAccessibilityModifier);
  return checker.getPropertiesOfType(type).flatMap((member) => (isHidden(member) ? [] : `type ${name}.${member.name}`));
}

/** The names that a file of declarations exports, and the members of those that are types. */
function declarationsOf(file, values) {
  const options = {
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ESNext,
    lib: ['lib.es2023.d.ts'],
    types: [],
  };
  const program = ts.createProgram([file], { ...options, strict: true });
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  const facts = exported.flatMap((symbol) => {
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    const { name } = symbol;
    return [
      ...(target.flags & ts.SymbolFlags.Value && name in values ? [`${name} is declared`] : []),
      ...(target.flags & ts.SymbolFlags.Type
        ? [`type ${name}`, ...factsOfType(checker, name, checker.getDeclaredTypeOfSymbol(target))]
        : []),
    ];
  });
  return sorted(facts);
}

export function surfaceOf(folder) {
  const values = require(join(folder, 'index.js'));
  return [...valuesOf(values), ...declarationsOf(join(folder, 'index.d.ts'), values)];
}

/** Each node of a tree as plain data, in which other nodes stand as their names. */
export function nodesOf(fbind, tree) {
  const nodes = [...fbind.walk(tree)];
  const known = new Set(nodes);
  return nodes.map((node) => {
    const plain = (key, value) => {
      if (key !== '' && known.has(value)) return `${value.node} ${value.name}`;
      if (key === 'file') return value.replace(/^.*[/\\]/, '');
      if (value instanceof Map) return Object.fromEntries(value);
      if (value instanceof Set) return [...value];
      return typeof value === 'bigint' ? `${value}n` : value;
    };
    return JSON.parse(JSON.stringify(node, plain));
  });
}
