import type { Variable } from '../tree/nodes.js';
import { type Body, passesOf, type Step } from './bodies.js';
import { Graph } from './graph.js';
import type { Project } from './project.js';

function canBePointedTo({ type, attributes }: Variable): boolean {
  const isProcedure = type.base === 'procedure' || (type.base === 'address' && type.name === 'c_funptr');
  return isProcedure || attributes.has('pointer') || attributes.has('target');
}

/** The steps at the start of a body that every call runs. */
function certainSteps({ steps, scope }: Body): Set<Step> {
  const certain = new Set<Step>();
  let depth = 0;
  for (const step of scope.entries.length > 0 ? [] : steps) {
    if (step.flow === 'return' || step.flow === 'exit' || step.labels?.length) break;
    if (step.flow === 'open' || step.flow === 'select' || step.flow === 'loop') depth++;
    else if (step.flow === 'close' || step.flow === 'end loop') depth--;
    else if (depth === 0 && !step.guarded) certain.add(step);
  }
  return certain;
}

/** Sets `retention` on procedure, pointer and target arguments: whether Fortran can reach them after the call. */
export function findRetention(project: Project, bodies: Body[]): void {
  const defined = new Set(bodies.flatMap(({ scope }) => scope.entryPoints.flatMap((procedure) => procedure.arguments)));
  const isTemporary = (pointer: Variable): boolean => {
    const { scope, initializer, inCommon } = project.declarationOf(pointer) ?? {};
    const lasts = initializer !== undefined || inCommon || scope?.savesAll || pointer.attributes.has('save');
    return pointer.node === 'Variable' && scope?.kind === 'procedure' && !lasts && scope.procedure?.result !== pointer;
  };
  // An edge says: if the first is kept, so is the second.
  const keeps = new Graph<Variable>();
  const escaping = new Set<Variable>();
  const storedIn = new Map<Variable, Variable>();
  for (const body of bodies) {
    const certain = body.steps.some(({ addresses }) => addresses.length > 0) ? certainSteps(body) : undefined;
    for (const step of body.steps) {
      for (const { variable, pointer } of step.addresses) {
        const lasting =
          pointer?.node === 'Variable' && !isTemporary(pointer) && pointer !== body.scope.procedure?.result;
        const isOwn = body.scope.procedure?.arguments.includes(variable);
        if (pointer && isTemporary(pointer)) keeps.add(pointer, variable);
        else if (lasting && isOwn && certain?.has(step) && !storedIn.has(variable)) storedIn.set(variable, pointer);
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
