/** The host of a WebAssembly package: in a page, a worker, Node or a runtime like it. */
import { BYTES, ITEM, ON_GROWTH, SCRATCH } from '../../../../src/frame.js';
import type { Host } from '../../host.js';
import { binaryUrl, fingerprints } from '../../identity.js';
import { bytesOf } from '../../values/bytes.js';
import { isNodeLike } from '../environment.js';
import { instantiate } from './binary.js';
import { Calls } from './calls.js';
import { Collection } from './collection.js';
import { copyStrided, reachOf } from './copying.js';
import { Failure } from './failure.js';
import { Heap } from './heap.js';
import { Jobs } from './jobs.js';
import { Mirrors } from './mirrors.js';
import { wasmSettings } from './settings.js';
import { Assets } from './system/assets.js';
import { nodeSystem } from './system/node.js';
import type { System } from './system/system.js';
import { Wasi } from './system/wasi.js';
import { webSystem } from './system/web.js';
import { Watches } from './watches.js';

function refuse(text: string): never {
  throw new RangeError(text);
}

export function createWasmHost(): Host {
  const system: System = Object.setPrototypeOf(wasmSettings, isNodeLike() ? nodeSystem() : webSystem());
  const heap = new Heap();
  const [watches, mirrors] = [new Watches(heap), new Mirrors(heap, system.platform.warn)];
  const [calls, collection, assets] = [
    new Calls(heap, watches, mirrors, system.platform.warn),
    new Collection(system),
    new Assets(system),
  ];
  const [jobs, wasi] = [new Jobs(calls, system.later), new Wasi(heap, system, assets)];
  const { frame, handlers } = calls;
  const { suspension } = wasmSettings;
  let weight = 0;
  const tellOfGrowth = (): void => {
    handlers[ON_GROWTH]?.();
    collection.weigh(weight);
  };

  const imports = {
    fail(cause: number, text: number, hasNumber: number, number: number) {
      throw new Failure(cause, heap.text(text), hasNumber ? number : undefined);
    },
    callBack: (address: number, slots: number) =>
      suspension ? suspension.callBack(calls, address, slots) : calls.callBack(address, slots),
    wait: suspension?.waiter() ?? (() => {}),
    watch: (address: number) => watches.add(address >>> 0),
    lose(granule: number, address: number, bytes: number) {
      const isHeld = watches.lose(granule, address >>> 0, bytes >>> 0);
      calls.isPlain &&= !isHeld;
      return isHeld;
    },
    grow: (pages: number) => heap.grow(pages),
    weigh(bytes: number) {
      weight = bytes >>> 0;
      calls.addChore(tellOfGrowth);
    },
    exceed: () => system.exceedMemory(),
    ...wasi.extensions(),
  };
  const exports = instantiate(system, imports, wasi.functions());
  heap.attach(exports);
  jobs.suspendable = suspension?.promising(exports.run);
  const fingerprint = heap.text(exports.fingerprint());
  if (!fingerprints.includes(fingerprint))
    throw new Error(
      `The binary ${binaryUrl.href} is stale: it was built from other sources than the rest of the package.`,
    );
  exports._initialize();
  exports.start();
  system.atExit(() => ignoringFailure(exports.finish));

  function ignoringFailure(work: () => void): void {
    const { value } = exports.__stack_pointer;
    try {
      work();
    } catch {
      exports.__stack_pointer.value = value;
    }
  }

  return {
    ...system.platform,
    backend: 'wasm',
    fingerprint,
    frame: frame.buffer as ArrayBuffer,
    listen(event, handler) {
      handlers[event] = handler;
    },

    call: calls.open(),
    start: (...arrays) => jobs.start(arrays),
    startAlone: (...arrays) => jobs.start(arrays),
    cancel: (job) => jobs.cancel(job),
    requestCleanup: () => calls.addChore(calls.tellOfCleanup),
    flushUnits: () => ignoringFailure(exports.flushUnits),
    nameOf: (routine) => calls.routine(routine).name,

    isAlone: () => true,
    observe: (value) => collection.observe(value),
    observed: (reference) => collection.observed(reference),
    unobserve: (reference) => collection.unobserve(reference),
    collect(work) {
      const { isCollecting } = watches;
      watches.isCollecting = true;
      try {
        work();
      } finally {
        watches.isCollecting = isCollecting;
      }
    },

    copy(data, slot, within) {
      const [[least, most, count], address] = [reachOf(frame, slot), frame[slot]];
      if (data.byteLength < count * frame[slot + ITEM]) refuse('an array that Fortran lent was detached');
      if (count * frame[slot + ITEM] === 0) return;
      if (within && (address + least < 0 || address + most > within.byteLength))
        refuse('an array was detached or shrunk, or is shorter than it says');
      const place = within && ([within.buffer, within.byteOffset + address] as [ArrayBufferLike, number]);
      copyStrided(frame, slot, place ?? calls.locate(address), data, frame[slot + BYTES] === 1);
    },
    take(data, address) {
      bytesOf(data).set(heap.range(address, data.byteLength));
      exports.freeResult(address);
    },
    stash(data) {
      const address = heap.allocate(data.byteLength + 1) || refuse("there is no memory for a callback's result");
      heap.bytes.set(bytesOf(data), address);
      return address;
    },
    addressOf({ buffer, byteOffset, byteLength }) {
      if (byteLength === 0 || buffer === heap.bytes.buffer) return byteOffset;
      calls.isPlain = false;
      return (mirrors.add(buffer) || refuse('there is no memory for a copy of an array')) + byteOffset;
    },
    view(address, bytes) {
      const [buffer, offset] = calls.locate(address);
      const isWithin = buffer !== heap.bytes.buffer && offset + bytes <= buffer.byteLength;
      return isWithin ? new Uint8Array(buffer, offset, bytes) : watches.window(address, bytes);
    },
    detach: (window) => watches.detach(window as Uint8Array),
    watch: (address) => watches.add(address),
    watched: (address) => Number(watches.has(address)),
    track(getter, address) {
      if (address === 0) calls.tracked.delete(getter);
      else calls.tracked.set(getter, address);
      calls.isPlain = false;
    },

    reserve(trampoline) {
      const stub = exports.reserve(trampoline);
      if (stub >= 0) calls.callbacks++;
      calls.isPlain = false;
      return stub;
    },
    release(stub) {
      calls.callbacks--;
      exports.release(stub);
    },
    setExternal: exports.setExternal,
    expectCallbacks() {
      calls.callbacks++;
      calls.isPlain = false;
    },
    proceed: calls.proceed,
    fillCopy(copy, snapshot) {
      copyStrided(frame, SCRATCH, calls.locate(frame[SCRATCH]), copy, false);
      if (snapshot) bytesOf(snapshot).set(bytesOf(copy));
    },
    putChanges: (copy, snapshot) => copyStrided(frame, SCRATCH, calls.locate(frame[SCRATCH]), copy, true, snapshot),

    memoryInUse: () => weight,
    limitMemory: (bytes) => exports.limitMemory(Math.min(bytes, 2 ** 32 - 1)),
    useAssets: (urls) => assets.use(urls),
  };
}
