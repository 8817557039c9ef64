/** The WebAssembly module, as native/wasm.c makes it. */
import { binaryUrl, name } from '../../identity.js';
import { bundlingAdvice } from '../package-folder.js';
import type { System } from './system/system.js';

/** An address comes back as a signed number. */
export interface Exports {
  memory: { buffer: ArrayBuffer; grow(pages: number): number };
  __stack_pointer: { value: number };
  _initialize(): void;
  start(): void;
  finish(): void;
  fingerprint(): number;
  arena(): number;
  spareStack(): number;
  describe(routine: number): number;
  run(routine: number, frame: number): void;
  abandon(frame: number): void;
  /** These two are for memory that Fortran does not hold. */
  allocate(bytes: number): number;
  free(address: number): void;
  freeResult(address: number): void;
  limitMemory(bytes: number): void;
  markGranule(granule: number, isWatched: boolean): void;
  reserve(trampoline: number): number;
  release(stub: number): void;
  setExternal(index: number, stubPlusOne: number): void;
  flushUnits(): void;
}

export type Imports = Record<string, (...values: never[]) => unknown>;

interface Engine {
  Module: (new (bytes: Uint8Array) => object) & { imports(module: object): { module: string; name: string }[] };
  Instance: new (module: object, imports: object) => { exports: Exports };
}

/** What a WASI function gives that the host does not have. */
const NOT_SUPPORTED = 52;

/** It has to be synchronous: `require` refuses a module that awaits. */
export function instantiate(system: System, own: Imports, wasi: Imports): Exports {
  const { Module, Instance } = (globalThis as unknown as { WebAssembly: Engine }).WebAssembly;
  try {
    const module = system.module ?? new Module(system.fetch(binaryUrl));
    for (const each of Module.imports(module)) if (each.module !== 'fbind') wasi[each.name] ??= () => NOT_SUPPORTED;
    return new Instance(module, { fbind: own, wasi_snapshot_preview1: wasi }).exports;
  } catch (cause) {
    const problem = `The package ${name} cannot load ${binaryUrl.href}: ${(cause as Error).message}`;
    throw new Error(`${problem}\n${bundlingAdvice()}`, { cause });
  }
}
