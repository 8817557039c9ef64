// Packages that several test files need. Each file has a process of its own, so they share no Fortran state.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { inject } from 'vitest';
import { buildInto, load, script, target } from './helpers.js';

/** The first file to ask builds the package, and the others wait for it. */
export async function buildOnce(files, ...flags) {
  const key = createHash('sha256')
    .update(JSON.stringify([files, flags, target]))
    .digest('hex');
  const folder = join(inject('sharedBuilds'), key.slice(0, 16));
  const [dir, draft, outcome] = ['m', 'draft.json', 'outcome.json'].map((name) => join(folder, name));
  // This gives a path only to the one process that made the folder.
  if (mkdirSync(folder, { recursive: true })) {
    const result = await buildInto(dir, files, ...flags).then(
      (log) => ({ log }),
      (error) => ({ failure: error.message }),
    );
    writeFileSync(draft, JSON.stringify(result));
    renameSync(draft, outcome);
  }
  while (!existsSync(outcome)) await sleep(50);
  const { log, failure } = JSON.parse(readFileSync(outcome, 'utf8'));
  if (failure) throw new Error(failure);
  return { dir, log };
}

/** Like `wrap`, but builds once for all the files of a run. */
export async function wrapShared(files, ...flags) {
  const built = await buildOnce(files, ...flags);
  return { ...built, m: load(built.dir) };
}

export const rareForms = () => wrapShared(['corners', 'hidden', 'care', 'kinds'].map((name) => `corners/${name}.f90`));

/** What `code` gives to `print`. It runs in a process of its own, since a failure would spoil this one. */
export async function printedWithManners(code) {
  // One of its routines needs glibc.
  const { dir } = await buildOnce('host/manners.f90', '--allow-missing');
  const { stdout } = await script(dir, `const print = (...all) => console.log(JSON.stringify(all)); ${code}`);
  return JSON.parse(stdout);
}

export const roles = () => wrapShared('values/roles.f90', '--noopt');
