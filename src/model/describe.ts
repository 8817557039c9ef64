/** Decides all that a package holds. */
import type { Entity, Root } from '../tree/nodes.js';
import { entitiesOf } from '../tree/parts.js';
import { describeUnusedInterfaces } from './calls/callback.js';
import { declareClass, describeClass } from './classes/classes.js';
import { checkNamedRoutines } from './classes/constructors.js';
import { declareHandles } from './classes/handles.js';
import { declareLocalTypes, localTypeMembers } from './classes/local-types.js';
import { Context } from './context.js';
import type { Member, Model, Namespace } from './data/package.js';
import type { Held } from './data/steps.js';
import { addDirectCallbacks } from './exports/direct-callbacks.js';
import { layOut, type NamespaceMember, subjectOf } from './exports/layout.js';
import { moduleMembers, procedureMember } from './exports/modules.js';
import { procedureCallable } from './exports/procedures.js';
import { describePrograms } from './exports/programs.js';
import { commonMembers, variableProperty } from './exports/variables.js';
import { scriptName } from './names.js';
import type { ModelOptions } from './options.js';

/** An entity is reached through its own module where that exports it, and else through one that passes it on. */
function findPaths({ tree, paths }: Context): void {
  for (const ownOnly of [true, false]) {
    for (const module of tree.modules) {
      const own = new Set(entitiesOf(module));
      const generics = new Set(
        module.exports.filter(({ entity }) => entity.node === 'Interface').map(({ name }) => name),
      );
      for (const { name, entity } of module.exports) {
        const hidden = entity.node === 'Procedure' && generics.has(name);
        if (!paths.has(entity) && own.has(entity) === ownOnly && !hidden)
          paths.set(entity, { module: module.declaredName, name });
      }
    }
  }
}

function findClasses(context: Context, isWanted: (entity: Entity) => boolean): void {
  for (const [definition, path] of context.paths) {
    if (definition.node === 'DerivedType' && isWanted(definition) && !definition.problem && !definition.parameters)
      declareClass(context, definition, scriptName(definition, context.options.naming, path.name, true));
  }
}

function provideHelpers(context: Context): void {
  const describing = new Set<Entity>();
  context.helperFor = (entity) => {
    const path = context.paths.get(entity);
    if (!path || describing.has(entity)) return undefined;
    describing.add(entity);
    const helper =
      entity.node === 'Procedure'
        ? procedureCallable(context, entity)
        : variableProperty(context, entity, path)?.getter;
    describing.delete(entity);
    return helper;
  };
}

/** A callback may be given an object that the call around it was, and then gets that very object. */
function showObjectsToCallbacks({ calls, callbacks }: Model): void {
  if (!callbacks.some(({ send }) => send.some(({ op }) => op === 'lend-objects' || op === 'lend-any'))) return;
  const kinds: Record<string, Held> = { 'pass-object': 'object', 'pass-objects': 'objects', 'pass-any': 'any' };
  for (const { send, settle } of calls.filter(({ invoke }) => !['get', 'set', 'count'].includes(invoke.callee.kind))) {
    for (const step of send) {
      const held = kinds[step.op];
      if (held && 'hasValue' in step && step.hasValue)
        settle.unshift({ op: 'show-to-callbacks', parameter: step.parameter, held });
    }
  }
}

export function describePackage(tree: Root, options: ModelOptions): Model {
  const context = new Context(tree, options);
  const { model } = context;
  // A transform may have taken an entity out of its module's lists, and left it among the exports.
  const present = new Set(tree.modules.flatMap(entitiesOf));
  const isWanted = (entity: Entity): boolean => present.has(entity) && !entity.skipped;
  findPaths(context);
  findClasses(context, isWanted);
  declareLocalTypes(context);
  const outside = [...tree.procedures, ...tree.callbacks].filter(({ skipped }) => !skipped);
  declareHandles(context, [...[...context.paths.keys()].filter(isWanted), ...context.classes.keys(), ...outside]);
  checkNamedRoutines(context);
  provideHelpers(context);

  const wanted = <T extends { skipped?: boolean }>(all: T[]): T[] => all.filter(({ skipped }) => !skipped);
  const group = (unit: Root['modules' | 'commonBlocks'][number], namespace: Namespace): NamespaceMember => {
    const name = unit.name === '_blnk_' ? unit.name : scriptName(unit, options.naming);
    return { is: 'namespace', name, doc: unit.doc, location: unit.location, namespace };
  };
  const commons = wanted(tree.commonBlocks).map((block) =>
    group(block, { of: 'common', members: commonMembers(context, block) }),
  );
  const externals = wanted(tree.procedures).flatMap((procedure) => procedureMember(context, procedure));
  const modules = wanted(tree.modules).map((module) =>
    group(module, { of: 'module', members: moduleMembers(context, module, isWanted) }),
  );
  for (const each of context.classes.values()) describeClass(context, each);
  describeUnusedInterfaces(context);
  const groups = [...modules, ...commons.filter(({ namespace }) => namespace.members.length > 0)];
  externals.push(
    ...localTypeMembers(context, [...externals, ...groups, ...groups.flatMap(({ namespace }) => namespace.members)]),
  );
  const members = [...externals, ...groups.flatMap(({ namespace }) => namespace.members)];
  model.exports = layOut(context, externals, groups);
  model.programs = describePrograms(context);
  addDirectCallbacks(context);
  showObjectsToCallbacks(model);

  const count = (is: Member['is']): number => new Set(members.filter((member) => member.is === is).map(subjectOf)).size;
  model.wrapped = { procedures: count('function'), types: count('class'), variables: count('property') };
  return model;
}
