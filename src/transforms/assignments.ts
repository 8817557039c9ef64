import type { Variable } from '../tree/nodes.js';
import { type Body, passesOf } from './bodies.js';
import { Graph } from './graph.js';

export interface Writes {
  /** A statement of its own procedure assigns to it. */
  direct: Set<Variable>;
  /** That, or it is passed to an argument that is written. */
  assigned: Set<Variable>;
  /** It reaches a procedure of which nothing is known, or its address is taken. */
  doubtful: Set<Variable>;
}

/** Sets `assignedAt` on the arguments that a body writes, by itself or through what it calls. */
export function findAssignments(bodies: Body[], trusted: (dummy: Variable) => boolean): Writes {
  const defined = new Set(bodies.flatMap(({ scope }) => scope.entryPoints.flatMap((procedure) => procedure.arguments)));
  const isReadOnly = (dummy: Variable): boolean =>
    dummy.attributes.has('value') || (dummy.intent === 'in' && dummy.intentOrigin === 'declared');
  const steps = bodies.flatMap((body) =>
    body.steps.filter(({ writes, calls, addresses }) => writes.length + calls.length + addresses.length > 0),
  );
  const toActuals = new Graph<Variable>();
  const [direct, promised, unknown] = [new Set<Variable>(), new Set<Variable>(), new Set<Variable>()];
  for (const step of steps) {
    for (const { variable } of step.writes) if (!isReadOnly(variable)) direct.add(variable);
    for (const { variable } of step.addresses) unknown.add(variable);
    for (const { variable, dummies } of passesOf(step)) {
      if (variable.node !== 'Argument' || isReadOnly(variable)) continue;
      if (dummies.length === 0) unknown.add(variable);
      for (const dummy of dummies) {
        if (isReadOnly(dummy) || trusted(dummy)) continue;
        toActuals.add(dummy, variable);
        if (dummy.intentOrigin === 'declared') promised.add(dummy);
        else if (!defined.has(dummy)) unknown.add(dummy);
      }
    }
  }
  const assigned = toActuals.reach([...direct, ...promised]);
  for (const step of steps) {
    const passed = passesOf(step).filter(({ dummies }) => dummies.some((dummy) => assigned.has(dummy)));
    for (const { variable } of [...step.writes, ...passed]) {
      if (variable.node === 'Argument' && assigned.has(variable)) variable.assignedAt ??= step.location;
    }
  }
  return { direct, assigned, doubtful: toActuals.reach(unknown) };
}
