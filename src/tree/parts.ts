import type { Expression } from './expression.js';
import type { Entity, Module, Procedure, Variable } from './nodes.js';

export function entitiesOf(module: Module): Entity[] {
  return [...module.procedures, ...module.interfaces, ...module.types, ...module.variables];
}

export function variablesOf(procedure: Procedure): Variable[] {
  return [...procedure.arguments, ...(procedure.result ? [procedure.result] : []), ...(procedure.rules.extras ?? [])];
}

/** A variable's bounds, and its length if it is a string. */
export function specificationsOf({ dimensions, type }: Variable): Expression[] {
  const bounds = dimensions.flatMap((dimension) =>
    dimension.kind === 'assumed-rank' ? [] : [dimension.lower, dimension.kind === 'explicit' && dimension.upper],
  );
  return [...bounds, type.base === 'character' && type.length].filter((each) => typeof each === 'object');
}
