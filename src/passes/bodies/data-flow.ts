import type { Variable } from '../../tree/nodes.js';
import { type Body, passesOf, type Step } from './step.js';

/** A set of variables, a bit to each. */
type Mask = bigint;

/**
 * Those of `candidates` whose value on entry cannot matter: every path sets them before it reads them or returns.
 * `isOutput` says the same of the arguments of other procedures.
 */
export function alwaysSet(body: Body, candidates: Variable[], isOutput: (dummy: Variable) => boolean): Variable[] {
  const { steps, hasUnknownPaths } = body;
  if (hasUnknownPaths) return [];
  const bits = new Map(candidates.map((variable, index) => [variable, 1n << BigInt(index)]));
  const bit = (variable: Variable): Mask => bits.get(variable) ?? 0n;
  // For each step that can be reached, what is set on every path to it.
  const certain = new Map<Step, Mask>([[steps[0] as Step, 0n]]);
  const pending = new Set(certain.keys());
  let exposed: Mask = 0n;
  for (const step of pending) {
    pending.delete(step);
    const before = certain.get(step) ?? 0n;
    let [read, after] = [0n, before];
    for (const variable of step.reads) read |= bit(variable);
    for (const { variable, whole } of step.writes) if (whole) after |= bit(variable);
    for (const { variable, whole, dummies } of passesOf(step)) {
      if (whole && variable.dimensions.length === 0 && dummies.length > 0 && dummies.every(isOutput))
        after |= bit(variable);
      else read |= bit(variable);
    }
    exposed |= (step === steps.at(-1) ? -1n : read) & ~before;
    for (const next of step.next) {
      const known = certain.get(next);
      const merged = (known ?? after) & after;
      certain.set(next, merged);
      if (merged !== known) pending.add(next);
    }
  }
  return candidates.filter((variable) => (exposed & bit(variable)) === 0n);
}

/** Whether every call that returns has run the step. */
export function alwaysRuns({ steps, hasUnknownPaths }: Body, step: Step): boolean {
  const reached = new Set([steps[0] as Step]);
  for (const each of reached) if (each !== step) for (const next of each.next) reached.add(next);
  return !hasUnknownPaths && !reached.has(steps.at(-1) as Step);
}
