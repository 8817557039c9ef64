/** The host of a native package: a Node-API addon, in Node or a runtime like it. */
import { FRAME_SLOTS, SCRATCH } from '../../../src/frame.js';
import type { Binary, Host, Script } from '../host.js';
import { fingerprints, name, prints } from '../identity.js';
import { buildAddon, buildPlaces, builtByCaller } from './first-load.js';
import { blockOnFullPipes, nodePlatform } from './node.js';
import { exists, packageFile, packageUrl } from './package-folder.js';
import { targetName } from './system.js';

/** What native/runtime/addon.c exports. */
export interface Addon
  extends Omit<Binary, 'collect' | 'isAlone' | 'reserve' | 'release' | 'observe' | 'observed' | 'unobserve'> {
  /** Their numbers are in the scratch record. */
  reserve(): void;
  release(): void;
  observe(value: object): void;
  observed(): object | undefined;
  unobserve(): void;
  fingerprint: string;
  /** One byte, which is 0 until the package has company. It is missing where views are mirrors. */
  contention?: ArrayBuffer;
  attach(frame: ArrayBuffer): void;
  setAssets(folder: string): void;
  setMemoryLimit(bytes: number, others: number): void;
  /** The program's name and its arguments, with zeros between them. */
  setArguments(words: string): void;
}

/** The package's files that may be an addon for this machine, best first. */
export function addonFiles(): string[] {
  const prebuilt = exists(packageFile('prebuilds')) ? [`prebuilds/${targetName()}/${name}`] : [];
  const places = [...fingerprints.map((each) => `${name}.${each}`), ...prebuilt, `build/Release/${name}`, name];
  return places.map((place) => packageFile(`${place}.node`)).filter(exists);
}

/** The first of the files that is an addon that fits. Why each before it is not goes into `problems`. */
export function findAddon(files = addonFiles(), problems = new Map<string, string>()): Addon | undefined {
  for (const path of files.filter((file) => exists(file) && !problems.has(file))) {
    const loaded = { exports: {} as Addon };
    try {
      process.dlopen(loaded, path);
    } catch (error) {
      problems.set(path, `The binary of the package ${name} cannot be loaded: ${(error as Error).message}.`);
      continue;
    }
    if (fingerprints.includes(loaded.exports.fingerprint)) return loaded.exports;
    problems.set(path, `The binary ${path} is stale: it was built from other sources than the rest of the package.`);
  }
  return undefined;
}

function loadAddon(): Addon {
  const problems = new Map<string, string>();
  const own = findAddon(addonFiles(), problems);
  if (own) return own;
  // The user's build system made that one, from flags and code that the package may not have.
  const foreign = problems.get(packageFile(`${name}.node`) ?? '');
  if (foreign) throw new Error(`${foreign} Build it again, or run fbind with -c.`);

  const target = targetName();
  const places = buildPlaces(target);
  const earlier = findAddon([...builtByCaller(), ...places], problems);
  if (earlier) return earlier;
  const free = places.filter((file) => !problems.has(file));
  const failure = free.length > 0 ? buildAddon(free) : undefined;
  const built = findAddon(free, problems);
  if (built) return built;
  const none = `The package ${name} has no binary for ${target}; its author can add one with --target ${target}.`;
  throw new Error([[...problems.values()].at(-1) ?? none, failure ?? []].flat().join(' '));
}

/** For a caller of instances, which loads no addon: builds one if there is none, and gives it if it lies elsewhere. */
export function provideAddon(): string | undefined {
  if (addonFiles().length > 0) return undefined;
  const places = buildPlaces(targetName());
  if (!places.some(exists)) buildAddon(places);
  return places.slice(1).find(exists);
}

function openScript(path: string): Script {
  const { fstatSync, openSync, readSync } = process.getBuiltinModule('node:fs');
  const url = new URL(path, packageUrl);
  const file = openSync(url, 'r');
  return {
    url: url.href,
    read(offset = 0, bytes = fstatSync(file).size) {
      const buffer = Buffer.alloc(bytes);
      return buffer.toString('utf8', 0, readSync(file, buffer, 0, bytes, offset));
    },
    evaluate: (text, line) =>
      process.getBuiltinModule('node:vm').runInThisContext(text, { filename: url.href, lineOffset: line - 1 }),
  };
}

export function hostOf(addon: Addon): Host {
  const frame = new ArrayBuffer(8 * FRAME_SLOTS);
  const slots = new Float64Array(frame);
  const { reserve, release, observe, observed, unobserve } = addon;
  const contention = addon.contention ? new Uint8Array(addon.contention) : Uint8Array.of(1);
  addon.attach(frame);
  addon.setArguments([process.argv[1] ?? process.argv[0], ...process.argv.slice(2)].join('\0'));
  if (prints) blockOnFullPipes();
  // Bun ends without running libraries' destructors, in which libgfortran writes out its files.
  if (process.versions.bun) process.on('exit', addon.flushUnits);
  return {
    ...addon,
    ...nodePlatform(),
    backend: 'native',
    frame,
    limitMemory(bytes) {
      const { heapTotal, external } = process.memoryUsage();
      // The allocator keeps up to about this much of what was freed.
      addon.setMemoryLimit(bytes, heapTotal + external + 2 ** 27);
    },
    reserve(trampoline) {
      slots[SCRATCH] = trampoline;
      reserve();
      return slots[SCRATCH] | 0;
    },
    release(stub) {
      slots[SCRATCH] = stub;
      release();
    },
    observe(value) {
      observe(value);
      return slots[SCRATCH];
    },
    observed(reference) {
      slots[SCRATCH] = reference;
      return observed();
    },
    unobserve(reference) {
      slots[SCRATCH] = reference;
      unobserve();
    },
    isAlone: () => contention[0] === 0,
    openScript,
    collect: (work) => work(),
    useAssets: () => addon.setAssets(process.getBuiltinModule('node:url').fileURLToPath(`${packageUrl}assets/`)),
  };
}

export function createNativeHost(): Host {
  return hostOf(loadAddon());
}
