import { refuse } from './refusal.js';

/** Part of a wrapper's preparation. Names are those of Fortran's variables; `fitted(name)` is an array once checked. */
export interface Step {
  provides?: string;
  needs: string[];
  lines: string[];
  /** Among the steps that are ready, the lowest goes first: checks come before memory is spent, and arrays are narrowed last. */
  stage: 'convert' | 'check' | 'compute' | 'fit' | 'allocate';
}

export function fitted(name: string): string {
  return `fitted ${name}`;
}

const STAGES: Step['stage'][] = ['convert', 'check', 'compute', 'fit', 'allocate'];

export function ordered(steps: Step[]): string[] {
  const waiting = steps.toSorted((a, b) => STAGES.indexOf(a.stage) - STAGES.indexOf(b.stage));
  const lines: string[] = [];
  const owed = new Set(steps.map(({ provides }) => provides));
  // An array that needs no fitting is ready as soon as it exists.
  const isMet = (need: string): boolean => !owed.has(need) && !owed.has(need.replace(/^fitted /, ''));
  while (waiting.length > 0) {
    const index = waiting.findIndex(({ needs }) => needs.every(isMet));
    const [step] = index < 0 ? [] : waiting.splice(index, 1);
    if (!step)
      refuse(
        `${waiting.flatMap(({ provides }) => (provides?.includes(' ') ? [] : (provides ?? []))).join(', ')} depend on each other`,
      );
    owed.delete(step.provides);
    lines.push(...step.lines);
  }
  return lines;
}
