/** The order of an instance's calls: one at a time, except that a callback's own calls run inside the one it is of. */
import type { Context } from '../transport.js';

export interface Turn {
  start(): void;
  fail(error: unknown): void;
}

/** The calls of the caller, or of one callback. */
export class TurnQueue<T extends Turn> {
  readonly waiting = new Set<T>();
  running: T | undefined;
  /** Set once its callback has returned: gives Fortran the result, when the callback's calls are done. */
  leave: (() => void) | undefined;
}

export class CallOrder<T extends Turn> {
  readonly #queues: TurnQueue<T>[] = [new TurnQueue()];

  /** With no `context`, any call that is made while a callback runs counts as that callback's. */
  constructor(private readonly context: Context<TurnQueue<T>> | undefined) {}

  get isIdle(): boolean {
    return this.#queues[0].running === undefined;
  }

  /** The innermost call that has started. */
  get running(): T | undefined {
    return this.#queues.findLast(({ running }) => running)?.running;
  }

  add(turn: T): void {
    const own = this.#queues.length > 1 ? this.context?.getStore() : undefined;
    const queue = this.#queues.findLast((each) => !each.leave && (each === own || !this.context));
    (queue ?? this.#queues[0]).waiting.add(turn);
    this.advance();
  }

  /** Gives whether it was still waiting. */
  withdraw(turn: T): boolean {
    return this.#queues.some(({ waiting }) => waiting.delete(turn));
  }

  /** Takes out the innermost call, which has its answer. */
  finish(): T | undefined {
    const queue = this.#queues[this.#queues.length - 1];
    const { running } = queue;
    queue.running = undefined;
    if (this.#queues.length === 1) this.context?.disable();
    return running;
  }

  /** Runs a callback, and when that and its calls are done, the function that it gave. */
  async nest(callback: () => Promise<() => void>): Promise<void> {
    const queue = new TurnQueue<T>();
    this.#queues.push(queue);
    queue.leave = await (this.context?.run(queue, callback) ?? callback());
    this.advance();
  }

  advance(): void {
    const queue = this.#queues[this.#queues.length - 1];
    if (queue.running) return;
    for (const next of queue.waiting) {
      queue.waiting.delete(next);
      queue.running = next;
      next.start();
      return;
    }
    if (queue.leave) this.#queues.pop()?.leave?.();
  }

  takeAll(): { running: T[]; waiting: T[] } {
    const queues = this.#queues.splice(0, this.#queues.length, new TurnQueue());
    this.context?.disable();
    return {
      running: queues.flatMap(({ running }) => running ?? []),
      waiting: queues.flatMap(({ waiting }) => [...waiting]),
    };
  }
}
