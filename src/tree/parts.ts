import type { Expression } from './expression.js';
import type { Component, DerivedType, Entity, Module, Procedure, Type, Variable } from './nodes.js';
import { printExpression } from './print.js';

export function entitiesOf(module: Module): Entity[] {
  return [...module.procedures, ...module.interfaces, ...module.types, ...module.variables];
}

export function variablesOf(procedure: Procedure): Variable[] {
  return [...procedure.arguments, ...(procedure.result ? [procedure.result] : []), ...(procedure.rules.extras ?? [])];
}

/** A variable's bounds, and its length if it is a string. */
export function specificationsOf({ dimensions, type }: Variable): Expression[] {
  if (dimensions.length === 0 && type.base !== 'character') return [];
  const bounds = dimensions.flatMap((dimension) =>
    dimension.kind === 'assumed-rank' ? [] : [dimension.lower, dimension.kind === 'explicit' && dimension.upper],
  );
  return [...bounds, type.base === 'character' && type.length].filter((each) => typeof each === 'object');
}

/** To f2py, a `character` with no length that goes to C is a `char`, where `character*1` is a string. */
export function isCCharacter({ declaredType, dimensions, rules, type }: Variable): boolean {
  const isOne = type.base === 'character' && typeof type.length === 'object' && printExpression(type.length) === '1';
  return isOne && rules.c === true && dimensions.length === 0 && declaredType?.toLowerCase() === 'character';
}

/** A type and its ancestors, from the nearest. */
export function lineageOf(definition: DerivedType): DerivedType[] {
  return definition.parent ? [definition, ...lineageOf(definition.parent)] : [definition];
}

/** Whether `class` of it is known to be legal, and to work: with gfortran, that of a parameterised type does not. */
export function canBePolymorphic({ layout, parameters, compiledModule, extensible }: DerivedType): boolean {
  return compiledModule ? extensible === true : !layout && !parameters;
}

/** A kind parameter that gives a size counts as a length: gfortran keeps such a component on the heap too. */
export function hasLengths({ parameters = [], parent }: DerivedType): boolean {
  return parameters.some(({ role, givesSize }) => role === 'len' || givesSize) || (!!parent && hasLengths(parent));
}

/** The procedures that a binding of some types may stand for, with the passed-object argument of each. */
export function boundProcedures(types: DerivedType[], name: string): { procedure: Procedure; pass?: string }[] {
  const bindings = types.flatMap((type) => type.bindings);
  const names = [name, ...bindings.flatMap((binding) => (binding.name === name && binding.specifics) || [])];
  return bindings.flatMap(({ name: own, procedure, pass }) =>
    procedure && names.includes(own) ? { procedure, pass } : [],
  );
}

/** With those that it inherits, which come first. */
export function componentsOf({ parent, components }: DerivedType): Component[] {
  return [...(parent ? componentsOf(parent) : []), ...components];
}

/** Whether the type, its parent or the type of a component, at any depth, passes the test. */
export function hasPart(
  type: DerivedType,
  test: (part: DerivedType) => boolean,
  seen = new Set<DerivedType>(),
): boolean {
  const parts = type.components.flatMap((each) => (each.type.base === 'derived' ? each.type.definition : []));
  const unseen = [...parts, ...(type.parent ? [type.parent] : [])].filter((each) => !seen.has(each) && seen.add(each));
  return test(type) || unseen.some((each) => hasPart(each, test, seen));
}

/** The bytes of one value, going by its kind. */
export function widthOf(type: Type): number | undefined {
  return 'kind' in type ? type.kind * (type.base === 'complex' ? 2 : 1) : undefined;
}
