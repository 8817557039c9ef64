/**
 * Lets Fortran wait for a promise where its thread cannot block, by the engine's promise integration (JSPI). No frame
 * of JavaScript's can be suspended, so the callback is given up, and made again once the promise has settled.
 */
import type { Calls } from './calls.js';
import { Failure } from './failure.js';

type Run = (routine: number, frame: number) => unknown;

interface Integration {
  Suspending?: new (wait: () => unknown) => () => void;
  promising?(run: Run): Run;
}

const integration = (): Integration => (globalThis as unknown as { WebAssembly: Integration }).WebAssembly;

export class Suspension {
  #awaited: Promise<unknown> | undefined;
  #isInJob = false;

  /** For a callback to call. `start` gives the promise. */
  suspend(start: () => Promise<unknown>): never {
    if (!integration().promising)
      throw new TypeError("a callback cannot leave an instance in this browser, which lacks WebAssembly's JSPI");
    if (!this.#isInJob)
      throw new TypeError('in a browser, a callback can leave an instance only during a function or a method');
    this.#awaited = start();
    throw undefined;
  }

  /** Gives whether Fortran is to wait, and then call again. */
  callBack(calls: Calls, address: number, slots: number): boolean {
    const { job, routine } = calls.active[calls.active.length - 1];
    this.#isInJob = job !== 0;
    try {
      calls.callBack(address, slots);
      return false;
    } catch (thrown) {
      if (!this.#awaited || !(thrown instanceof Failure)) throw thrown;
      // This lets go of what `suspend` threw.
      calls.errorFor(routine, thrown);
      return true;
    }
  }

  /** The module's import. */
  waiter(): (() => void) | undefined {
    const { Suspending } = integration();
    const take = (): unknown => {
      const awaited = this.#awaited;
      this.#awaited = undefined;
      return awaited;
    };
    return Suspending && new Suspending(take);
  }

  promising(run: Run): Run | undefined {
    return integration().promising?.(run);
  }
}
