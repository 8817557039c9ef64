/** Something could not be worked out; `reason` finishes the sentence "it is not wrapped because". */
export class Unknown {
  constructor(readonly reason: string) {}
}

/** What `work` gives, or nothing where it meets something unknown. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Unknown) return undefined;
    throw error;
  }
}
