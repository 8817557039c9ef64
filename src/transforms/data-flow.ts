import type { Variable } from '../tree/nodes.js';
import { type Body, passesOf, type Step } from './bodies.js';

/** A set of variables, a bit to each. After a jump nothing is reached, and all count as set. */
type Mask = bigint;
const UNREACHED: Mask = -1n;

interface Construct {
  isLoop: boolean;
  /** The label of a loop's last statement. */
  end?: number;
  entry: Mask;
  /** What is set on every way out that has been seen. */
  exit: Mask;
  exhaustive: boolean;
}

/** One pass over a body, which tracks the variables that are certainly set at each statement. */
class Pass {
  /** Read, or left as they came, on some path that has not set them. */
  exposed: Mask = 0n;
  changed = false;
  private set: Mask = 0n;
  private readonly constructs: Construct[] = [];

  constructor(
    private readonly bits: Map<Variable, Mask>,
    private readonly atLabel: Map<number, Mask>,
    private readonly isOutput: (dummy: Variable) => boolean,
  ) {}

  private enter(step: Step): void {
    const top = this.constructs.at(-1);
    if (step.label !== undefined) this.set &= this.atLabel.get(step.label) ?? UNREACHED;
    if (!top || (step.flow !== 'branch' && step.flow !== 'otherwise')) return;
    top.exit &= this.set;
    top.exhaustive ||= step.flow === 'otherwise';
    this.set = top.entry;
  }

  private jump(label: number, set: Mask): void {
    const known = this.atLabel.get(label) ?? UNREACHED;
    this.atLabel.set(label, known & set);
    this.changed ||= (known & set) !== known;
  }

  private close(): void {
    const construct = this.constructs.pop();
    if (construct) this.set &= construct.exit & (construct.exhaustive ? UNREACHED : construct.entry);
  }

  step(step: Step): void {
    const { flow, guarded } = step;
    const bit = (variable: Variable): Mask => this.bits.get(variable) ?? 0n;
    this.enter(step);
    const before = this.set;
    let [read, written] = [0n, 0n];
    for (const variable of step.reads) read |= bit(variable);
    for (const { variable, whole } of step.writes) if (whole) written |= bit(variable);
    for (const { variable, whole, dummies } of passesOf(step)) {
      const sets = whole && variable.dimensions.length === 0 && dummies.length > 0 && dummies.every(this.isOutput);
      if (sets) written |= bit(variable);
      else read |= bit(variable);
    }
    this.exposed |= read & ~before;
    // A statement that can jump on failure, such as a read, may have set nothing.
    if (flow !== 'loop') for (const label of step.labels ?? []) this.jump(label, before);
    if (!guarded) this.set |= written;

    if (flow === 'open' || flow === 'select' || flow === 'loop') {
      this.constructs.push({
        isLoop: flow === 'loop',
        end: step.labels?.[0],
        entry: this.set,
        exit: UNREACHED,
        exhaustive: false,
      });
    } else if (flow === 'close' || flow === 'end loop') this.close();
    else if (flow === 'exit') for (const construct of this.constructs) construct.exit &= this.set;
    else if (flow === 'return') this.leave();
    if (!guarded && (flow === 'return' || flow === 'stop' || flow === 'goto')) this.set = UNREACHED;
    while (step.label !== undefined && this.constructs.at(-1)?.end === step.label) this.close();
  }

  leave(): void {
    this.exposed |= ~this.set;
  }
}

/**
 * Those of `candidates` whose value on entry cannot matter: every path sets them before it reads them or returns.
 * `isOutput` says the same of the arguments of other procedures.
 */
export function alwaysSet({ steps }: Body, candidates: Variable[], isOutput: (dummy: Variable) => boolean): Variable[] {
  const bits = new Map(candidates.map((variable, index) => [variable, 1n << BigInt(index)]));
  const atLabel = new Map<number, Mask>();
  for (;;) {
    const pass = new Pass(bits, atLabel, isOutput);
    for (const step of steps) pass.step(step);
    pass.leave();
    if (!pass.changed) return candidates.filter((variable) => (pass.exposed & (bits.get(variable) ?? 0n)) === 0n);
  }
}
