/** The host of a native package: a Node-API addon, in Node or a runtime like it. */
import { FRAME_SLOTS } from '../../../src/frame.js';
import type { Binary, Host, Script } from '../host.js';
import { fingerprints, name, nativeUrls, prints } from '../identity.js';
import { blockOnFullPipes, nodePlatform } from './node.js';
import { targetName } from './system.js';

/** What native/runtime/addon.c exports. */
export interface Addon extends Omit<Binary, 'collect'> {
  fingerprint: string;
  attach(frame: ArrayBuffer): void;
  setAssets(folder: string): void;
  setMemoryLimit(bytes: number, others: number): void;
  /** The program's name and its arguments, with zeros between them. */
  setArguments(words: string): void;
}

/** The package's own folder. A bundler would take a `new URL` of it for a module to include. */
const packageUrl = import.meta.url.replace(/[?#].*/, '').replace(/[^/]*$/, '');

// A file tracer cannot follow the search below, and reads this list.
void nativeUrls;

/** The package's files that may be an addon for this machine, best first. */
export function addonFiles(): string[] {
  const folder = process.getBuiltinModule('node:url').fileURLToPath(packageUrl);
  const hasPrebuilds = process.getBuiltinModule('node:fs').existsSync(`${folder}prebuilds`);
  const prebuilt = hasPrebuilds ? [`prebuilds/${targetName()}/${name}`] : [];
  const places = [...fingerprints.map((each) => `${name}.${each}`), ...prebuilt, `build/Release/${name}`, name];
  return places
    .map((place) => `${folder}${place}.node`)
    .filter((path) => process.getBuiltinModule('node:fs').existsSync(path));
}

/** The addon that fits, or else why there is none. */
export function findAddon(): Addon | string {
  const folder = process.getBuiltinModule('node:url').fileURLToPath(packageUrl);
  const rebuild = `Run fbind again, or build it with "npx node-gyp rebuild" in ${folder}, which needs gfortran.`;
  let problem: string | undefined;
  for (const path of addonFiles()) {
    const loaded = { exports: {} as Addon };
    try {
      process.dlopen(loaded, path);
    } catch (error) {
      problem = `The binary of the package ${name} cannot be loaded: ${(error as Error).message}.`;
      continue;
    }
    if (fingerprints.includes(loaded.exports.fingerprint)) return loaded.exports;
    problem = `The binary ${path} is stale: it was built from other sources than the rest of the package.`;
  }
  const target = targetName();
  problem ??= `The package ${name} has no binary for ${target}; its author can add one with --target ${target}.`;
  return `${problem} ${rebuild}`;
}

function loadAddon(): Addon {
  const found = findAddon();
  if (typeof found === 'string') throw new Error(found);
  return found;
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
    openScript,
    collect: (work) => work(),
    useAssets: () => addon.setAssets(process.getBuiltinModule('node:url').fileURLToPath(`${packageUrl}assets/`)),
  };
}

export function createNativeHost(): Host {
  return hostOf(loadAddon());
}
