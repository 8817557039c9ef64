/** A call: the frame and the arrays are copied into the module's memory, and back. */
import {
  ARENA_BYTES,
  CALL_RECORD_BYTES,
  CAUSE_BAD_VALUE,
  CAUSE_CANCELLED,
  CAUSE_THROWN,
  FRAME_SLOTS,
  NO_MORE,
  ON_CALLBACK,
  ON_CLEANUP,
  ON_FAILURE,
  ON_LOST,
  ROUTINE,
} from '../../../../src/frame.js';
import type { Handlers } from '../../host.js';
import { Failure, failureOf } from './failure.js';
import type { Heap } from './heap.js';
import type { Mirrors } from './mirrors.js';
import { type Routine, readRoutine } from './routines.js';
import { Staging } from './staging.js';
import type { Held, Watches } from './watches.js';

/** A call whose arguments have been looked at. */
export interface Prepared {
  routine: Routine;
  staging: Staging;
  /** Those of its objects, and of its arrays that are views. */
  addresses: number[];
  /** For an asynchronous call, its number and whether it is to end. */
  job: number;
  isCancelled: boolean;
}

/** Where a call has its frame and its copies, and what the arena and the stack were before it. */
interface Running {
  top: number;
  address: number;
  stack: number;
  allocated: number[];
  hasRun: boolean;
  failure: Failure | undefined;
}

/** Larger copies of arrays go to the heap. */
const MOST_STACKED_BYTES = 1 << 16;

/** Some engines change the bits of a NaN that passes through a number, and a 64-bit integer may look like one. */
function copySlots(to: Float64Array, at: number, from: Float64Array, start: number, count: number): void {
  let i = 0;
  for (; i < count && count < 64; i++) {
    const value = from[start + i];
    // biome-ignore lint/suspicious/noSelfCompare: the quickest test for NaN
    if (value !== value) break;
    to[at + i] = value;
  }
  if (i < count) to.set(from.subarray(start, start + count), at);
}

/** Whether any array is neither absent nor in its record. */
function hasCopies({ places, uses }: Routine, frame: Float64Array): boolean {
  for (let i = 0; i < uses.length; i++) if (frame[places[i]] >= 0) return true;
  return false;
}

export class Calls {
  readonly frame: Float64Array = new Float64Array(FRAME_SLOTS);
  readonly handlers: Partial<Handlers> = {};
  /** Those that are running, outermost first, and the asynchronous ones that wait. */
  readonly active: Prepared[] = [];
  readonly waiting: Prepared[] = [];
  /** The address that each tracked getter last gave. */
  readonly tracked: Map<number, number> = new Map();
  /** What is to be done once a call has ended. */
  readonly chores: Set<() => void> = new Set();
  /** How many of JavaScript's functions Fortran could call. */
  callbacks = 0;
  /** Runs the calls that wait. */
  catchUp: () => void = () => {};
  /** Whether the next call needs nothing but its frame. `cleanUp` sets it, and anything may clear it. */
  isPlain = false;
  readonly #routines: Routine[] = [];
  readonly #unshared = new Set<Routine>();
  #arena = 0;
  #top = 0;
  #stackTop = 0;
  #thrown = 0;
  #hasRecovered = true;

  constructor(
    private readonly heap: Heap,
    private readonly watches: Watches,
    private readonly mirrors: Mirrors,
    private readonly warn: (error: unknown) => void,
  ) {}

  /** Gives `Binary.call`. All that it uses on the usual path is constant, so that the engine can inline it. */
  open(): (...arrays: (ArrayBufferView | undefined)[]) => void {
    const { heap, frame } = this;
    const { run, arena, __stack_pointer } = heap.exports;
    this.#arena = this.#top = arena();
    this.#stackTop = __stack_pointer.value;
    const [routines, address] = [this.#routines, this.#arena + CALL_RECORD_BYTES];
    const first = address >> 3;
    return (...arrays) => {
      const routine = routines[frame[ROUTINE] | 0];
      if (!this.isPlain || routine === undefined || (arrays.length > 0 && hasCopies(routine, frame)))
        return this.#callFully(...arrays);
      const { slots } = routine;
      copySlots(heap.doubles, first + 1, frame, 1, slots - 1);
      try {
        run(routine.number, address);
      } catch (thrown) {
        this.isPlain = this.#hasRecovered = false;
        this.#end(routine, this.#recover(thrown, address, this.#stackTop));
      }
      copySlots(frame, 1, heap.doubles, first + 1, slots - 1);
      if (!this.isPlain) this.#end(routine, undefined);
    };
  }

  routine(number: number): Routine {
    this.#routines[number] ??= readRoutine(this.heap, number);
    return this.#routines[number];
  }

  /** Reads what the frame asks for. */
  prepare(arrays: ArrayLike<ArrayBufferView | undefined>): Prepared {
    const { frame } = this;
    this.heap.mend();
    const routine = this.routine(frame[ROUTINE] | 0);
    const staging = new Staging(this.heap);
    try {
      staging.find(routine, frame, arrays);
    } catch (failure) {
      throw failure instanceof Failure ? this.errorFor(routine, failure) : failure;
    }
    const addresses = routine.places.map((slot, i) => (i < routine.uses.length ? -frame[slot] : frame[slot]));
    return { routine, staging, addresses, job: 0, isCancelled: false };
  }

  #callFully(...arrays: (ArrayBufferView | undefined)[]): void {
    const call = this.prepare(arrays);
    const { routine } = call;
    if (this.waiting.length > 0 && this.active.length === 0 && !routine.runsAnyTime) {
      const saved = this.frame.slice(0, routine.slots);
      this.waiting.push(call);
      this.catchUp();
      this.waiting.splice(this.waiting.indexOf(call), 1);
      this.frame.set(saved);
      this.#end(routine, this.refusalOf(call) ?? this.run(call));
    } else this.#end(routine, this.run(call));
  }

  /** Why a call that has waited cannot run. */
  refusalOf(call: Prepared): Failure | undefined {
    if (call.isCancelled) return new Failure(CAUSE_CANCELLED, '');
    if (!this.watches.held.some((block) => uses(call, block))) return undefined;
    return new Failure(CAUSE_BAD_VALUE, 'the memory of an argument was freed while the call waited for its turn');
  }

  /** Runs a call from the frame, and leaves its results there. */
  run(call: Prepared): Failure | undefined {
    const running = this.#begin(call);
    try {
      this.#place(call, running);
      this.heap.exports.run(call.routine.number, running.address);
    } catch (thrown) {
      this.#hasRecovered = false;
      running.failure = this.#recover(thrown, running.address, running.stack);
    } finally {
      this.active.pop();
      this.#top = running.top;
    }
    return this.#finish(call, running);
  }

  /** The same by a `run` that may suspend. The calls that are made meanwhile nest in this one. */
  async runAwaiting(call: Prepared, run: (routine: number, frame: number) => unknown): Promise<Failure | undefined> {
    const running = this.#begin(call);
    try {
      this.#place(call, running);
      await run(call.routine.number, running.address);
    } catch (thrown) {
      running.failure = this.#recover(thrown, running.address, running.stack);
    } finally {
      this.active.pop();
      this.#top = running.top;
    }
    return this.#finish(call, running);
  }

  #begin(call: Prepared): Running {
    const top = this.#top;
    const stack = this.active.length > 0 ? this.heap.exports.__stack_pointer.value : this.#stackTop;
    // The last call may have failed with too little of JavaScript's stack left to recover.
    if (this.active.length === 0 && !this.#hasRecovered) this.#recover(undefined, top + CALL_RECORD_BYTES, stack);
    this.isPlain = false;
    this.active.push(call);
    return { top, address: top + CALL_RECORD_BYTES, stack, allocated: [], hasRun: false, failure: undefined };
  }

  #place({ routine, staging }: Prepared, running: Running): void {
    const { frame, mirrors } = this;
    const { address, allocated } = running;
    this.#top = (address + 8 * routine.slots + 15) & ~15;
    if (this.#top > this.#arena + ARENA_BYTES) throw new RangeError('the call stack is full');
    if (staging.stretches.length > 0)
      staging.place(routine, frame, mirrors, (bytes) => this.#reserve(bytes, allocated));
    if (mirrors.all.size > 0) mirrors.copy(true);
    copySlots(this.heap.doubles, address >> 3, frame, 0, routine.slots);
    running.hasRun = true;
  }

  #finish(
    { routine, staging }: Prepared,
    { address, stack, allocated, hasRun, failure }: Running,
  ): Failure | undefined {
    const { heap, mirrors } = this;
    if (!failure) copySlots(this.frame, 0, heap.doubles, address >> 3, routine.slots);
    if (hasRun && mirrors.all.size > 0) mirrors.copy(false);
    if (hasRun) staging.copy(false);
    for (const each of allocated) heap.exports.free(each);
    if (this.tracked.size > 0 && !routine.runsAnyTime) this.#detectMoves(stack);
    return failure;
  }

  #reserve(bytes: number, allocated: number[]): number {
    const top = this.#top;
    if (bytes > MOST_STACKED_BYTES || top - this.#arena > ARENA_BYTES / 4) {
      allocated.push(this.heap.allocate(bytes));
      return allocated.at(-1) as number;
    }
    this.#top = (top + bytes + 15) & ~15;
    return top;
  }

  #recover(thrown: unknown, address: number, stack: number): Failure {
    const { __stack_pointer: pointer, abandon, spareStack } = this.heap.exports;
    const hasLeftStack = pointer.value >>> 0 > stack;
    pointer.value = spareStack();
    try {
      abandon(address);
    } catch {
      // A statement that cannot even be ended has been forgotten, and the rest is still to do.
      pointer.value = spareStack();
      abandon(address);
    } finally {
      pointer.value = stack;
    }
    this.heap.mend();
    this.#hasRecovered = true;
    return failureOf(thrown, hasLeftStack);
  }

  /** `move_alloc` frees nothing, so the allocatables that have views are looked at again. */
  #detectMoves(stack: number): void {
    const address = this.#top + CALL_RECORD_BYTES;
    for (const [getter, viewed] of this.tracked) {
      try {
        this.heap.exports.run(getter, address);
      } catch (thrown) {
        this.#recover(thrown, address, stack);
      }
      if (this.heap.doubles[(address >> 3) + 2] === viewed) continue;
      this.watches.lost.push([viewed]);
      this.tracked.delete(getter);
    }
  }

  errorFor(routine: Routine, { cause, text, number }: Failure): unknown {
    return this.handlers[ON_FAILURE]?.(cause, routine.name, text, number);
  }

  #end(routine: Routine, failure: Failure | undefined): void {
    this.cleanUp(routine);
    if (failure) throw this.errorFor(routine, failure);
  }

  #releaseLost(): void {
    this.watches.release(
      (address) => this.handlers[ON_LOST]?.(address),
      (block) => this.active.some((call) => uses(call, block)) || this.waiting.some((call) => uses(call, block)),
    );
  }

  /** Chores run JavaScript, whose own calls would overwrite the results in the frame. */
  cleanUp({ slots }: Routine): void {
    const { chores, frame, watches } = this;
    if (!watches.isSettled) this.#releaseLost();
    if (chores.size > 0) {
      const [saved, due] = [frame.slice(0, slots), [...chores]];
      chores.clear();
      for (const chore of due) chore();
      frame.set(saved);
    }
    const others = this.active.length + this.waiting.length + this.tracked.size + this.mirrors.all.size + chores.size;
    this.isPlain = others + this.callbacks === 0 && watches.isSettled;
  }

  addChore(chore: () => void): void {
    this.chores.add(chore);
    this.isPlain = false;
  }

  readonly tellOfCleanup = (): void => this.handlers[ON_CLEANUP]?.();

  /** Fortran has no stack of its own, so each callback returns to it: the loop that serves them ends at once. */
  readonly proceed = (): void => {
    this.#thrown = this.frame[ROUTINE];
    this.frame[ROUTINE] = NO_MORE;
  };

  /** Fortran calls a function of JavaScript's, with the frame at `address`. */
  callBack(address: number, slots: number): void {
    const { heap, frame, mirrors } = this;
    const call = this.active[this.active.length - 1];
    const { staging, job } = call;
    if (call.isCancelled) throw new Failure(CAUSE_CANCELLED, '');
    const isStaged = staging.stretches.length > 0;
    if (mirrors.all.size > 0) mirrors.copy(false);
    if (isStaged) staging.share();
    if (isStaged && !staging.isShared) this.#warnOfUnshared(call.routine);
    if (this.watches.lost.length > 0) this.#releaseLost();
    copySlots(frame, 0, heap.doubles, address >>> 3, slots);
    let isIntact = true;
    try {
      (this.handlers[ON_CALLBACK] as Handlers[typeof ON_CALLBACK])(job);
    } finally {
      if (mirrors.all.size > 0) mirrors.copy(true);
      if (isStaged) isIntact = staging.unshare();
    }
    if (this.watches.held.length > 0) isIntact &&= !this.#hasLostArray(call);
    const thrown = job === 0 ? this.#thrown : frame[ROUTINE];
    if (thrown !== 0) throw new Failure(CAUSE_THROWN, '', thrown);
    if (call.isCancelled) throw new Failure(CAUSE_CANCELLED, '');
    if (!isIntact) throw new Failure(CAUSE_BAD_VALUE, 'an array was detached or shrunk during the call');
    copySlots(heap.doubles, (address >>> 3) + 1, frame, 1, slots - 1);
  }

  #hasLostArray({ addresses, routine }: Prepared): boolean {
    const ofArrays = { addresses: addresses.slice(0, routine.uses.length) };
    return this.watches.held.some((block) => uses(ofArrays, block));
  }

  #warnOfUnshared(routine: Routine): void {
    if (this.#unshared.has(routine)) return;
    this.#unshared.add(routine);
    this.warn(
      `${routine.name}: its arrays are too large to copy for every callback, which must use only those it is given`,
    );
  }

  /** Where the bytes at an address are while JavaScript runs: in a buffer of the caller's, or else in the memory. */
  locate(address: number): [ArrayBufferLike, number] {
    let found = this.mirrors.all.size > 0 ? this.mirrors.locate(address) : undefined;
    for (let i = this.active.length - 1; i >= 0 && !found; i--) found = this.active[i].staging.locate(address);
    return found ?? [this.heap.bytes.buffer, address];
  }
}

function uses({ addresses }: Pick<Prepared, 'addresses'>, { address, bytes }: Held): boolean {
  return addresses.some((each) => each >= address && each < address + bytes);
}
