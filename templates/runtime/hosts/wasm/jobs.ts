/** Asynchronous calls. They run on the calling thread, one in each turn of the event loop, in the order asked. */
import { ON_FINISHED } from '../../../../src/frame.js';
import type { Calls, Prepared } from './calls.js';
import type { Failure } from './failure.js';

export class Jobs {
  readonly #frames = new Map<Prepared, Float64Array>();
  #latest = 0;
  /** The module's `run`, where a callback may suspend it. */
  suspendable: ((routine: number, frame: number) => unknown) | undefined;

  constructor(
    private readonly calls: Calls,
    private readonly later: (work: () => void) => void,
  ) {
    calls.catchUp = () => {
      while (calls.waiting[0]?.job) this.#run(calls.waiting[0]);
    };
  }

  start(arrays: (ArrayBufferView | undefined)[]): number {
    const { calls } = this;
    const call = calls.prepare(arrays);
    call.job = ++this.#latest;
    this.#frames.set(call, calls.frame.slice(0, call.routine.slots));
    calls.waiting.push(call);
    calls.isPlain = false;
    this.later(() => {
      if (this.#frames.has(call)) this.#run(call, this.suspendable);
    });
    return call.job;
  }

  cancel(job: number): void {
    for (const call of [...this.calls.waiting, ...this.calls.active]) if (call.job === job) call.isCancelled = true;
  }

  #run(call: Prepared, run?: Jobs['suspendable']): void {
    const { calls } = this;
    const { routine, job } = call;
    calls.waiting.splice(calls.waiting.indexOf(call), 1);
    calls.frame.set(this.#frames.get(call) as Float64Array);
    this.#frames.delete(call);
    const end = (failure: Failure | undefined): void => {
      calls.cleanUp(routine);
      calls.handlers[ON_FINISHED]?.(job, routine.slots, ...(failure ? [calls.errorFor(routine, failure)] : []));
    };
    const refusal = calls.refusalOf(call);
    if (run && !refusal) calls.runAwaiting(call, run).then(end);
    else end(refusal ?? calls.run(call));
  }
}
