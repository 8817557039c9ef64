import type { Step } from '../recipe.js';
import { providersOf } from '../staging/order.js';

export interface Work {
  jobs: number;
  /** Roughly how long a step takes, in bytes of Fortran. */
  cost(step: Step): number;
  /** Called once all that the step uses is there. */
  isUpToDate(step: Step): boolean;
  /** Whether one run of the compiler can take both. */
  canShareRun(first: Step, other: Step): boolean;
  /** Gives the steps that succeeded. What waits for the others never starts. */
  run(batch: Step[]): Promise<Step[]>;
  /** Whether a failure has made the rest pointless. */
  isOver(): boolean;
}

/** Starting a process costs as much as compiling a small file, so small files go several at a time. */
const LARGEST_BATCH = 12;

/** How much work waits on each step, its own included: the longest chains start first. */
function urgencies(steps: Step[], dependents: Map<Step, Step[]>, work: Work): Map<Step, number> {
  const urgency = new Map<Step, number>();
  for (const step of steps.toReversed()) {
    const after = (dependents.get(step) ?? []).reduce((most, next) => Math.max(most, urgency.get(next) ?? 0), 0);
    urgency.set(step, work.cost(step) + after);
  }
  return urgency;
}

/** Runs ordered steps in parallel. Once the work is over nothing new starts, and what runs is waited for. */
export async function runSteps(steps: Step[], work: Work): Promise<void> {
  const providers = providersOf(steps);
  const dependents = new Map(steps.map((step) => [step, [] as Step[]]));
  const waitingFor = new Map<Step, number>();
  for (const step of steps) {
    const needed = new Set(step.uses.flatMap((name) => providers.get(name) ?? []).filter((other) => other !== step));
    for (const other of needed) dependents.get(other)?.push(step);
    waitingFor.set(step, needed.size);
  }
  const urgency = urgencies(steps, dependents, work);

  let ready: Step[] = [];
  const unblockedBy = (step: Step): Step[] =>
    (dependents.get(step) ?? []).filter((next) => {
      waitingFor.set(next, (waitingFor.get(next) ?? 0) - 1);
      return waitingFor.get(next) === 0;
    });
  const admit = (unblocked: Step[]): void => {
    for (const step of unblocked) {
      if (work.isUpToDate(step)) unblocked.push(...unblockedBy(step));
      else ready.push(step);
    }
    ready.sort((a, b) => (urgency.get(b) ?? 0) - (urgency.get(a) ?? 0));
  };
  const takeBatch = (first: Step): Step[] => {
    // Batches shrink as the work runs out, so that all cores finish together.
    let budget = ready.reduce((sum, step) => sum + work.cost(step), 0) / (work.jobs * 3);
    const batch: Step[] = [];
    for (const step of ready) {
      if (step !== first && !work.canShareRun(first, step)) continue;
      budget -= work.cost(step);
      if (step !== first && (budget < 0 || batch.length === LARGEST_BATCH)) break;
      batch.push(step);
    }
    ready = ready.filter((step) => !batch.includes(step));
    return batch;
  };

  const running = new Set<Promise<void>>();
  const failures: unknown[] = [];
  const goesOn = (): boolean => failures.length === 0 && !work.isOver();
  admit(steps.filter((step) => waitingFor.get(step) === 0));
  do {
    for (let first = ready[0]; first && running.size < work.jobs && goesOn(); first = ready[0]) {
      const batch = takeBatch(first);
      const job: Promise<void> = work
        .run(batch)
        .then((done) => admit(done.flatMap(unblockedBy)))
        .catch((error) => void failures.push(error))
        .finally(() => running.delete(job));
      running.add(job);
    }
    if (running.size > 0) await Promise.race(running);
  } while (running.size > 0 || (ready.length > 0 && goesOn()));
  if (failures.length > 0) throw failures[0];
}
