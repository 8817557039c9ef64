import type { DerivedType, Variable } from '../../tree/nodes.js';
import { variablesOf } from '../../tree/parts.js';
import { printDeclaration } from '../../tree/print.js';
import type { Project } from '../project.js';
import type { Resolver } from './resolver.js';

const definitionsIn = (variables: Variable[]): DerivedType[] =>
  variables.flatMap(({ type }) => (type.base === 'derived' ? type.definition : []));

/** To Fortran, equal definitions of a `sequence` or `bind(c)` type are one type, as where procedures include it. */
export function shareTypes(project: Project, resolver: Resolver): void {
  const definitions = project.scopes.flatMap((scope) => [...scope.types.values()]).filter(({ type }) => type.layout);
  const [inModules, local] = [
    definitions.filter(({ scope }) => scope.module),
    definitions.filter(({ scope }) => !scope.module),
  ];
  if (local.length === 0) return;
  const keyOf = ({ name, layout, components }: DerivedType): string =>
    [name, layout, ...components.map(printDeclaration)].join();
  const first = new Map([...inModules, ...local].toReversed().map(({ type }) => [keyOf(type), type]));
  for (const { type } of local) resolver.sameTypes.set(type, first.get(keyOf(type)) ?? type);
  for (const { type } of project.variables()) {
    if (type.base === 'derived') type.definition = resolver.sameTypes.get(type.definition) ?? type.definition;
  }
  const { tree } = project;
  const procedures = project.scopes.flatMap((scope) =>
    scope.host?.kind === 'procedure' && !scope.interfaceKind ? [] : scope.entryPoints,
  );
  const members = tree.commonBlocks.flatMap(({ layouts }) => layouts.flatMap((layout) => layout.members));
  const met = new Set(definitionsIn([...procedures.flatMap(variablesOf), ...members]));
  for (const { components } of met) for (const part of definitionsIn(components)) met.add(part);
  const types = local.map(({ type }) => type).filter((type) => met.has(type));
  if (types.length > 0) tree.types = types;
}
