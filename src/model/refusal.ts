import type { Location } from '../diagnostics.js';

/** Thrown while describing something that cannot be wrapped. It becomes a warning, and the rest is built. */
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

/** What `work` gives, or else what `otherwise` makes of its refusal. */
export function unlessRefused<T, U>(work: () => T, otherwise: (refusal: Refusal) => U): T | U {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return otherwise(error);
    throw error;
  }
}
