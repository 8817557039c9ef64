/** What each module exports. */
import type { Entity, Export, Interface, Module, Procedure } from '../../tree/nodes.js';
import { describeClass } from '../classes/classes.js';
import { bindingSpecifics } from '../classes/methods.js';
import type { Context } from '../context.js';
import type { Callable, Class, Member } from '../data/package.js';
import { operatorIn, scriptName } from '../names.js';
import { describeGeneric } from './generics.js';
import { procedureCallable, specificsOf } from './procedures.js';
import { propertyMember, variableProperty } from './variables.js';

export function functionMember(
  name: string,
  callable: Callable,
  { doc, location }: Pick<Procedure, 'doc' | 'location'>,
): Member {
  return { is: 'function', name, callable, hasAsync: true, doc, location };
}

export function procedureMember(
  context: Context,
  procedure: Procedure,
  known: string = procedure.declaredName,
): Member[] {
  const callable = procedureCallable(context, procedure);
  return callable ? [functionMember(scriptName(procedure, context.options.naming, known), callable, procedure)] : [];
}

/** Generics of one name are one function, and so are an operator's bindings to the module's types. */
function genericMember(
  context: Context,
  module: Module,
  known: string,
  generics: Interface[],
  classes: Class[],
): Member[] {
  const bindings = (operatorIn(known) ? classes : []).flatMap((of) =>
    of.definition.bindings
      .filter(({ name, access }) => name === known && access === 'public')
      .map((binding) => ({ of, binding })),
  );
  const first = generics[0] ?? bindings[0]?.binding;
  if (!first) return [];
  const name = scriptName(first, context.options.naming, known);
  const path = { module: module.declaredName, name: known };
  const specifics = [
    ...new Set([
      ...generics.flatMap((each) => specificsOf(context, each.specifics, each, path, name)),
      ...bindings.flatMap(({ of, binding }) => bindingSpecifics(context, of, binding, name, 'operands')),
    ]),
  ];
  if (specifics.length === 0) {
    if (generics.every((each) => each.specifics.length === 0) && bindings.length === 0)
      context.notWrapped(first.name, first.problem ?? 'none of its procedures is among the sources', first.location);
    return [];
  }
  // A module that passes a generic on exports the same function.
  const earlier = context.once(genericMember, name, (): Callable[] => []);
  const isSame = (other: Callable): boolean =>
    new Set([...other.specifics, ...specifics]).size === specifics.length &&
    other.specifics.length === specifics.length;
  const callable =
    earlier.find(isSame) ?? context.add(describeGeneric(context, { ...first, name, label: name }, specifics, false));
  if (!earlier.includes(callable)) earlier.push(callable);
  return [functionMember(name, callable, first)];
}

function entityMembers(context: Context, module: Module, { name: known, entity }: Export): Member[] {
  const { naming } = context.options;
  if (entity.node === 'Procedure') return procedureMember(context, entity, known);
  if (entity.node === 'Interface') return [];
  if (entity.node === 'DerivedType') {
    const { doc, location } = entity;
    const of = context.classes.get(entity);
    if (of) describeClass(context, of);
    else if (![...context.classes.keys()].some(({ template }) => template === entity))
      context.notWrapped(
        entity.name,
        entity.problem ?? 'it is parameterised, and nothing public is of that type',
        location,
      );
    return of ? [{ is: 'class', name: scriptName(entity, naming, known, true), class: of, doc, location }] : [];
  }
  const property = variableProperty(
    context,
    entity,
    context.paths.get(entity) ?? { module: module.declaredName, name: known },
  );
  return property ? [propertyMember(scriptName(entity, naming, known), property)] : [];
}

export function moduleMembers(context: Context, module: Module, isWanted: (entity: Entity) => boolean): Member[] {
  const exports = module.exports.filter(({ entity }) => isWanted(entity));
  const generics = new Map<string, Interface[]>();
  const classes = new Map<string, Class>();
  for (const { name, entity } of exports) {
    if (entity.node === 'Interface') generics.set(name, [...(generics.get(name) ?? []), entity]);
    if (entity.node === 'DerivedType' && context.classes.has(entity)) classes.set(name, context.classOf(entity));
  }
  const operators = [...classes.values()].flatMap(({ definition }) =>
    definition.bindings.map(({ name }) => name).filter(operatorIn),
  );
  const genericNames = [...new Set([...generics.keys(), ...operators])].filter((name) => !classes.has(name));
  // A generic hides a specific of its own name.
  const others = exports.filter(({ name, entity }) => entity.node !== 'Procedure' || !generics.has(name));
  return [
    ...others.flatMap((each) => entityMembers(context, module, each)),
    ...genericNames.flatMap((name) =>
      genericMember(context, module, name, generics.get(name) ?? [], [...classes.values()]),
    ),
  ];
}
