/** Puts the steps that prepare a call in an order in which each has what it needs. */
import type { Parameter } from '../data/call.js';
import { type Formula, partsOf } from '../data/formula.js';
import type { Preparing } from '../data/steps.js';
import { refuse } from '../refusal.js';

/** An argument once it is checked, or an array once it is fitted too. */
export interface Need {
  of: Parameter;
  fitted: boolean;
}

export function needsOf(formula: Formula): Need[] {
  return partsOf(formula).flatMap((part): Need[] => {
    if (part.is === 'inquiry') return [{ of: part.of, fitted: part.fitted }];
    return part.is === 'value' || part.is === 'object' ? [{ of: part.of, fitted: false }] : [];
  });
}

/** Among the steps that are ready the earliest stage goes first, so that checks come before memory is spent. */
const STAGES = ['convert', 'check', 'compute', 'fit', 'allocate', 'arrange'] as const;

export interface Pending {
  steps: Preparing[];
  stage: (typeof STAGES)[number];
  needs: Need[];
  gives?: Need;
}

export function ordered(pending: Pending[]): Preparing[] {
  const waiting = pending.toSorted((a, b) => STAGES.indexOf(a.stage) - STAGES.indexOf(b.stage));
  const isMet = (need: Need): boolean =>
    !waiting.some(({ gives }) => gives?.of === need.of && (need.fitted || !gives.fitted));
  const steps: Preparing[] = [];
  while (waiting.length > 0) {
    const index = waiting.findIndex(({ needs }) => needs.every(isMet));
    if (index < 0) {
      const names = waiting.flatMap(({ gives }) => (gives && !gives.fitted ? gives.of.variable.name : []));
      refuse(`${names.join(', ')} depend on each other`);
    }
    steps.push(...(waiting.splice(index, 1)[0] as Pending).steps);
  }
  return steps;
}
