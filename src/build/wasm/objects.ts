// The second half of compiling: retargeted IR to objects. One is kept for as long as its IR stays the same.
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { FbindError } from '../../diagnostics.js';
import type { Workspace } from '../compile/workspace.js';
import { writeAtomically } from '../disk.js';
import { hash } from '../stamps.js';
import { userCacheFolder } from '../tools/platform.js';
import { execute } from '../tools/process.js';
import { FEATURES, INTERLEAVED } from './flags.js';
import { inParallel } from './parallel.js';
import type { Tools } from './toolchain/tools.js';

export interface Unit {
  /** For messages. */
  name: string;
  level: string;
  /** The same in every package. */
  isShared?: boolean;
  ir(): string;
}

/** Gives the objects' paths, in the order of the units. */
export async function compileUnits(
  units: Unit[],
  folder: string,
  workspace: Workspace,
  tools: Tools,
): Promise<string[]> {
  const { settings, toolchain } = workspace;
  mkdirSync(folder, { recursive: true });
  const names: string[] = [];
  await inParallel(units, settings.jobs ?? availableParallelism(), async ({ name, level, isShared, ir }, index) => {
    const [input, flags] = [Buffer.from(ir(), 'latin1'), [level, ...FEATURES, ...INTERLEAVED, '-Wno-override-module']];
    names[index] = `${hash(input, flags, toolchain.c.identity)}.o`;
    const [object, shared] = [join(folder, names[index]), join(userCacheFolder(), 'runtime', names[index])];
    if (existsSync(object)) return;
    const draft = `${object}.${index}`;
    if (isShared && existsSync(shared)) copyFileSync(shared, draft);
    else {
      settings.onProgress?.({ stage: 'compile', file: name, done: index, total: units.length });
      const { ok, stderr } = await execute([...tools.clang, ...flags, '-c', '-x', 'ir', '-', '-o', draft], settings, {
        input,
      });
      if (!ok) throw cannotCompile(name, stderr);
      if (isShared) share(draft, shared);
    }
    renameSync(draft, object);
  });
  const wanted = new Set(names);
  for (const name of readdirSync(folder)) if (!wanted.has(name)) rmSync(join(folder, name));
  return names.map((name) => join(folder, name));
}

function cannotCompile(name: string, output: string): FbindError {
  const said = output
    .split(/^PLEASE submit/m)[0]
    ?.trim()
    .slice(0, 600);
  const message = `clang cannot compile ${name} for WebAssembly:\n${said}`;
  return new FbindError([{ severity: 'error', message, hint: 'leave the file out with --exclude' }]);
}

function share(object: string, shared: string): void {
  try {
    writeAtomically(shared, readFileSync(object));
  } catch {
    // A home folder that cannot be written only makes the next package slower to build.
  }
}
