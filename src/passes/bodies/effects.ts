import type { Procedure, Variable } from '../../tree/nodes.js';
import { entitiesOf, widthOf } from '../../tree/parts.js';
import type { Declaration, Scope } from '../../tree/scope.js';
import { Graph } from '../graph.js';
import { hasBody, type Project } from '../project.js';
import { constantExtent, literalValue } from '../types/evaluate.js';
import type { Resolver } from '../types/resolver.js';
import { type Body, passesOf } from './step.js';

/** The least value that `-fmax-stack-var-size` has had by default. */
const STACK_BYTES = 32768n;

function bytesOf({ type, dimensions }: Variable, depth = 0): bigint {
  const count = dimensions.reduce((size, dimension) => size * (constantExtent(dimension) ?? 0n), 1n);
  if (type.base === 'derived') {
    const parts =
      depth < 4
        ? type.definition.components.filter(
            ({ attributes }) => !attributes.has('pointer') && !attributes.has('allocatable'),
          )
        : [];
    return count * parts.reduce((size, component) => size + bytesOf(component, depth + 1), 8n);
  }
  if (type.base === 'character') return count * (literalValue(type.length) ?? 0n);
  return count * BigInt(widthOf(type) ?? 8);
}

function hasLargeLocals(scope: Scope, resolver: Resolver): boolean {
  if (scope.savesAll || scope.procedure?.prefixes.has('recursive')) return false;
  if ([...scope.constructs.values()].some((inner) => hasLargeLocals(inner, resolver))) return true;
  return [...scope.declarations.values()].some((declaration: Declaration) => {
    const { variable, shape, type, inCommon, initializer } = declaration;
    if (
      variable.node === 'Argument' ||
      declaration.selector ||
      inCommon ||
      initializer !== undefined ||
      variable.attributes.has('save')
    )
      return false;
    if (!shape && type?.base !== 'type' && type?.base !== 'character') return false;
    resolver.resolve(declaration);
    return (shape && variable.problem !== undefined) || bytesOf(variable) > STACK_BYTES;
  });
}

/** Procedures that run without being named: operators, defined assignment and finalisers. */
function unnamedCallees(project: Project): Procedure[] {
  return project.scopes.flatMap((scope) => [
    ...[...scope.generics].flatMap(([name, { generic }]) => (name.includes('(') ? generic.specifics : [])),
    ...[...scope.types.values()].flatMap(({ type }) => {
      const hasOperators = type.bindings.some(({ name }) => name.includes('('));
      return [...type.finalizers, ...(hasOperators ? type.bindings.flatMap(({ procedure }) => procedure ?? []) : [])];
    }),
  ]);
}

/** Who calls whom, and who has large local arrays of their own. */
export interface CallGraph {
  callees: Graph<Scope | 'unnamed'>;
  large: Set<Scope | 'unnamed'>;
}

/** Sets `effects` on each procedure that has a body. */
export function findEffects(project: Project, bodies: Body[], resolver: Resolver): CallGraph {
  const [callers, callees] = [new Graph<Scope | 'unnamed'>(), new Graph<Scope | 'unnamed'>()];
  const [sharing, large, stopping] = [new Set<Scope | 'unnamed'>(), new Set<Scope | 'unnamed'>(), new Set<Scope>()];
  const link = (caller: Scope | 'unnamed', callee: Scope | 'unnamed'): void => {
    callers.add(callee, caller);
    callees.add(caller, callee);
  };
  const call = (caller: Scope | 'unnamed', procedure: Procedure): void => {
    const callee = project.scopeOf(project.definitions.get(procedure) ?? procedure);
    if (callee && hasBody(callee)) link(caller, callee);
    else sharing.add(caller);
  };
  for (const procedure of unnamedCallees(project)) call('unnamed', procedure);

  for (const { scope, steps, usesForeign, hasUnknownPaths, stops } of bodies) {
    const host = scope.host?.kind === 'procedure' ? scope.host : undefined;
    if (host) link(host, scope);
    if (stops) stopping.add(host ?? scope);
    if (usesForeign || hasUnknownPaths) sharing.add(scope);
    if (hasLargeLocals(scope, resolver)) large.add(scope);
    const mentioned = new Set<Variable>();
    for (const step of steps) {
      for (const variable of step.reads) mentioned.add(variable);
      for (const { variable } of [...step.writes, ...passesOf(step)]) mentioned.add(variable);
      for (const { targets, variable } of step.calls) {
        if (targets.length === 0 || variable) sharing.add(scope);
        else for (const { procedure } of targets) call(scope, procedure);
      }
    }
    for (const variable of mentioned) {
      const { scope: owner, inCommon, type } = project.declarationOf(variable) ?? {};
      if (type?.base === 'type' || type?.base === 'class') link(scope, 'unnamed');
      if (inCommon || (owner?.unit.kind !== 'procedure' && !variable.attributes.has('parameter'))) sharing.add(scope);
    }
  }
  const [shared, heavy] = [callers.reach(sharing), callers.reach(large)];
  for (const { scope } of bodies) {
    for (const procedure of scope.entryPoints) {
      procedure.effects = { sharedState: shared.has(scope), stops: stopping.has(scope), largeLocals: heavy.has(scope) };
    }
  }
  return { callees, large };
}

/** The procedures with large local arrays that overlapping calls can reach. */
export function findNeedForRecursion(project: Project, { callees, large }: CallGraph): Set<Scope> {
  const { tree } = project;
  const overlapping = [...tree.procedures, ...tree.modules.flatMap(entitiesOf)].flatMap((entity) => {
    if (entity.node !== 'Procedure') return [];
    const callsBack =
      tree.callbacks.length > 0 ||
      [...entity.arguments, ...(entity.rules.extras ?? [])].some(({ type }) => type.base === 'procedure');
    if (!callsBack && !entity.rules.threadsafe && !entity.prefixes.has('pure')) return [];
    const called = project.externals.get(entity.rules.fortranName?.toLowerCase() ?? '');
    return project.scopeOf(called ?? project.definitions.get(entity) ?? entity) ?? [];
  });
  return new Set([...callees.reach(overlapping)].filter((scope): scope is Scope => large.has(scope)));
}
