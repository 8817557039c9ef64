import type { Variable } from '../../tree/nodes.js';
import { Graph } from '../graph.js';
import { type Body, type Call, passesOf } from './step.js';

export interface Writes {
  /** A statement of its own procedure assigns to it. */
  direct: Set<Variable>;
  /** That, or it is passed to an argument that is written. */
  assigned: Set<Variable>;
  /** It reaches a procedure of which nothing is known, or its address is taken. */
  doubtful: Set<Variable>;
  /** The call by which it reaches an external that no source defines, unless its own procedure reads it first. */
  handedOut: Map<Variable, Call>;
}

/** No routine of BLAS but `rotg` and `rotmg` assigns to a scalar argument, nor do these helpers of LAPACK. */
const BLAS =
  /^(?:[sdcz]{1,2}(?:axpy|copy|swap|scal|rotm?|dot[cu]?|nrm2|asum)|i[sdcz]amax|[sdcz](?:g[eb]|s[ybp]|h[ebp]|t[rbp])(?:mv|mm|sm|r[cu2k]?|r2k)|[sdcz]t[rbp]sv|lsame|xerbla|ilaenv)$/;

function findHandedOut(bodies: Body[], defined: Set<Variable>, toActuals: Graph<Variable>): Map<Variable, Call> {
  const handedOut = new Map<Variable, Call>();
  const inputs = new Set<Variable>();
  for (const { reads, calls } of bodies.flatMap(({ steps }) => steps)) {
    for (const variable of reads) if (variable.node === 'Argument' && !handedOut.has(variable)) inputs.add(variable);
    for (const call of calls) {
      for (const { variable, dummies } of call.variable ? [] : call.passes) {
        const isUnseen =
          dummies.length > 0
            ? dummies.every((dummy) => !defined.has(dummy) && !dummy.intent && !dummy.attributes.has('value'))
            : call.external;
        if (
          variable.node === 'Argument' &&
          isUnseen &&
          !inputs.has(variable) &&
          !handedOut.has(variable) &&
          !BLAS.test(call.name)
        )
          handedOut.set(variable, call);
      }
    }
  }
  for (const [dummy, call] of handedOut)
    for (const actual of toActuals.next(dummy))
      if (!inputs.has(actual) && !handedOut.has(actual)) handedOut.set(actual, call);
  return handedOut;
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
  return { direct, assigned, doubtful: toActuals.reach(unknown), handedOut: findHandedOut(bodies, defined, toActuals) };
}
