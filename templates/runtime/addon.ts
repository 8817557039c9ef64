import { fingerprint, name, prints } from './identity.js';

/** What native/runtime/addon.c exports. */
export interface Addon {
  fingerprint: string;
  attach(mailbox: ArrayBuffer, ...handlers: ((...values: never[]) => unknown)[]): void;
  call(...arrays: (ArrayBufferView | undefined)[]): void;
  proceed(): void;
  start(...arrays: (ArrayBufferView | undefined)[]): number;
  startAlone(...arrays: (ArrayBufferView | undefined)[]): number;
  cancel(job: number): void;
  copy(data: ArrayBufferView, slot: number, within?: ArrayBufferView): void;
  take(data: ArrayBufferView, address: number): void;
  stash(data: ArrayBufferView): number;
  addressOf(data: ArrayBufferView): number;
  view(address: number, bytes: number): ArrayBuffer;
  detach(buffer: ArrayBuffer): void;
  watch(address: number): void;
  watched(address: number): number;
  track(getter: number, address: number): void;
  reserve(trampoline: number): number;
  release(stub: number): void;
  setExternal(index: number, stubPlusOne: number): void;
  requestSettle(): void;
  expectCallbacks(): void;
}

const { existsSync } = process.getBuiltinModule('node:fs');
const { fileURLToPath } = process.getBuiltinModule('node:url');

function load(): Addon {
  const folder = fileURLToPath(new URL('..', import.meta.url));
  const platform = `${process.platform}-${process.arch}`;
  const rebuild = `Run fbind again, or build it with "npx node-gyp rebuild" in ${folder}, which needs gfortran.`;
  const places = [`${name}.${fingerprint}`, `prebuilds/${platform}/${name}`, `build/Release/${name}`, name];
  let problem = `The package ${name} has no binary for ${platform}.`;
  for (const place of places) {
    const path = `${folder}${place}.node`;
    if (!existsSync(path)) continue;
    const loaded = { exports: {} as Addon };
    try {
      process.dlopen(loaded, path);
    } catch (error) {
      problem = `The binary of the package ${name} cannot be loaded: ${(error as Error).message}.`;
      continue;
    }
    if (loaded.exports.fingerprint === fingerprint) return loaded.exports;
    problem = `The binary ${path} is stale: it was built from other sources than the rest of the package.`;
  }
  throw new Error(`${problem} ${rebuild}`);
}

/** Node queues what a full pipe will not take, and Fortran's output would overtake that queue. */
function blockOnFullPipes(): void {
  for (const stream of [process.stdout, process.stderr]) {
    (stream as { _handle?: { setBlocking?(blocking: boolean): void } })._handle?.setBlocking?.(true);
  }
}

export const addon: Addon = load();
if (prints) blockOnFullPipes();
