import { sweepPostponed } from './lifetimes.js';

const chores = [sweepPostponed];

export function whenSettled(chore: () => void): void {
  chores.push(chore);
}

/** Runs at the end of a call, once `addon.requestSettle` has asked for it. */
export function onSettle(): void {
  for (const chore of chores) chore();
}
