import type { Location } from '../diagnostics.js';

/** Thrown while planning something that cannot be wrapped. It becomes a warning, and the rest is built. */
export class Refusal extends Error {
  constructor(
    reason: string,
    readonly location?: Location,
  ) {
    super(reason);
  }
}

export function refuse(reason: string, location?: Location): never {
  throw new Refusal(reason, location);
}
