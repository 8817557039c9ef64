// The data files that `--assets` stands for.
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, join, relative, sep } from 'node:path';
import { fail } from '../diagnostics.js';
import { isGeneratedPackage } from './sources.js';
import { folderOf, matcherOf } from './wildcards.js';

export interface Asset {
  file: string;
  /** What Fortran opens it by, with forward slashes. */
  name: string;
}

/** Not data. An ignore file would also keep its neighbours out of what npm packs. */
const PASSED_OVER = new Set(['.git', '.gitignore', '.npmignore', 'node_modules']);

/** `above` holds the folders on the way here, so that a link back to one of them ends the walk. */
function filesBelow(folder: string, above: string[] = []): string[] {
  const real = realpathSync(folder);
  if (above.includes(real)) return [];
  return readdirSync(folder)
    .filter((name) => !PASSED_OVER.has(name))
    .sort()
    .flatMap((name) => {
      const path = join(folder, name);
      const stats = statSync(path, { throwIfNoEntry: false });
      if (stats?.isDirectory()) return isGeneratedPackage(path) ? [] : filesBelow(path, [...above, real]);
      return stats?.isFile() ? [path] : [];
    });
}

function assetsAt(path: string): Asset[] {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isFile()) return [{ file: path, name: basename(path) }];
  const folder = stats?.isDirectory() ? path : folderOf(path);
  if (folder === undefined || !existsSync(folder)) fail(`'assets' names ${path}, which is not a file or a folder`);
  const files = stats ? filesBelow(folder) : filesBelow(folder).filter(matcherOf(path));
  if (files.length === 0) fail(`'assets' names ${path}, where there is no file`);
  return files.map((file) => ({ file, name: relative(folder, file).replaceAll(sep, '/') }));
}

export function findAssets(paths: string[]): Asset[] {
  const byName = new Map<string, Asset>();
  const clash = (one: Asset, other: Asset, name: string): never =>
    fail(`the assets ${one.file} and ${other.file} both need the name ${name}`, {
      hint: 'name a folder above them, so that each keeps its path',
    });
  for (const asset of paths.flatMap(assetsAt)) {
    const earlier = byName.get(asset.name);
    if (earlier && realpathSync(earlier.file) !== realpathSync(asset.file)) clash(earlier, asset, asset.name);
    byName.set(asset.name, asset);
  }
  for (const asset of byName.values()) {
    for (const { index } of asset.name.matchAll(/\//g)) {
      const inTheWay = byName.get(asset.name.slice(0, index));
      if (inTheWay) clash(inTheWay, asset, inTheWay.name);
    }
  }
  return [...byName.values()];
}
