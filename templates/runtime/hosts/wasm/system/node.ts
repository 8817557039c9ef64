/** The system of Node, Bun and Deno. Their modules are asked for by name, where no bundler looks. */
import { prints } from '../../../identity.js';
import { blockOnFullPipes, nodePlatform, patiently } from '../../node.js';
import type { FileSystem, OpenFile, System } from './system.js';

function nodeFile(descriptor: number, isStream: boolean): OpenFile {
  const fs = process.getBuiltinModule('node:fs');
  return {
    read: (into, position) =>
      patiently(() => fs.readSync(descriptor, into, 0, into.length, isStream ? null : position)),
    write(bytes, position) {
      for (let at = 0; at < bytes.length; )
        at += patiently(() => fs.writeSync(descriptor, bytes, at, bytes.length - at, isStream ? null : position + at));
    },
    size: () => (isStream ? undefined : fs.fstatSync(descriptor).size),
    truncate: (size) => (isStream ? undefined : fs.ftruncateSync(descriptor, size)),
    close: () => fs.closeSync(descriptor),
  };
}

/** The real files. A relative path starts from `folder`, which by default is the process's. */
export function nodeFiles(folder: () => string = () => process.cwd()): FileSystem {
  const fs = process.getBuiltinModule('node:fs');
  const { resolve } = process.getBuiltinModule('node:path');
  const { O_RDONLY, O_WRONLY, O_RDWR, O_CREAT, O_EXCL, O_TRUNC } = fs.constants;
  return {
    open(path, { reads, writes, creates, mustBeNew, truncates }) {
      const access = writes ? (reads ? O_RDWR : O_WRONLY) : O_RDONLY;
      const flags = access | (creates ? O_CREAT : 0) | (mustBeNew ? O_EXCL : 0) | (truncates ? O_TRUNC : 0);
      const descriptor = fs.openSync(resolve(folder(), path), flags);
      return nodeFile(descriptor, !fs.fstatSync(descriptor).isFile());
    },
    scratch() {
      const path = resolve(process.getBuiltinModule('node:os').tmpdir(), `fortran-${crypto.randomUUID()}`);
      const descriptor = fs.openSync(path, 'wx+', 0o600);
      fs.unlinkSync(path);
      return nodeFile(descriptor, false);
    },
    stat(path) {
      const found = fs.statSync(resolve(folder(), path), { throwIfNoEntry: false });
      return found && { size: found.size, isFolder: found.isDirectory() };
    },
    remove: (path) => fs.unlinkSync(resolve(folder(), path)),
    folder,
    urlOf: (path) => process.getBuiltinModule('node:url').pathToFileURL(resolve(folder(), path)).href,
  };
}

/** V8 gives its function to a context that is made while the flag is set. */
function findCollector(): () => void {
  const own = globalThis as { gc?: () => void; Bun?: { gc(isSynchronous: boolean): void } };
  if (own.gc || own.Bun) return own.gc ?? (() => own.Bun?.gc(true));
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  setFlagsFromString('--expose-gc');
  return process.getBuiltinModule('node:vm').runInNewContext('globalThis.gc') ?? (() => {});
}

export function nodeSystem(): System {
  let collect: (() => void) | undefined;
  const [input, output, errors] = [0, 1, 2].map((descriptor) => nodeFile(descriptor, true));
  let turnEnder: object | undefined;
  if (prints) blockOnFullPipes();
  return {
    args: [process.argv[1] ?? process.argv[0], ...process.argv.slice(2)],
    env: process.env,
    files: nodeFiles(),
    stdin: (into) => input.read(into, 0),
    stdout: (bytes) => output.write(bytes, 0),
    stderr: (bytes) => errors.write(bytes, 0),
    exceedMemory() {},
    fetch: ({ href }) => process.getBuiltinModule('node:fs').readFileSync(new URL(href)),
    later: (work) => process.getBuiltinModule('node:timers').setImmediate(work),
    atExit(work) {
      // Many packages may be loaded, and none leaks.
      process.setMaxListeners(process.getMaxListeners() && process.getMaxListeners() + 1);
      process.on('exit', work);
    },
    // V8 does so whenever it has emptied a queue of microtasks, even that of another context.
    releaseWeakTargets() {
      const vm = process.getBuiltinModule('node:vm');
      turnEnder ??= vm.createContext({}, { microtaskMode: 'afterEvaluate' });
      vm.runInContext('', turnEnder);
    },
    collectGarbage() {
      collect ??= findCollector();
      collect();
    },
    platform: nodePlatform(),
  };
}
