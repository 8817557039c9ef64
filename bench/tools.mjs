// What the parts of the benchmark share.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const inBench = (path) => fileURLToPath(new URL(path, import.meta.url));

export const fbindOf = (checkout) => [process.execPath, join(checkout, 'bin/fbind.js')];

/** fbind's own default, which all contenders get. */
export const FLAGS = ['-O3', '-falign-loops=32'];

/** Holds the peers and all that is built. Removing it brings their newest versions. */
export const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'fbind-bench');

export const digest = (...texts) => createHash('sha256').update(texts.join('\0')).digest('hex').slice(0, 10);

/** A folder of the cache, which `make` makes unless an earlier run has finished doing so. */
export async function cached(name, make) {
  const folder = join(CACHE, name);
  if (existsSync(join(folder, '.finished'))) return folder;
  console.error(`bench: preparing ${folder}`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(CACHE, { recursive: true });
  await make(folder);
  writeFileSync(join(folder, '.finished'), '');
  return folder;
}
