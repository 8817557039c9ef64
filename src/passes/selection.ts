import { didYouMean } from '../suggest.js';
import type { CommonBlock, DerivedType, Entity, Module, Root } from '../tree/nodes.js';
import { entitiesOf, variablesOf } from '../tree/parts.js';
import { genericName } from '../tree/written.js';
import type { Project } from './project.js';

export interface Selection {
  only: string[];
  skip: string[];
  skipTypes: string[];
  threadsafe: string[] | boolean;
}

type Choice = Entity | Module | CommonBlock;

function mentionedBy(entity: Entity): Entity[] {
  if (entity.node === 'Procedure') return variablesOf(entity);
  if (entity.node === 'Interface') return entity.specifics;
  if (entity.node === 'DerivedType') {
    const procedures = entity.bindings.flatMap(({ procedure, access }) => (access === 'public' && procedure) || []);
    return [
      ...(entity.parent ? [entity.parent] : []),
      ...entity.components.filter(({ access }) => access === 'public'),
      ...procedures,
    ];
  }
  return entity.type.base === 'derived'
    ? [entity.type.definition.template ?? entity.type.definition]
    : entity.type.base === 'procedure'
      ? [entity.type.interface]
      : [];
}

/** The types without which the entities could not be used, and the generics that construct them. */
export function neededBy(entities: Entity[], tree: Root): Set<Entity> {
  const constructors = new Map<DerivedType, Entity>();
  for (const { types, interfaces } of tree.modules) {
    const byName = new Map(types.map((type) => [type.name, type]));
    for (const generic of interfaces) {
      const type = byName.get(generic.name);
      if (type) constructors.set(type, generic);
    }
  }
  const reached = new Set(entities);
  const needed = new Set<Entity>();
  for (const entity of reached) {
    for (const other of mentionedBy(entity)) reached.add(other);
    if (entity.node !== 'DerivedType') continue;
    for (const part of [entity, constructors.get(entity) ?? entity]) {
      needed.add(part);
      reached.add(part);
    }
  }
  return needed;
}

function indexByName(tree: Root): Map<string, Choice[]> {
  const index = new Map<string, Choice[]>();
  const add = (name: string, choice: Choice): void => {
    if (!index.get(name)?.push(choice)) index.set(name, [choice]);
  };
  const { modules, procedures, commonBlocks, types = [] } = tree;
  for (const choice of [...modules, ...modules.flatMap(entitiesOf), ...types, ...procedures, ...commonBlocks])
    add(choice.name, choice);
  for (const { name, entity } of tree.modules.flatMap((module) => module.exports))
    if (name !== entity.name) add(name, entity);
  return index;
}

/** Applies `only`, `skip`, `--skip-types` and `--threadsafe`. */
export function applySelection(project: Project, { only, skip, skipTypes, threadsafe }: Selection): void {
  const { tree } = project;
  const index = indexByName(tree);
  const find = (names: string[], option: string, fits: (choice: Choice) => boolean = () => true): Choice[] =>
    names.flatMap((name) => {
      const found = index.get(genericName(name))?.filter(fits) ?? [];
      if (found.length > 0)
        return found.flatMap((choice): Choice[] =>
          choice.node === 'Module' ? [choice, ...entitiesOf(choice)] : [choice],
        );
      const candidates = [...index].flatMap(([known, choices]) => (choices.some(fits) ? known : []));
      project.error(`${option} names '${name}', which matches nothing`, undefined, didYouMean(name, candidates));
      return [];
    });
  const everything = [...index.values()].flat();

  if (only.length > 0) {
    const named = find(only, "'only'");
    // Naming a module keeps what it passes on, too.
    const kept = new Set([
      ...named,
      ...named.flatMap((choice) => (choice.node === 'Module' ? choice.exports.map(({ entity }) => entity) : [])),
    ]);
    const entities = [...kept].flatMap((choice) => {
      if (choice.node === 'CommonBlock') return choice.layouts.flatMap(({ members }) => members);
      return choice.node === 'Module' ? [] : [choice];
    });
    for (const needed of neededBy(entities, tree)) kept.add(needed);
    for (const module of tree.modules) if (entitiesOf(module).some((entity) => kept.has(entity))) kept.add(module);
    for (const name of only.map(genericName)) {
      for (const module of tree.modules) if (module.exports.some((entry) => entry.name === name)) kept.add(module);
    }
    for (const choice of everything) if (!kept.has(choice)) choice.skipped = true;
  }
  for (const choice of [
    ...find(skip, "'skip'"),
    ...find(skipTypes, '--skip-types', ({ node }) => node === 'DerivedType'),
  ]) {
    choice.skipped = true;
  }
  const safe =
    threadsafe === true
      ? everything
      : find(threadsafe || [], '--threadsafe', ({ node }) => /Procedure|Interface|Module/.test(node));
  for (const procedure of safe.flatMap((choice) =>
    choice.node === 'Interface' ? choice.specifics : choice.node === 'Procedure' ? [choice] : [],
  )) {
    procedure.rules.threadsafe = true;
  }
}
