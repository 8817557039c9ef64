/** Asynchronous calls. */
import { ON_FINISHED } from '../../../src/frame.js';
import { isFortranMemory } from '../arrays/regions.js';
import { AbortError, withPresentStack, wrongType } from '../errors.js';
import { frame } from '../frame.js';
import { host } from '../host.js';
import { type Element, elementOfStorage, type TypedArray } from '../values/elements.js';

/** The part of an `AbortSignal` that is used, so that these types need neither the DOM's nor Node's. */
export interface AbortSignalLike {
  readonly aborted: boolean;
  readonly reason?: unknown;
  addEventListener(type: 'abort', listener: () => void): void;
  removeEventListener(type: 'abort', listener: () => void): void;
}

/** Something that a call needs for as long as it is pending. */
export interface Pinnable {
  /** Gives whether another call has it pinned already. */
  pin(): boolean;
  unpin(): void;
}

interface Job {
  /** Runs its callbacks in the context that it was started in. */
  inContext(work: () => void): void;
  /** It ends with its frame, or with none and an error. */
  finish(saved: Float64Array | undefined, error: unknown): void;
}

/** A finished call's frame, or what it is to throw. */
type Outcome = Float64Array | { error: unknown };

const pending = new Map<number, Job>();
let latest = 0;

export function inContextOf(job: number, work: () => void): void {
  const found = pending.get(job);
  if (found) found.inContext(work);
  else work();
}

export const hasPendingJobs = (): boolean => pending.size > 0;

export function pendingJobs(): { oldest: number | undefined; latest: number } {
  return { oldest: pending.keys().next().value, latest };
}

export function abortSignal(value: unknown, procedure: string): AbortSignalLike | undefined {
  if (value === undefined) return undefined;
  if (!(value instanceof AbortSignal)) wrongType(`${procedure}: abortSignal`, 'an AbortSignal', value);
  if (value.aborted) throw new AbortError(`${procedure}: the call was aborted`, { cause: value.reason });
  return value;
}

const protectedBuffers = new WeakSet<ArrayBufferLike>();

/** Keeps the caller from taking memory away under a running call. */
function protect(data: TypedArray | undefined, restores: (() => void)[]): TypedArray | undefined {
  if (!data || !(data.buffer instanceof ArrayBuffer) || isFortranMemory(data.buffer)) return data;
  if ((data.buffer as { resizable?: boolean }).resizable) {
    const [copy, before] = [0, 1].map(() => new (elementOfStorage(data) as Element).Storage(data as unknown as number));
    restores.push(() =>
      copy.forEach((value, i) => {
        if (!Object.is(value, before[i])) data[i] = value;
      }),
    );
    return copy;
  }
  if (!protectedBuffers.has(data.buffer)) {
    protectedBuffers.add(data.buffer);
    host.forbidTransfer(data.buffer);
  }
  return data;
}

/** Starts the call that the frame describes. `resume` takes what it resolves to. `fresh` lists the arrays that the caller cannot reach. */
export function start(
  signal: AbortSignalLike | undefined,
  pins: (Pinnable | null | undefined)[],
  arrays: (TypedArray | undefined)[],
  fresh: number[] = [],
): Promise<Outcome> {
  const restores: (() => void)[] = [];
  const data = arrays.map((each, i) => (fresh.includes(i) ? each : protect(each, restores)));
  const pinned = [...new Set(pins)];
  const shared = pinned.filter((each) => each?.pin()).length > 0;
  const unpin = (): void => {
    for (const each of pinned) each?.unpin();
  };
  let job: number;
  try {
    job = shared ? host.startAlone(...data) : host.start(...data);
  } catch (error) {
    unpin();
    throw error;
  }
  latest = job;
  return new Promise((resolve) => {
    const cancel = (): void => host.cancel(job);
    signal?.addEventListener('abort', cancel);
    const finish: Job['finish'] = (saved, error) => {
      // Being used here is what keeps the arrays alive until now.
      data.length = 0;
      signal?.removeEventListener('abort', cancel);
      for (const restore of restores) restore();
      unpin();
      if (error instanceof AbortError && signal?.aborted) error.cause ??= signal.reason;
      resolve(saved ?? { error });
    };
    pending.set(job, { inContext: host.captureContext(), finish });
  });
}

/** Puts a finished call's frame back, for the wrapper to read. An error is thrown here, where its stack has the caller. */
export function resume(outcome: Outcome): void {
  if ('error' in outcome) throw withPresentStack(outcome.error);
  frame.set(outcome);
}

host.listen(ON_FINISHED, (job, slots, ...failure) => {
  const finish = pending.get(job)?.finish;
  pending.delete(job);
  finish?.(failure.length > 0 ? undefined : frame.slice(0, slots), failure[0]);
});
