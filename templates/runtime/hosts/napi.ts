/** The host of a native package: a Node-API addon, in Node or a runtime like it. */
import { FRAME_SLOTS } from '../../../src/frame.js';
import type { Binary, Host, Script } from '../host.js';
import { fingerprint, name, prints } from '../identity.js';

/** What native/runtime/addon.c exports. */
interface Addon extends Binary {
  fingerprint: string;
  attach(frame: ArrayBuffer): void;
  setAssets(folder: string): void;
  setMemoryLimit(bytes: number, others: number): void;
  /** The program's name and its arguments, with zeros between them. */
  setArguments(words: string): void;
}

/** The package's own folder. */
const packageUrl = new URL('.', import.meta.url);

function loadAddon(): Addon {
  const { existsSync } = process.getBuiltinModule('node:fs');
  const folder = process.getBuiltinModule('node:url').fileURLToPath(packageUrl);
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

/** Looks from the working folder, as a script there would, and then from the package. */
function importModule(specifier: string): unknown {
  const { createRequire } = process.getBuiltinModule('node:module');
  const fromHere = createRequire(`${process.cwd()}/`);
  try {
    fromHere.resolve(specifier);
  } catch {
    return createRequire(import.meta.url)(specifier);
  }
  return fromHere(specifier);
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

function createHost(): Host {
  const addon = loadAddon();
  const frame = new ArrayBuffer(8 * FRAME_SLOTS);
  addon.attach(frame);
  addon.setArguments([process.argv[1] ?? process.argv[0], ...process.argv.slice(2)].join('\0'));
  if (prints) blockOnFullPipes();
  // Bun ends without running libraries' destructors, in which libgfortran writes out its files.
  if (process.versions.bun) process.on('exit', addon.flushUnits);
  return {
    ...addon,
    backend: 'native',
    frame,
    // Node-API would give all jobs the context of the first, since they share one thread-safe function.
    captureContext() {
      const resource = new (process.getBuiltinModule('node:async_hooks').AsyncResource)('fbind');
      return (work) => resource.runInAsyncScope(work);
    },
    forbidTransfer(buffer) {
      try {
        process.getBuiltinModule('node:worker_threads').markAsUntransferable(buffer);
      } catch {
        // Runtimes other than Node may lack it.
      }
    },
    utf8Length: (text) => Buffer.byteLength(text),
    log(text, ...values) {
      const { inspect } = process.getBuiltinModule('node:util');
      const shown = values.map((value) => inspect(value, { breakLength: Number.POSITIVE_INFINITY, maxArrayLength: 8 }));
      process.stderr.write(`${[text, ...shown].join(' ')}\n`);
    },
    warn: (error) => process.emitWarning(error instanceof Error ? error : String(error)),
    limitMemory(bytes) {
      const { heapTotal, external } = process.memoryUsage();
      // The allocator keeps up to about this much of what was freed.
      addon.setMemoryLimit(bytes, heapTotal + external + 2 ** 27);
    },
    importModule,
    openScript,
    useAssets: ({ href }) => addon.setAssets(process.getBuiltinModule('node:url').fileURLToPath(href)),
  };
}

export const host: Host = createHost();
