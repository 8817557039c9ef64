/** Finds what a signature file has to hold: all that is wrapped, and all that describing it takes. */
import { subexpressions } from '../../tree/expression.js';
import type {
  CommonBlock,
  CommonLayout,
  Entity,
  Interface,
  Module,
  Procedure,
  Root,
  Variable,
} from '../../tree/nodes.js';
import { entitiesOf, specificationsOf, variablesOf } from '../../tree/parts.js';

export interface Extended {
  module: Module;
  /** Its name in that module. */
  name: string;
  generic: Interface;
}

export class Contents {
  readonly owners = new Map<Entity, Module>();
  readonly externals: Set<Entity>;
  readonly commons = new Map<Entity, { block: CommonBlock; layout: CommonLayout }>();
  private readonly written = new Set<Entity>();
  private readonly modules: Map<string, Module>;

  constructor(readonly tree: Root) {
    this.externals = new Set(tree.procedures);
    this.modules = new Map(tree.modules.map((module) => [module.name, module]));
    for (const module of tree.modules)
      for (const entity of [...entitiesOf(module), ...module.abstractInterfaces]) this.owners.set(entity, module);
    for (const block of tree.commonBlocks)
      for (const layout of block.layouts)
        for (const member of layout.members) this.commons.set(member, { block, layout });

    const wanted = [
      ...tree.procedures,
      ...tree.callbacks,
      ...tree.modules.flatMap(({ skipped, exports }) => (skipped ? [] : exports.map(({ entity }) => entity))),
    ];
    for (const entity of wanted) if (!entity.skipped) this.add(entity);
    for (const entity of this.written) for (const other of this.mentionedBy(entity)) this.add(other);
  }

  has(entity: Entity): boolean {
    return this.written.has(entity);
  }

  /** The generics of other modules that `generic` extends, in the order of their specifics. */
  extendedBy(generic: Interface): Extended[] {
    const found = (this.owners.get(generic)?.uses ?? []).flatMap((use): Extended[] => {
      const module = this.modules.get(use.module);
      const name = use.renames.find(({ local }) => local === generic.name)?.remote ?? generic.name;
      const other = module?.exports.find((entry) => entry.name === name && entry.entity.node === 'Interface')?.entity;
      const isPart = other?.node === 'Interface' && other.specifics.every((each) => generic.specifics.includes(each));
      return module && isPart ? [{ module, name, generic: other }] : [];
    });
    const place = ({ generic: { specifics } }: Extended): number =>
      generic.specifics.indexOf(specifics[0] as Procedure);
    return [...new Map(found.map((each) => [each.generic, each])).values()].sort((a, b) => place(a) - place(b));
  }

  /** A type that could not be read is left out, and what has that type then says why it is not wrapped. */
  private add(entity: Entity): void {
    if (entity.node !== 'DerivedType' || !(entity.problem || entity.parameters)) this.written.add(entity);
  }

  private mentionedBy(entity: Entity): Entity[] {
    if (entity.node === 'Procedure') return variablesOf(entity);
    if (entity.node === 'Interface')
      return [...entity.specifics, ...this.extendedBy(entity).map((each) => each.generic)];
    if (entity.node !== 'DerivedType') return mentionedByVariable(entity);
    return [
      ...(entity.parent ? [entity.parent] : []),
      ...entity.components.filter(({ skipped }) => !skipped),
      ...entity.bindings.flatMap(({ procedure, skipped }) => (procedure && !skipped ? procedure : [])),
      ...entity.finalizers,
    ];
  }
}

/** The variables and functions, other than arguments, on which a variable's bounds and length depend. */
export function targetsOf(variable: Variable): Entity[] {
  return specificationsOf(variable)
    .flatMap((e) => [...subexpressions(e)])
    .flatMap((e) => ((e.kind === 'name' || e.kind === 'call') && e.target) || []);
}

function mentionedByVariable(variable: Variable): Entity[] {
  const { type } = variable;
  if (type.base === 'procedure') return [type.interface];
  return [...(type.base === 'derived' ? [type.definition] : []), ...targetsOf(variable)];
}
