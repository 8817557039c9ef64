/** Lends instances to tasks, one each, in the order asked. */
import type { AbortSignalLike } from '../../calls/jobs.js';
import { type AsyncDisposeKey, asyncDisposeKey } from '../../dispose-key.js';
import { FortranError, wrongType } from '../../errors.js';
import { transport } from '../chosen-transport.js';
import { equip, type InstanceOf, openSession, Tenancy } from './instance.js';
import { closedError, type Session } from './session.js';
import {
  type Abortable,
  INSTANCE_OPTIONS,
  type InstanceOptions,
  type InstanceSettings,
  settingsOf,
  USE_OPTIONS,
  type UseOptions,
} from './settings.js';

export interface PoolOptionsOf<Exports> extends InstanceOptions {
  /** How many tasks run at once: by default, as many as there are cores. */
  size?: number | undefined;
  /** Runs on each fresh instance, before any task. */
  setup?: ((instance: InstanceOf<Exports>) => unknown) | undefined;
  /** Gives a task the state that the last one left, in place of a fresh one. */
  reuse?: boolean | undefined;
  /** How many tasks may wait. One more is refused with `'BUSY'`. */
  maxQueue?: number | undefined;
}

export interface TaskOptions extends UseOptions, Abortable {}

export interface PoolOf<Exports> extends Record<AsyncDisposeKey, () => Promise<void>> {
  /** Lends `task` an instance of its own, until it settles. */
  run<Result>(task: (instance: InstanceOf<Exports>) => Result, options?: TaskOptions): Promise<Awaited<Result>>;
  /** Takes no more tasks, waits for those that it has, and ends its instances. */
  close(): Promise<void>;
}

type Task = (instance: InstanceOf<object>) => unknown;

const LOAN_ENDED = 'the loan of this instance ended with its task';

/** Settles as `work` does, or at once when `signal` aborts. */
function unlessAborted<T>(work: Promise<T>, signal: AbortSignalLike | undefined): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

class InstancePool {
  /** For each place that no task has, its instance, which may still be starting. */
  readonly #spares: Promise<Session>[];
  readonly #waiting = new Set<(spare: Promise<Session>) => void>();
  /** The tasks, and the instances that are ending. */
  readonly #unfinished = new Set<Promise<unknown>>();
  #closing: Promise<void> | undefined;

  constructor(private readonly settings: InstanceSettings) {
    this.#spares = Array.from({ length: settings.size ?? transport.cores() }, () => this.#open());
  }

  async run(task: unknown, options: unknown): Promise<unknown> {
    if (typeof task !== 'function') wrongType('pool.run: the task', 'a function', task);
    const own = settingsOf(options, 'pool.run', [...USE_OPTIONS, 'abortSignal']);
    if (this.#closing) throw closedError('pool.run', 'the pool is closed');
    if (own.abortSignal?.aborted) throw own.abortSignal.reason;
    const { maxQueue = Number.POSITIVE_INFINITY } = this.settings;
    if (this.#spares.length === 0 && this.#waiting.size >= maxQueue)
      throw new FortranError('BUSY', 'pool.run', `every instance is in use, and ${maxQueue} tasks wait already`);
    return this.#track(this.#queue(task as Task, own));
  }

  close(): Promise<void> {
    this.#closing ??= (async () => {
      do {
        await Promise.allSettled(this.#unfinished);
        for (const spare of this.#spares.splice(0)) this.#discard(spare);
      } while (this.#unfinished.size > 0);
    })();
    return this.#closing;
  }

  #track<T>(work: Promise<T>): Promise<T> {
    const forget = (): boolean => this.#unfinished.delete(work);
    this.#unfinished.add(work);
    work.then(forget, forget);
    return work;
  }

  #discard(session: Promise<Session>): void {
    this.#track(session.then((each) => each.close(LOAN_ENDED)));
  }

  /** Otherwise the pool's input waits for the task, which may bring its own. */
  get #feedsInputAtOnce(): boolean {
    return Boolean(this.settings.setup || this.settings.reuse);
  }

  /** A failure is reported to the task that gets this instance. */
  #open(): Promise<Session> {
    const { settings } = this;
    const { setup } = settings;
    const opening = openSession(settings, 'pool.run', true, async (session) => {
      await equip(session, this.#feedsInputAtOnce ? settings : { ...settings, stdin: undefined }, 'pool.run');
      if (!setup) return;
      const refuse = (): Promise<never> => Promise.reject(new TypeError('createPool: setup cannot reset its instance'));
      const tenancy = new Tenancy(session, refuse);
      await (setup as Task)(tenancy.instance);
      await tenancy.end(LOAN_ENDED);
    });
    opening.catch(() => {});
    return opening;
  }

  #queue(task: Task, own: InstanceSettings): Promise<unknown> {
    const spare = this.#spares.shift();
    if (spare) return this.#lend(spare, task, own);
    const { abortSignal: signal } = own;
    return new Promise((resolve, reject) => {
      const start = (given: Promise<Session>): void => {
        signal?.removeEventListener('abort', abort);
        resolve(this.#lend(given, task, own));
      };
      const abort = (): void => {
        signal?.removeEventListener('abort', abort);
        this.#waiting.delete(start);
        reject(signal?.reason);
      };
      signal?.addEventListener('abort', abort);
      this.#waiting.add(start);
    });
  }

  async #equip(spare: Promise<Session>, own: InstanceSettings): Promise<Session> {
    const { timeout, stdin, stdout, stderr } = this.settings;
    const session = await spare;
    try {
      await equip(
        session,
        { timeout, stdout, stderr, stdin: this.#feedsInputAtOnce ? undefined : stdin, ...own },
        'pool.run',
      );
      return session;
    } catch (error) {
      await session.close(LOAN_ENDED);
      throw error;
    }
  }

  async #lend(spare: Promise<Session>, task: Task, own: InstanceSettings): Promise<unknown> {
    const reopen = (): Promise<Session> => this.#equip(this.#open(), own);
    // A spare may have been ended from outside while it waited, which is no fault of this task's.
    const wasLost = (error: unknown): boolean => error instanceof FortranError && /^(CLOSED|CRASH)$/.test(error.code);
    let used = this.#equip(spare, own).catch((error) => (wasLost(error) ? reopen() : Promise.reject(error)));
    let tenancy: Tenancy | undefined;
    let kept: Session | undefined;
    try {
      tenancy = new Tenancy(await unlessAborted(used, own.abortSignal), reopen);
      const { instance } = tenancy;
      return await unlessAborted((async () => task(instance))(), own.abortSignal);
    } finally {
      if (tenancy) {
        const session = await tenancy.end(LOAN_ENDED);
        used = Promise.resolve(session);
        if (this.settings.reuse && session.isIdle && !session.closedBecause && !own.abortSignal?.aborted)
          kept = session;
      }
      if (!kept) this.#discard(used);
      this.#refill(kept);
    }
  }

  #refill(kept: Session | undefined): void {
    const [next] = this.#waiting;
    if (!next && !kept && this.#closing) return;
    // Starting a process takes milliseconds of this thread's, for which the task's result should not wait.
    const spare = kept ? Promise.resolve(kept) : new Promise((later) => setTimeout(later)).then(() => this.#open());
    spare.catch(() => {});
    if (!next) {
      this.#spares.push(spare);
      return;
    }
    this.#waiting.delete(next);
    next(spare);
  }
}

export function createPool(options?: unknown): PoolOf<object> {
  const pool = new InstancePool(
    settingsOf(options, 'createPool', [...INSTANCE_OPTIONS, 'size', 'setup', 'reuse', 'maxQueue']),
  );
  const close = (): Promise<void> => pool.close();
  const run = (task: unknown, own?: unknown): Promise<unknown> => pool.run(task, own);
  return Object.freeze({ run, close, [asyncDisposeKey]: close }) as PoolOf<object>;
}
