import { type Expression, mapOperands, rootName, subexpressions } from '../../tree/expression.js';
import { named } from '../../tree/new-nodes.js';
import type { CommonBlock, CommonLayout, Variable } from '../../tree/nodes.js';
import { specificationsOf, variablesOf } from '../../tree/parts.js';
import { printDeclaration, printExpression } from '../../tree/print.js';
import type { Scope, WrittenCommon } from '../../tree/scope.js';
import { Graph } from '../graph.js';
import type { Project } from '../project.js';
import type { Resolver } from '../types/resolver.js';
import { attempt } from '../types/unknown.js';
import { bindingLabel } from './link.js';

function layoutOf(written: WrittenCommon, scope: Scope, resolver: Resolver): CommonLayout {
  const members = written.members.map(({ variable }) => variable);
  const ties = new Graph<string>();
  for (const [first = '', ...others] of scope.equivalences.map((set) => set.map((item) => rootName(item) ?? ''))) {
    for (const other of others) {
      ties.add(first, other);
      ties.add(other, first);
    }
  }
  const tied = [...ties.reach(members.map(({ name }) => name))];
  const aliases = tied.slice(members.length).flatMap((name) => scope.declarations.get(name) ?? []);
  for (const alias of aliases) alias.inCommon = true;
  const fold = (e: Expression): Expression =>
    mapOperands(e, (operand) => {
      const isBase = e.kind === 'component' && operand === e.parent;
      return isBase || operand.kind === 'range'
        ? fold(operand)
        : (attempt(() => resolver.folder.specification(operand, scope)) ?? operand);
    });
  const sets = scope.equivalences.filter((set) => set.some((item) => tied.includes(rootName(item) ?? '')));
  return {
    members,
    aliases: aliases.map(({ variable }) => variable),
    equivalences: sets.map((set) => set.map(fold)),
  };
}

function describeMembers(members: Variable[]): string {
  return members.map((variable) => printDeclaration({ ...variable, attributes: new Set() })).join(';');
}

function describeLayout({ members, aliases, equivalences }: CommonLayout): string {
  return [describeMembers([...members, ...aliases]), ...equivalences.flat().map(printExpression)].join(';');
}

/** The common blocks that the units declare, each with its distinct layouts. */
export function collectCommons(units: Scope[], resolver: Resolver): CommonBlock[] {
  const blocks = new Map<string, CommonBlock>();
  const seen = new Set<string>();
  for (const scope of units.flatMap((unit) => unit.all())) {
    for (const [name, written] of scope.commons) {
      const block = blocks.get(name) ?? {
        node: 'CommonBlock',
        ...named(written.declaredName, written.location),
        layouts: [],
      };
      blocks.set(name, block);
      if (scope.binds.has(name)) block.bindName = bindingLabel(scope.binds.get(name), name, scope, resolver);
      for (const member of written.members) resolver.resolve(member);
      const layout = layoutOf(written, scope, resolver);
      const key = `${name};${describeLayout(layout)}`;
      if (!seen.has(key)) block.layouts.push(layout);
      seen.add(key);
    }
  }
  return [...blocks.values()];
}

export function laidOutAlike(a: CommonBlock, b: CommonBlock): boolean {
  const describe = ({ bindName, layouts }: CommonBlock): string =>
    [bindName, ...layouts.map(describeLayout)].join('\n');
  return describe(a) === describe(b);
}

/** Equal layouts are kept once, so a bound that names a member has to name the one that was kept. */
export function shareCommonMembers(project: Project, resolver: Resolver): void {
  const blocks = new Map(project.tree.commonBlocks.map((block) => [block.name, block]));
  const keptFor = (member: Variable): Variable | undefined => {
    const { scope, inCommon } = project.declarationOf(member) ?? {};
    for (const [name, written] of scope && inCommon && !scope.module ? scope.commons : []) {
      const own = layoutOf(written, scope as Scope, resolver);
      if (![...own.members, ...own.aliases].includes(member)) continue;
      const layouts = blocks.get(name)?.layouts ?? [];
      const kept =
        layouts.find((layout) => describeLayout(layout) === describeLayout(own)) ??
        layouts.find((layout) => describeMembers(layout.members) === describeMembers(own.members));
      return kept && [...kept.members, ...kept.aliases].find((other) => other.name === member.name);
    }
    return undefined;
  };
  for (const variable of project.scopes.flatMap((scope) => scope.entryPoints).flatMap(variablesOf)) {
    for (const e of specificationsOf(variable).flatMap((bound) => [...subexpressions(bound)])) {
      if ((e.kind === 'name' || e.kind === 'call') && e.target?.node === 'Variable')
        e.target = keptFor(e.target) ?? e.target;
    }
  }
}
