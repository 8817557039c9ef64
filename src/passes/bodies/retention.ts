import type { Variable } from '../../tree/nodes.js';
import { Graph } from '../graph.js';
import type { Project } from '../project.js';
import { alwaysRuns } from './data-flow.js';
import { type Body, passesOf } from './step.js';

function canBePointedTo({ type, attributes }: Variable): boolean {
  const isProcedure = type.base === 'procedure' || (type.base === 'address' && type.name === 'c_funptr');
  return isProcedure || attributes.has('pointer') || attributes.has('target');
}

/** Sets `retention` on procedure, pointer and target arguments: whether Fortran can reach them after the call. */
export function findRetention(project: Project, bodies: Body[]): void {
  const defined = new Set(bodies.flatMap(({ scope }) => scope.entryPoints.flatMap((procedure) => procedure.arguments)));
  const isTemporary = (pointer: Variable): boolean => {
    const { scope, initializer, inCommon } = project.declarationOf(pointer) ?? {};
    const lasts = initializer !== undefined || inCommon || scope?.savesAll || pointer.attributes.has('save');
    return (
      pointer.node === 'Variable' && scope?.unit.kind === 'procedure' && !lasts && scope.procedure?.result !== pointer
    );
  };
  // An edge says: if the first is kept, so is the second.
  const keeps = new Graph<Variable>();
  const escaping = new Set<Variable>();
  const storedIn = new Map<Variable, Variable>();
  for (const body of bodies) {
    for (const step of body.steps) {
      for (const { variable, pointer } of step.addresses) {
        const lasting =
          pointer?.node === 'Variable' && !isTemporary(pointer) && pointer !== body.scope.procedure?.result;
        const isOwn = body.scope.procedure?.arguments.includes(variable);
        if (pointer && isTemporary(pointer)) keeps.add(pointer, variable);
        else if (
          lasting &&
          isOwn &&
          !storedIn.has(variable) &&
          body.scope.entries.length === 0 &&
          alwaysRuns(body, step)
        )
          storedIn.set(variable, pointer);
        else escaping.add(variable);
      }
      for (const { variable, dummies } of passesOf(step)) {
        if (dummies.length === 0) escaping.add(variable);
        for (const dummy of dummies) {
          if (!canBePointedTo(dummy)) continue;
          if (defined.has(dummy)) keeps.add(dummy, variable);
          else escaping.add(variable);
        }
      }
    }
  }
  const kept = keeps.reach([...escaping, ...[...storedIn.keys()].flatMap((variable) => keeps.next(variable))]);
  for (const procedure of project.scopes.flatMap((scope) => scope.entryPoints)) {
    for (const argument of procedure.arguments.filter(canBePointedTo)) {
      const pointer = storedIn.get(argument);
      const possible = !defined.has(argument) || kept.has(argument) || (pointer && kept.has(pointer));
      argument.retention = possible ? 'possible' : pointer ? 'replaced' : 'never';
    }
  }
}
