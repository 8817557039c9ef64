// Finds the files that an imported file needs, since an import can name only one.
import { readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { outlineOf } from '../options/outline.js';
import { FORTRAN_FILE } from '../options/sources.js';

/** The file, and those in its folder that hold the modules that it uses and their submodules, and so on. */
export function withNeighbours(file: string): string[] {
  const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  if (!isFile(file)) return [file];
  const first = outlineOf(file);
  if (first.uses.length + first.modules.length === 0) return [file];
  const others = readdirSync(dirname(file))
    .map((name) => join(dirname(file), name))
    .filter((path) => path !== file && FORTRAN_FILE.test(path) && isFile(path))
    .map(outlineOf);

  const needed = new Set([first]);
  for (const { uses, modules } of needed) {
    for (const name of uses) {
      if ([...needed].some((known) => known.modules.includes(name))) continue;
      // All of them, so that a module that is there twice is reported and not guessed at.
      for (const other of others) if (other.modules.includes(name)) needed.add(other);
    }
    for (const other of others) if (other.ancestors.some((name) => modules.includes(name))) needed.add(other);
  }
  return Array.from(needed, (each) => each.file);
}
