/** All that the runtime needs of the binary and of the platform. */
import type { ON_CALLBACK, ON_CLEANUP, ON_FAILURE, ON_FINISHED, ON_GROWTH, ON_LOST } from '../../src/frame.js';
import { variableIn } from './hosts/environment.js';
import { createHost, name } from './identity.js';

export { createEitherHost } from './hosts/either.js';
export { createNativeHost } from './hosts/napi.js';
export { createWasmHost } from './hosts/wasm/host.js';

/** The data of a call's arrays, in the order of their records. */
type Arrays = (ArrayBufferView | undefined)[];

/** A run of Fortran's memory: a buffer of its own, or else a part of the whole. It is empty once it is detached. */
export type Window = ArrayBuffer | Uint8Array;

/** What the binary tells of. Each part of the runtime listens for its own, so a package may lack any of them. */
export interface Handlers {
  /** Fortran waits for the callback that the frame describes. `job` is the asynchronous call that it is of, or 0. */
  [ON_CALLBACK](job: number): void;
  /** Gives what a failed call is to throw. */
  [ON_FAILURE](cause: number, procedure: string, text: string, number?: number): unknown;
  /** Fortran has freed or moved the memory at a watched address. */
  [ON_LOST](address: number): void;
  /** A call has ended since `requestCleanup`. */
  [ON_CLEANUP](): void;
  /** A call has ended, and Fortran holds a good deal more memory than when this was last told. */
  [ON_GROWTH](): void;
  /** An asynchronous call has ended: with its results in the frame, or else with an error. */
  [ON_FINISHED](job: number, slots: number, ...failure: unknown[]): void;
}

/** The compiled Fortran. No function needs a `this`. */
export interface Binary {
  listen<Event extends keyof Handlers>(event: Event, handler: Handlers[Event]): void;

  /** Runs the routine that the frame names. */
  call(...arrays: Arrays): void;
  /** Starts it as an asynchronous call, and gives that job's number. */
  start(...arrays: Arrays): number;
  /** The same, with no other call beside it. */
  startAlone(...arrays: Arrays): number;
  cancel(job: number): void;
  requestCleanup(): void;
  /** Writes out what Fortran's units have buffered. */
  flushUnits(): void;
  /** What messages call a routine. */
  nameOf(routine: number): string;

  /** Gives the number of a weak reference. Unlike a `WeakRef`, it lets go before the event loop turns. */
  observe(value: object): number;
  /** Its value, until that is collected. */
  observed(reference: number): object | undefined;
  unobserve(reference: number): void;
  /** Runs the calls that free what the collector has found. */
  collect(work: () => void): void;

  /** Copies between packed data and the place that the record at `slot` describes: in Fortran, or else `within`. */
  copy(data: ArrayBufferView, slot: number, within?: ArrayBufferView): void;
  /** Fills `data` from memory that Fortran handed over, and frees that. */
  take(data: ArrayBufferView, address: number): void;
  /** The bytes of the frame that the scratch record gives the offset and count of, if they are ASCII. An addon's is quick. */
  asciiInFrame?(): string | undefined;
  /** Gives the address of a copy, which Fortran will free. */
  stash(data: ArrayBufferView): number;
  addressOf(data: ArrayBufferView): number;
  view(address: number, bytes: number): Window;
  /** 1 if a view is a copy, which the binary holds weakly and reconciles with Fortran's memory around each call. */
  mirrorsViews?: number;
  /** Whether views are Fortran's own memory, and no other thread or package makes calls that take turns with these. */
  isAlone(): boolean;
  detach(view: Window): void;
  watch(address: number): void;
  /** Not 0 while the address is watched, and so not freed. */
  watched(address: number): number;
  /** Runs a getter after each call, to see whether its array has left `address`. An address of 0 ends that. */
  track(getter: number, address: number): void;

  /** Gives the number of a stub that leads to a trampoline, or -1 if all are taken. */
  reserve(trampoline: number): number;
  release(stub: number): void;
  setExternal(index: number, stubPlusOne: number): void;
  /** Says that Fortran may call back with no stub. */
  expectCallbacks(): void;
  /** Gives Fortran a callback's results, and returns with its next callback in the frame, or `NO_MORE`. */
  proceed(): void;
  /** Copies the array that the scratch record describes to `copy`, and to `snapshot`. An addon has their addresses there. */
  fillCopy(copy: ArrayBufferView, snapshot: ArrayBufferView | undefined): void;
  /** Writes to that array the elements in which the two differ. */
  putChanges(copy: ArrayBufferView, snapshot: ArrayBufferView): void;
}

/** A file of the package that stays readable, whatever becomes of its folder. */
export interface Script {
  url: string;
  /** The whole file, unless a range is given. */
  read(offset?: number, bytes?: number): string;
  /** Evaluates text that starts at a line of the file. */
  evaluate(text: string, line: number): unknown;
}

export interface Platform {
  /** Gives a function that runs its work in the present context, as `AsyncLocalStorage` sees it. */
  captureContext(): (work: () => void) => void;
  /** Keeps a buffer from being transferred to another thread. */
  forbidTransfer(buffer: ArrayBuffer): void;
  utf8Length(text: string): number;
  /** Writes a line to standard error, with any values after it. */
  log(text: string, ...values: unknown[]): void;
  /** Reports an error that nobody is there to catch. */
  warn(error: unknown): void;
  importModule(name: string): unknown;
}

export interface Host extends Binary, Platform {
  backend: 'native' | 'wasm';
  /** That of the binary, which says whose wrappers it needs. */
  fingerprint: string;
  /** The memory of the frame. */
  frame: ArrayBuffer;

  /** In an instance, before each call: ends it once Fortran uses more than this. */
  limitMemory(bytes: number): void;
  /** Of WebAssembly: about how many bytes Fortran holds. */
  memoryInUse?(): number;
  /** In an instance that is a process: ends it, and removes its folder, once the pipe `lifeline` ends. */
  watchParent?(lifeline: number, folder: string): void;
  /** Only a package with no WebAssembly defers its wrappers, since a page may forbid `eval`. */
  openScript?(name: string): Script;
  useAssets(urls: [name: string, url: { href: string }][]): void;
}

/** A package that cannot do as FBIND_BACKEND says does not run in another way. */
function chosenHost(): Host {
  const chosen = variableIn(globalThis.process?.env, 'FBIND_BACKEND');
  const made = (createHost as (chosen: string | undefined) => Host)(chosen);
  if (!chosen || chosen === made.backend) return made;
  if (chosen !== 'native' && chosen !== 'wasm')
    throw new Error(`FBIND_BACKEND must be 'native' or 'wasm', got '${chosen}'`);
  throw new Error(
    `FBIND_BACKEND is '${chosen}', but the package ${name} has no such binary: build it with --target native,wasm`,
  );
}

export const host: Host = chosenHost();
