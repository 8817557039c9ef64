/** What each module exports. */
import type { Location } from '../diagnostics.js';
import type { Entity, Export, Interface, Module, Procedure, Variable } from '../tree/nodes.js';
import { addFunctions, type Callable, callableEntry, generic } from './callables.js';
import { planClass } from './classes.js';
import type { Context, WrappedType } from './context.js';
import { bindingForms } from './methods.js';
import type { PropertyPlan } from './model.js';
import { operatorIn, scriptName } from './names.js';
import { procedureCallable, specificForms } from './procedures.js';
import { propertyEntry } from './properties.js';
import type { ReferenceEntry } from './reference.js';
import { variableProperty } from './variables.js';

/** One name of a namespace or of the package. Two that share a `subject` are the same thing. */
export type Member = { name: string; entry: ReferenceEntry; subject: unknown; location: Location } & (
  | { kind: 'function'; callable: Callable }
  | { kind: 'class'; type: WrappedType }
  | { kind: 'variable'; variable: Variable; property: PropertyPlan }
);

function functionMember(
  name: string,
  callable: Callable | undefined,
  { doc, location }: Pick<Procedure, 'doc' | 'location'>,
): Member[] {
  return callable
    ? [
        {
          kind: 'function',
          name,
          callable,
          subject: callable,
          location,
          entry: callableEntry('function', name, callable, doc, location),
        },
      ]
    : [];
}

export function procedureMember(
  context: Context,
  procedure: Procedure,
  known: string = procedure.declaredName,
): Member[] {
  return functionMember(
    scriptName(procedure, context.options.naming, known),
    procedureCallable(context, procedure),
    procedure,
  );
}

export function variableMember(name: string, variable: Variable, property: PropertyPlan): Member {
  return {
    kind: 'variable',
    name,
    variable,
    property,
    subject: variable,
    location: variable.location,
    entry: propertyEntry({ ...property, name }, variable),
  };
}

/** Generics of one name are one function, and so are an operator's bindings to the module's types. */
function genericMember(
  context: Context,
  module: Module,
  known: string,
  generics: Interface[],
  types: WrappedType[],
): Member[] {
  const bindings = operatorIn(known)
    ? types.flatMap((type) =>
        type.definition.bindings
          .filter(({ name, access }) => name === known && access === 'public')
          .map((binding) => ({ type, binding })),
      )
    : [];
  const first = generics[0] ?? bindings[0]?.binding;
  if (!first) return [];
  const name = scriptName(first, context.options.naming, known);
  const path = { module: module.declaredName, name: known };
  const forms = [
    ...new Set([
      ...generics.flatMap((each) => specificForms(context, each.specifics, each, path, name)),
      ...bindings.flatMap(({ type, binding }) => bindingForms(context, type, binding, name, false)),
    ]),
  ];
  if (forms.length === 0) {
    if (generics.every(({ specifics }) => specifics.length === 0) && bindings.length === 0)
      context.notWrapped(first.name, first.problem ?? 'none of its procedures is among the sources', first.location);
    return [];
  }
  const callable = context.once(genericMember, `${name} ${forms.map(({ sync }) => sync.name).sort()}`, () => {
    const made = generic(context, context.identifierOf(first, name), name, first.doc, forms, false);
    addFunctions(context, made);
    return made;
  });
  return functionMember(name, callable, first);
}

function entityMembers(context: Context, module: Module, { name: known, entity }: Export): Member[] {
  const { naming } = context.options;
  if (entity.node === 'Procedure') return procedureMember(context, entity, known);
  if (entity.node === 'Interface') return [];
  if (entity.node === 'DerivedType') {
    const type = context.types.get(entity);
    if (!type) context.notWrapped(entity.name, entity.problem ?? 'it cannot be reached', entity.location);
    const name = scriptName(entity, naming, known, true);
    return type
      ? [
          {
            kind: 'class',
            name,
            type,
            subject: type,
            location: entity.location,
            entry: { ...planClass(context, type).entry, name },
          },
        ]
      : [];
  }
  const property = variableProperty(
    context,
    entity,
    context.paths.get(entity) ?? { module: module.declaredName, name: known },
  );
  return property ? [variableMember(scriptName(entity, naming, known), entity, property)] : [];
}

export function moduleMembers(context: Context, module: Module, isWanted: (entity: Entity) => boolean): Member[] {
  const exports = module.exports.filter(({ entity }) => isWanted(entity));
  const generics = new Map<string, Interface[]>();
  for (const { name, entity } of exports)
    if (entity.node === 'Interface') generics.set(name, [...(generics.get(name) ?? []), entity]);
  const types = exports.flatMap(({ entity }) =>
    entity.node === 'DerivedType' ? (context.types.get(entity) ?? []) : [],
  );
  const typeNames = new Set(
    exports.filter(({ entity }) => entity.node === 'DerivedType' && context.types.has(entity)).map(({ name }) => name),
  );
  const operators = types.flatMap(({ definition }) => definition.bindings.map(({ name }) => name).filter(operatorIn));
  const genericNames = [...new Set([...generics.keys(), ...operators])].filter((name) => !typeNames.has(name));
  return [
    // A generic hides a specific of its own name.
    ...exports
      .filter(({ name, entity }) => entity.node !== 'Procedure' || !generics.has(name))
      .flatMap((each) => entityMembers(context, module, each)),
    ...genericNames.flatMap((name) => genericMember(context, module, name, generics.get(name) ?? [], types)),
  ];
}
