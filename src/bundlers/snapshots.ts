// A bundler gets a copy of each build that never changes, so that none of its caches or watchers has to notice one.
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import { writeIfChanged } from '../build/disk.js';
import { userCacheFolder } from '../build/tools/platform.js';
import { RECIPE_FILE } from '../options/sources.js';
import { cargoOf } from './generated-package.js';

const KEPT_MS = 24 * 3600 * 1000;

/** Transpilers, linters and test runners leave alone what lies in a folder of this name. */
export function snapshotsFolder(): string {
  const folder = join(userCacheFolder(), 'bundled', 'node_modules');
  mkdirSync(folder, { recursive: true });
  return realpathSync(folder);
}

function removeUnused(folder: string, prefix: string): void {
  for (const name of readdirSync(folder).filter((each) => each.startsWith(prefix))) {
    const used = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (Date.now() - used > KEPT_MS) rmSync(join(folder, name), { recursive: true, force: true });
  }
}

/** Gives the folder of the copy. */
export function snapshotOf(outDir: string): string {
  const { name, files } = cargoOf(outDir, 'server');
  const [folder, prefix] = [snapshotsFolder(), `${basename(outDir)}.`];
  const snapshot = join(folder, prefix + name);
  if (existsSync(snapshot)) {
    utimesSync(snapshot, new Date(), new Date());
    return snapshot;
  }
  removeUnused(folder, prefix);
  const draft = mkdtempSync(join(folder, prefix));
  for (const { path, content } of files) writeIfChanged(join(draft, path), content);
  copyFileSync(join(outDir, RECIPE_FILE), join(draft, RECIPE_FILE));
  try {
    renameSync(draft, snapshot);
  } catch (error) {
    rmSync(draft, { recursive: true, force: true });
    // Another process was first.
    if (!existsSync(snapshot)) throw error;
  }
  return snapshot;
}
