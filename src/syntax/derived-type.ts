import type { Node } from 'web-tree-sitter';
import { locate } from '../source/statement.js';
import { accessIn, applyDeclaration } from '../tree/declare.js';
import { asFortran } from '../tree/expression.js';
import { named, newVariable } from '../tree/new-nodes.js';
import type { Access, Binding } from '../tree/nodes.js';
import type { Scope, TypeDefinition } from '../tree/scope.js';
import { genericName, type WrittenAttribute, type WrittenDeclaration } from '../tree/written.js';
import { declarationDoc, headingDoc } from './docs/comments.js';
import type { Reading } from './reading.js';
import { asData, warnOfUnread } from './specification.js';
import { childOf } from './syntax-tree.js';

/** The name in `pass(name)`, empty for the first argument, and nothing under `nopass`. */
function passIn(attributes: WrittenAttribute[]): string | undefined {
  if (attributes.some(({ name }) => name === 'nopass')) return undefined;
  return attributes.find(({ name }) => name === 'pass')?.items[0]?.toLowerCase() ?? '';
}

function readHeading(heading: Node, scope: Scope, { tree }: Reading): TypeDefinition {
  const statement = tree.statementOf(heading);
  const name = tree.declaredName(childOf(heading, 'type_name'));
  const access = childOf(heading, 'access_specifier');
  if (access) scope.access.set(name.toLowerCase(), tree.firstWord(access) as Access);
  const parameters = childOf(heading, 'derived_type_parameter_list')?.namedChildren ?? [];
  return {
    type: {
      node: 'DerivedType',
      ...named(name, statement.location, headingDoc(statement, name)),
      access: 'public',
      abstract: childOf(heading, 'abstract_specifier') !== undefined,
      components: [],
      bindings: [],
      finalizers: [],
      ...(childOf(heading, 'language_binding') && { layout: 'bind(c)' }),
    },
    parent: tree.name(childOf(heading, 'base_type_specifier')?.firstNamedChild) || undefined,
    scope,
    parameters: parameters.map((parameter) => ({ name: tree.name(parameter), role: 'len' })),
    components: [],
    bindings: [],
    passes: new Map(),
    finalizers: [],
  };
}

function declareComponents(written: WrittenDeclaration, definition: TypeDefinition, access: Access): void {
  for (const entity of written.entities) {
    const parameter = definition.parameters.find(({ name }) => name === entity.name.toLowerCase());
    if (parameter) {
      if (written.attributes.some(({ name }) => name === 'kind')) parameter.role = 'kind';
      parameter.initializer = entity.initializer && asFortran(entity.initializer);
      continue;
    }
    const variable = { ...newVariable(entity.name, written.location), access };
    const declaration = { variable, scope: definition.scope };
    applyDeclaration(written, entity, declaration);
    definition.components.push(declaration);
    definition.type.components.push(variable);
    const pass = written.type?.base === 'procedure' ? passIn(written.attributes) : undefined;
    if (pass !== undefined) definition.passes.set(variable, pass);
  }
}

function declareBindings(
  node: Node,
  definition: TypeDefinition,
  access: Access,
  { tree, declarations }: Reading,
): void {
  const statement = tree.statementOf(node);
  const attributes = node.namedChildren
    .filter(({ type }) => type === 'procedure_attribute' || type === 'access_specifier')
    .map((child) => declarations.attribute(child));
  const { bindings } = definition.type;
  const newBinding = (written: string, name: string): Binding => {
    const { location, comment } = locate(statement, written.toLowerCase());
    return {
      node: 'Binding',
      ...named(name.includes('(') ? name : written, location, declarationDoc(statement, comment)),
      access: accessIn(attributes) ?? access,
      deferred: attributes.some((attribute) => attribute.name === 'deferred'),
    };
  };
  for (const declarator of node.childrenForFieldName('declarator')) {
    const [first, ...rest] = declarator.namedChildCount > 0 ? declarator.namedChildren : [declarator];
    const [written, targets] = [tree.declaredName(first), rest.map((target) => tree.name(target))];
    const name = genericName(written);
    // Several `generic` statements may add to one binding.
    const binding = bindings.find((known) => known.name === name) ?? newBinding(written, name);
    if (!bindings.includes(binding)) bindings.push(binding);
    if (node.type === 'generic_statement') binding.specifics = [...(binding.specifics ?? []), ...targets];
    else {
      const target = tree.name(childOf(node, 'procedure_interface')) || (targets[0] ?? name);
      definition.bindings.push({ binding, target, pass: passIn(attributes) });
    }
  }
}

export function readDerivedType(node: Node, scope: Scope, reading: Reading): void {
  const { tree, declarations } = reading;
  const [heading, ...parts] = node.namedChildren.flatMap((child) =>
    child.type === 'derived_type_procedures' ? child.namedChildren : child,
  );
  const definition = readHeading(heading as Node, scope, reading);
  const { type } = definition;
  if (type.name) scope.types.set(type.name, definition);
  // Of the components and then, anew after `contains`, of the bindings.
  let access: Access = 'public';
  for (const part of parts) {
    if (part.type === 'variable_declaration')
      declareComponents(asData(declarations.declaration(part)), definition, access);
    else if (part.type === 'contains_statement') access = 'public';
    else if (part.type === 'private_statement') access = 'private';
    else if (part.type === 'sequence_statement') type.layout = 'sequence';
    else if (part.type === 'final_statement')
      definition.finalizers.push(...part.namedChildren.map((name) => tree.name(name)));
    else if (part.type === 'include_statement') {
      const statement = tree.statementOf(part);
      warnOfUnread(statement, scope, 'so its type is not wrapped');
      type.problem ??= `the statement at ${statement.location.file}:${statement.location.line} is not understood`;
    } else declareBindings(part, definition, access, reading);
  }
}
