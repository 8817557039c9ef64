import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { afterAll, test } from 'vitest';
import { runOnHost } from '../emulated/requests.mjs';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const run = promisify(execFile);

/** What `wrap` builds for, unless it is given a `--target` of its own. */
export const target = process.env.FBIND_TEST_TARGET ?? 'native';
/** Under `npm run test:target`, where this machine's compilers and libraries are out of reach. */
export const isEmulated = 'FBIND_TEST_REQUESTS' in process.env;
export const isWasm = target === 'wasm';
/** For what docs/webassembly.md lists as a difference. */
export const nativeTest = test.skipIf(isWasm);
/** For what needs this machine's own compiler or libraries. */
export const hostTest = test.skipIf(isWasm || isEmulated);

const scratch = mkdtempSync(join(tmpdir(), 'fbind-test-'));
// Windows lets no loaded addon be removed.
if (process.platform !== 'win32') afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** The memory checker is for the addons, and not for the compilers that make them. */
export const toolEnv = { ...process.env, LD_PRELOAD: '' };

export function scratchFolder() {
  return mkdtempSync(join(scratch, 'case-'));
}

export function scratchFile(name, text) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, text);
  return path;
}

/** Builds fixtures with the command line, and loads the package. */
export async function wrap(files, ...flags) {
  const dir = join(scratchFolder(), 'm');
  const log = await buildInto(dir, files, ...flags);
  return { m: load(dir), dir, log };
}

export const load = (dir) => createRequire(import.meta.url)(join(dir, 'index.js'));

/** Gives what the command line said. */
export async function buildInto(dir, files, ...flags) {
  const sources = [files].flat().map((file) => resolve(root, 'fixtures', file));
  const targets = target === 'native' || flags.includes('--target') ? [] : ['--target', target];
  const command = [join(root, 'bin/fbind.js'), '-m', 'm', '-o', dir, ...sources, ...flags, ...targets];
  if (isEmulated) return (await runOnHost(['node', ...command])).stderr;
  const { stderr } = await run(process.execPath, command, { env: toolEnv, maxBuffer: 2 ** 26 });
  return stderr;
}

/** Runs a script in a process of its own, with the package in `m`. */
export function script(dir, code, options = {}) {
  const source = `const m = require(${JSON.stringify(dir)});\n${code}`;
  return run(process.execPath, ['--expose-gc', '-e', source], { timeout: 120_000, maxBuffer: 2 ** 26, ...options });
}

setFlagsFromString('--expose-gc');
const gc = runInNewContext('gc');

/** Collects garbage, and lets the finalisers that this frees run. */
export async function collect() {
  for (let round = 0; round < 4; round++) {
    await new Promise((done) => setTimeout(done, 1));
    gc();
  }
  await new Promise((done) => setTimeout(done, 1));
}
