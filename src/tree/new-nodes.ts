/** Nodes of which no more is known yet than a name and a place. */
import type { Location } from '../diagnostics.js';
import type { Procedure, Type, Variable } from './nodes.js';

export function named(
  declaredName: string,
  location: Location,
  doc = '',
): Pick<Variable, 'name' | 'declaredName' | 'doc' | 'location'> {
  return { name: declaredName.toLowerCase(), declaredName, doc, location };
}

export function newVariable(declaredName: string, location: Location): Variable {
  return {
    node: 'Variable',
    name: declaredName.toLowerCase(),
    declaredName,
    doc: '',
    location,
    type: { base: 'unknown' },
    dimensions: [],
    attributes: new Set(),
    access: 'public',
    rules: {},
  };
}

export function newArgument(declaredName: string, location: Location, type: Type): Variable {
  return { ...newVariable(declaredName, location), node: 'Argument', type };
}

export function newProcedure(declaredName: string, location: Location): Procedure {
  return {
    node: 'Procedure',
    ...named(declaredName, location),
    arguments: [],
    prefixes: new Set(),
    access: 'public',
    rules: {},
  };
}
