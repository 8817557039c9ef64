import type { Variable } from '../../tree/nodes.js';
import { type Body, passesOf } from '../bodies/step.js';
import { Graph } from '../graph.js';
import type { Project } from '../project.js';
import type { Resolver } from '../types/resolver.js';
import { attempt } from '../types/unknown.js';

/** Gives a `c_funptr` argument the interface of the procedure pointers that are made of it, if they have just one. */
export function findFunptrInterfaces(project: Project, bodies: Body[], resolver: Resolver): void {
  const all = project.scopes.flatMap((scope) => scope.entryPoints).flatMap((each) => each.arguments);
  if (!all.some(({ type }) => type.base === 'address')) return;
  const goesTo = new Graph<Variable>();
  for (const step of bodies.flatMap(({ steps }) => steps)) {
    for (const [from, to] of step.copies ?? []) goesTo.add(from, to);
    for (const { variable, dummies } of passesOf(step))
      if (variable.type.base === 'address') for (const dummy of dummies) goesTo.add(variable, dummy);
  }
  for (const argument of all) {
    if (argument.type.base !== 'address' || argument.type.name !== 'c_funptr') continue;
    const types = [...goesTo.reach([argument])].map((variable) => attempt(() => resolver.typed(variable))?.type);
    const found = new Set(
      types.flatMap((type) => (type?.base === 'procedure' ? [type.implicit ? undefined : type.interface] : [])),
    );
    const [only] = found;
    if (only && found.size === 1) argument.type = { ...argument.type, interface: only };
  }
}
