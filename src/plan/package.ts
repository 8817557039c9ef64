/** Decides all that a package holds. */
import type { Entity, Root } from '../tree/nodes.js';
import { entitiesOf } from '../tree/parts.js';
import { planCaller } from './callers.js';
import { isPlain } from './classes.js';
import { checkNamedRoutines } from './constructors.js';
import { Context } from './context.js';
import { type Group, layOut } from './exports.js';
import { type Member, moduleMembers, procedureMember, variableMember } from './members.js';
import type { Plan } from './model.js';
import { scriptName } from './names.js';
import type { PlanOptions } from './options.js';
import { planDirectCallbacks, procedureCallable } from './procedures.js';
import { commonProperties, variableProperty } from './variables.js';

export type { Plan } from './model.js';

/** An entity is reached through its own module where that exports it, and else through one that passes it on. */
function findPaths(context: Context): void {
  for (const ownOnly of [true, false]) {
    for (const module of context.tree.modules) {
      const own = new Set(entitiesOf(module));
      const generics = new Set(
        module.exports.filter(({ entity }) => entity.node === 'Interface').map(({ name }) => name),
      );
      for (const { name, entity } of module.exports) {
        const hidden = entity.node === 'Procedure' && generics.has(name);
        if (!context.paths.has(entity) && own.has(entity) === ownOnly && !hidden)
          context.paths.set(entity, { module: module.declaredName, name });
      }
    }
  }
}

function findTypes(context: Context, isWanted: (entity: Entity) => boolean): void {
  for (const [definition, path] of context.paths) {
    if (definition.node !== 'DerivedType' || !isWanted(definition) || definition.problem || definition.parameters)
      continue;
    const name = scriptName(definition, context.options.naming, path.name, true);
    const identifier = context.identifierOf(definition, name);
    context.types.set(definition, {
      definition,
      name,
      identifier,
      kind: context.types.size,
      plain: isPlain(definition),
    });
  }
  context.native.hasObjects = context.types.size > 0;
}

function count(members: Member[], kind: Member['kind']): number {
  return new Set(members.filter((member) => member.kind === kind).map(({ subject }) => subject)).size;
}

export function planPackage(tree: Root, options: PlanOptions): Plan {
  const context = new Context(tree, options);
  // A transform may have taken an entity out of its module's lists, and left it among the exports.
  const present = new Set(tree.modules.flatMap(entitiesOf));
  const isWanted = (entity: Entity): boolean => present.has(entity) && !entity.skipped;
  findPaths(context);
  findTypes(context, isWanted);
  checkNamedRoutines(context);
  context.callerOf = (definition) => planCaller(context, definition);
  const planning = new Set<Entity>();
  context.helperFor = (entity) => {
    const path = context.paths.get(entity);
    if (!path || planning.has(entity)) return undefined;
    planning.add(entity);
    const name =
      entity.node === 'Procedure'
        ? procedureCallable(context, entity)?.sync.name
        : variableProperty(context, entity, path)?.getter.name;
    planning.delete(entity);
    return name;
  };

  const commons = tree.commonBlocks
    .filter(({ skipped }) => !skipped)
    .map(
      (block): Group => ({
        kind: 'common',
        name: block.name === '_blnk_' ? block.name : scriptName(block, options.naming),
        doc: block.doc,
        location: block.location,
        members: commonProperties(context, block).map(({ variable, property }) =>
          variableMember(property.name, variable, property),
        ),
      }),
    );
  const externals = tree.procedures
    .filter(({ skipped }) => !skipped)
    .flatMap((procedure) => procedureMember(context, procedure));
  const modules = tree.modules
    .filter(({ skipped }) => !skipped)
    .map(
      (module): Group => ({
        kind: 'module',
        name: scriptName(module, options.naming),
        doc: module.doc,
        location: module.location,
        members: moduleMembers(context, module, isWanted),
      }),
    );
  const groups = [...modules, ...commons.filter(({ members }) => members.length > 0)];
  const reference = layOut(context, externals, groups);
  planDirectCallbacks(context);

  const members = [...externals, ...groups.flatMap((group) => group.members)];
  const wrapped = {
    procedures: count(members, 'function'),
    types: count(members, 'class'),
    variables: count(members, 'variable'),
  };
  return {
    options,
    script: context.script,
    native: context.native,
    reference,
    diagnostics: context.diagnostics,
    wrapped,
  };
}
