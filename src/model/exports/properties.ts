/** Module variables, members of common blocks and components, as properties. Each is a pair of small calls. */
import { newArgument, newProcedure } from '../../tree/new-nodes.js';
import type { DerivedType, Variable } from '../../tree/nodes.js';
import { componentsOf, hasLengths, specificationsOf } from '../../tree/parts.js';
import { describeCall } from '../calls/call.js';
import { calledThrough, isDeferred } from '../calls/parameters.js';
import type { Context } from '../context.js';
import type { Path, Place } from '../data/call.js';
import type { Callable, Member, Property } from '../data/package.js';
import type { Field } from '../data/types.js';
import { scriptName } from '../names.js';
import { refuse } from '../refusal.js';
import { listsOf, simple, union } from '../values/api-types.js';

export interface PropertySpec {
  variable: Variable;
  /** How messages name it. */
  label: string;
  /** A variable is reached by `use`, and a component through an object. */
  owner: { path: Path } | { self: Variable };
  within?: Variable[];
}

const integer = ({ location }: Variable, name: string): Variable =>
  newArgument(name, location, { base: 'integer', kind: 4 });

/** One of a property's functions. That of a component is a class's accessor, unless it lies within a private type. */
function accessor(
  context: Context,
  spec: PropertySpec,
  kind: 'get' | 'set' | 'count',
  given: Variable[],
  result?: Variable,
): Callable {
  const { owner, label, variable, within = [] } = spec;
  const place: Place = { path: 'path' in owner ? owner.path : undefined, within, variable };
  const indices = within
    .filter(({ dimensions }) => dimensions.length > 0)
    .map((array, i): Variable => ({ ...integer(array, `index${i}`), intent: 'in' }));
  const asThis = 'self' in owner && within.length === 0 && kind !== 'count';
  const callable = describeCall(context, {
    name: `${kind}_${label}`,
    label,
    procedure: {
      ...newProcedure(variable.declaredName, variable.location),
      name: variable.name,
      arguments: [...indices, ...given],
      result,
    },
    self: 'self' in owner ? { variable: owner.self, asThis } : undefined,
    callee: { kind, place },
    turn: (within[0] ?? variable).attributes.has('parameter') ? 'any-time' : 'alone',
    isInternal: true,
  });
  return asThis ? callable : context.add(callable);
}

function describeSetter(context: Context, spec: PropertySpec): Pick<Property, 'setter' | 'accepts' | 'holds'> {
  const { variable } = spec;
  const { base } = variable.type;
  const deferred = isDeferred(variable);
  const points = variable.attributes.has('pointer') && ['derived', 'unlimited', 'procedure'].includes(base);
  const value: Variable = {
    ...variable,
    node: 'Variable',
    name: 'value',
    declaredName: 'value',
    intent: 'in',
    intentOrigin: points ? undefined : 'declared',
    attributes: new Set([
      ...(deferred ? (['optional'] as const) : []),
      ...(points && base !== 'procedure' ? (['target'] as const) : []),
    ]),
    rules: { required: true },
    retention: points || calledThrough(variable) ? 'replaced' : 'never',
  };
  const setter = accessor(context, spec, 'set', [value]);
  const field = setter.signature.parameters.at(-1) as Field;
  field.type = union(field.type, deferred && simple('null'));
  return { setter, accepts: field.type, holds: setter.specifics[0]?.takes.at(-1) };
}

function privateTypeOf(context: Context, { type, problem }: Variable): DerivedType | undefined {
  if (problem || type.base !== 'derived') return undefined;
  return context.paths.has(type.definition) || type.definition.problem || type.parameters ? undefined : type.definition;
}

/** No shim can declare a private type, so each of its public components is reached from what lies around it. */
function describeParts(context: Context, spec: PropertySpec, definition: DerivedType): Property {
  const { variable, owner, label } = spec;
  const isRecursive = spec.within?.some(({ type }) => type.base === 'derived' && type.definition === definition);
  if (isRecursive || variable.dimensions.length > 1 || variable.attributes.has('coarray'))
    refuse(`the type ${definition.name} is private`);
  const within = [...(spec.within ?? []), variable];
  const parts = componentsOf(definition).flatMap((part): Extract<Member, { is: 'property' }>[] => {
    const name = scriptName(part, context.options.naming);
    const describe = (): Property =>
      describeProperty(context, { owner, variable: part, label: `${label}.${name}`, within });
    const property = part.access === 'public' && context.attempt(`${label}.${name}`, part.location, describe);
    return property ? [{ is: 'property', name, property, doc: part.doc, location: part.location }] : [];
  });
  if (parts.length === 0) refuse(`the type ${definition.name} is private, and has no public components`);
  const count = accessor(context, spec, 'count', [], integer(variable, 'count'));
  const [isArray, mayBeNull] = [variable.dimensions.length > 0, isDeferred(variable)];
  const fields = parts.map(({ name, property }) => ({ name, type: property.type, accepts: property.accepts ?? null }));
  const type = union(
    listsOf({ form: 'record', fields }, variable.dimensions.length, true),
    mayBeNull && simple('null'),
  );
  const takesThis = 'self' in owner && !spec.within;
  const signature = { ...count.signature, parameters: takesThis ? [] : count.signature.parameters, returns: type };
  const getter: Callable = {
    ...count,
    name: `get_${label}`,
    body: { does: 'show-parts', count, parts, takesThis, isArray, mayBeNull },
    signature,
  };
  return { variable, type, getter: takesThis ? getter : context.add(getter) };
}

/** Whether a component's bounds or length are given by the length parameters of its object. */
function dependsOnLengths({ type }: Variable, component: Variable): boolean {
  const isVariable = specificationsOf(component).some(({ kind }) => kind !== 'integer');
  return type.base === 'derived' && hasLengths(type.definition) && isVariable;
}

/** Fortran tells its size when it is read. */
function withOwnSize(component: Variable): Variable {
  const { type, dimensions } = component;
  return {
    ...component,
    type: type.base === 'character' ? { ...type, length: 'assumed' } : type,
    dimensions: dimensions.map(() => ({ kind: 'assumed-shape' })),
  };
}

export function describeProperty(context: Context, spec: PropertySpec): Property {
  const { variable, within = [] } = spec;
  const { type, attributes } = variable;
  const hidden = privateTypeOf(context, variable);
  if (hidden) return describeParts(context, spec, hidden);
  if (variable.problem) refuse(variable.problem);
  if (attributes.has('coarray')) refuse('it is a coarray');
  if (type.base === 'procedure' && !attributes.has('pointer'))
    refuse('it is an external procedure that has no interface body');
  if (type.base === 'procedure' && within.length > 0) refuse('it is a procedure pointer in a private type');
  const kept = [...attributes].filter((each) => ['allocatable', 'pointer', 'contiguous'].includes(each));
  const isModuleVariable = 'path' in spec.owner && within.length === 0;
  const result: Variable = { ...variable, rules: {}, attributes: new Set(isModuleVariable ? [...kept, 'save'] : kept) };
  const isSized = 'self' in spec.owner && dependsOnLengths(spec.owner.self, variable);
  const getter = accessor(context, spec, 'get', [], isSized ? withOwnSize(result) : result);
  const isReadOnly =
    isSized ||
    (type.base === 'derived' && hasLengths(type.definition)) ||
    [...within, variable].some((each) => each.attributes.has('parameter') || each.attributes.has('protected'));
  return { variable, type: getter.signature.returns, getter, ...(!isReadOnly && describeSetter(context, spec)) };
}
