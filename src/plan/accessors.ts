/** The small routines behind a property, and how they reach its variable. */
import { newArgument } from '../tree/new-nodes.js';
import type { Component, Procedure, Variable } from '../tree/nodes.js';
import { isThere } from './call.js';
import type { Callee, Invocation } from './callees.js';
import type { Context, Path } from './context.js';
import type { WrapperSpec } from './wrapper.js';

export interface PropertySpec {
  variable: Component;
  name: string;
  /** How messages name it, and the stem of the names of its functions. */
  label: string;
  /** A variable is reached by `use`, and a component through an object. */
  owner: { path: Path } | { self: Variable };
  /** The objects of private types that it lies in, from the outermost. Its functions take an index for each array. */
  within?: Variable[];
}

/** A procedure that exists only to be planned. */
export function syntheticProcedure(
  like: Pick<Variable, 'name' | 'declaredName' | 'location'>,
  all: Variable[],
  result?: Variable,
): Procedure {
  const { name, declaredName, location } = like;
  return {
    node: 'Procedure',
    name,
    declaredName,
    location,
    doc: '',
    arguments: all,
    result,
    prefixes: new Set(),
    access: 'public',
    rules: {},
  };
}

function indicesOf({ within = [] }: PropertySpec): Variable[] {
  return within
    .filter(({ dimensions }) => dimensions.length > 0)
    .map((array, i) => ({ ...integerLike(array, `index${i}`), intent: 'in' }));
}

export function integerLike({ location }: Variable, name: string): Variable {
  return newArgument(name, location, { base: 'integer', kind: 4 });
}

export function designator(
  { owner, variable, within = [] }: PropertySpec,
  { call, self, actuals }: Invocation,
): string {
  const chain = [...within, variable];
  const indices = actuals.map(({ value }) => value);
  const gone = "call fbind_refuse('the object that it is part of is gone'//c_null_char)";
  let text = 'path' in owner ? call.context.use(call.piece, owner.path) : `${self}%${chain[0]?.declaredName}`;
  for (const [i, outer] of within.entries()) {
    const there = isThere(outer, text);
    if (there) call.fortran.before.push(`if (.not. ${there}) ${gone}`);
    if (outer.dimensions.length > 0) {
      const index = indices.shift();
      call.fortran.before.push(`if (${index} >= size(${text})) ${gone}`);
      text = `${text}(lbound(${text}, 1) + ${index})`;
    }
    text = `${text}%${chain[i + 1]?.declaredName}`;
  }
  return text;
}

export function isReadOnly({ variable, within = [] }: PropertySpec): boolean {
  return [...within, variable].some(({ attributes }) => attributes.has('parameter') || attributes.has('protected'));
}

/** One of a property's functions. That of a component is a class's accessor, unless it is `free`. */
export function accessor(
  context: Context,
  spec: PropertySpec,
  suffix: string,
  { arguments: given, ...procedure }: Procedure,
  invoke: Callee['invoke'],
  free: boolean = spec.within !== undefined,
): WrapperSpec {
  const { owner, label, variable, within = [] } = spec;
  const self = 'self' in owner ? { variable: owner.self, asThis: !free } : undefined;
  return {
    identifier: self?.asThis ? spec.name : context.scriptNames.claim(`${label.replaceAll('.', '$')}$${suffix}`),
    label,
    procedure: { ...procedure, arguments: [...indicesOf(spec), ...given] },
    self,
    callee: { isBound: true, invoke },
    access: { readOnly: isReadOnly(spec) },
    turn: (within[0] ?? variable).attributes.has('parameter') ? 'FBIND_ANY_TIME' : 'FBIND_ALONE',
  };
}
