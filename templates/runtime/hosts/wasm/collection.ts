/** Gets dropped objects collected before they fill the module's memory, of which the collector knows nothing. */
import type { System } from './system/system.js';

const GROWTH_BETWEEN_COLLECTIONS = 2 ** 28;
const OBSERVED_BETWEEN_RELEASES = 2 ** 15;

export class Collection {
  /** Untouched buffers that stand for what Fortran holds. The collector does count those. */
  readonly #ballast: ArrayBuffer[] = [];
  #weight = 0;
  #collectsAt = GROWTH_BETWEEN_COLLECTIONS;
  readonly #observed = new Map<number, WeakRef<object>>();
  #latest = 0;

  constructor(private readonly system: System) {}

  weigh(bytes: number): void {
    while (this.#weight >= bytes) this.#weight -= (this.#ballast.pop() as ArrayBuffer).byteLength;
    // Only a buffer that has outlived the young generation leads to a full collection, which is the one that helps.
    this.system.releaseWeakTargets();
    // V8 would collect step by step, and each look at a `WeakRef` meanwhile keeps its target.
    const isDue = bytes >= this.#collectsAt;
    if (isDue) this.system.collectGarbage?.();
    this.#collectsAt = Math.min(isDue ? 2 ** 32 : this.#collectsAt, 1.25 * bytes + GROWTH_BETWEEN_COLLECTIONS);
    try {
      this.#ballast.push(new ArrayBuffer(bytes - this.#weight));
      this.#weight = bytes;
    } catch {
      // The next growth tries again.
    }
  }

  observe(value: object): number {
    this.#observed.set(++this.#latest, new WeakRef(value));
    if (this.#latest % OBSERVED_BETWEEN_RELEASES === 0) this.system.releaseWeakTargets();
    return this.#latest;
  }

  observed(reference: number): object | undefined {
    return this.#observed.get(reference)?.deref();
  }

  unobserve(reference: number): void {
    this.#observed.delete(reference);
  }
}
