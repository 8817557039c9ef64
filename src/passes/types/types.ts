import type { Declaration, Scope } from '../../tree/scope.js';
import type { Names } from '../names/names.js';
import type { Project } from '../project.js';
import { Kinds } from './kinds.js';
import type { Prober } from './probe.js';
import { Resolver } from './resolver.js';
import { attempt } from './unknown.js';

/** An answer from the compiler can raise new questions, but not without end. */
const MOST_ROUNDS = 8;

function seesCallback({ declarations, host, interfaceKind }: Scope): boolean {
  const hasOwn = [...declarations.values()].some(({ external, variable }) => external && variable.node === 'Argument');
  return hasOwn || (host?.unit.kind === 'procedure' && !interfaceKind && seesCallback(host));
}

/** The declarations whose types a caller can meet. Other locals are resolved if they are ever needed. */
function visibleIn(scope: Scope): Declaration[] {
  const all = [...scope.declarations.values()];
  const components = [...scope.types.values()].flatMap((definition) => definition.components);
  if (scope.unit.kind !== 'procedure') return scope.kind === 'submodule' ? [] : [...all, ...components];
  // The locals that are passed to a callback give it its interface.
  if (scope.equivalences.length > 0 || seesCallback(scope)) return [...all, ...components];
  const results = new Set(scope.entryPoints.map(({ result }) => result));
  return [
    ...all.filter(
      ({ variable, inCommon, directedAt }) =>
        variable.node === 'Argument' || results.has(variable) || inCommon || directedAt,
    ),
    ...components,
  ];
}

function setValue(declaration: Declaration, resolver: Resolver): void {
  const { variable, initializer, scope } = declaration;
  if (initializer) variable.initializer = resolver.folder.initializer(initializer, scope);
  if (!variable.attributes.has('parameter') || variable.type.base !== 'integer' || variable.type.handle) return;
  const value = attempt(() => resolver.evaluator.constant(declaration));
  const values = resolver.evaluator.integers(declaration);
  if (typeof value === 'bigint') variable.value = value;
  else if (values) variable.values = values;
}

function linkParents(project: Project, names: Names): void {
  for (const scope of project.scopes) {
    for (const { type, parent: name } of scope.types.values()) {
      if (name === undefined) continue;
      const parent = names.lookup(scope, name).find((meaning) => meaning.node === 'DerivedType');
      let ancestor = parent;
      while (ancestor && ancestor !== type) ancestor = ancestor.parent;
      if (ancestor) project.error(`the type '${type.name}' extends itself`, type.location);
      else if (parent) type.parent = parent;
      else type.problem = `it extends '${name}', which is not among the sources`;
    }
  }
}

/** Gives variables their types, kinds, shapes and values, under implicit typing and the compiler's flags. */
export async function resolveTypes(
  project: Project,
  names: Names,
  prober: Prober,
  flags: Record<'fixed' | 'free', string[]>,
): Promise<Resolver> {
  linkParents(project, names);
  const kinds = { fixed: new Kinds(flags.fixed), free: new Kinds(flags.free) };
  const hosts = [...names.modules.values()];
  const visible = [...new Set([...hosts, ...project.scopes])].flatMap(visibleIn);
  for (let round = 1; ; round++) {
    const resolver = new Resolver(project, names, prober, kinds);
    for (const scope of project.scopes)
      for (const definition of scope.types.values()) resolver.instances.declare(definition);
    for (const declaration of visible) {
      resolver.resolve(declaration);
      setValue(declaration, resolver);
    }
    if (round === MOST_ROUNDS || !(await prober.ask())) return resolver;
  }
}
