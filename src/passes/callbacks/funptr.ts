import type { Procedure, Variable } from '../../tree/nodes.js';
import { type Body, passesOf } from '../bodies/step.js';
import { Graph } from '../graph.js';
import type { Project } from '../project.js';
import type { Resolver } from '../types/resolver.js';
import { attempt } from '../types/unknown.js';

function isScalarFunptr({ type, dimensions, attributes }: Variable): boolean {
  const isDeferred = attributes.has('pointer') || attributes.has('allocatable');
  return type.base === 'address' && type.name === 'c_funptr' && dimensions.length === 0 && !isDeferred;
}

/** Gives a scalar `c_funptr` the interface of the procedure pointers that are made of it, if they have just one. */
export function findFunptrInterfaces(project: Project, bodies: Body[], resolver: Resolver): void {
  const addresses = project.scopes
    .flatMap(({ declarations, types }) => [
      ...declarations.values(),
      ...[...types.values()].flatMap((each) => each.components),
    ])
    .map(({ variable }) => variable)
    .filter(isScalarFunptr);
  if (addresses.length === 0) return;
  const goesTo = new Graph<Variable>();
  for (const step of bodies.flatMap(({ steps }) => steps)) {
    for (const [from, to] of step.copies ?? []) goesTo.add(from, to);
    for (const { variable, dummies } of passesOf(step))
      if (variable.type.base === 'address') for (const dummy of dummies) goesTo.add(variable, dummy);
  }
  // The interface of a pointer that declares none is known only if it is called.
  const interfacesOf = (variable: Variable): (Procedure | undefined)[] => {
    const type = attempt(() => resolver.typed(variable))?.type;
    if (type?.base !== 'procedure') return [];
    return [type.implicit && (variable.problem || variable.node === 'Argument') ? undefined : type.interface];
  };
  for (const address of addresses) {
    const [only, ...others] = new Set([...goesTo.reach([address])].flatMap(interfacesOf));
    if (only && others.length === 0) address.type = { base: 'address', name: 'c_funptr', interface: only };
  }
}
