// The user's own objects, libraries and compiled modules, which a package needs in order to be built elsewhere.
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Settings } from '../../options/settings.js';
import { SHARED_LIBRARY } from '../../options/sources.js';
import { isSystemPath } from '../tools/platform.js';

/** The loader asks for libx.so.1 where the linker was given libx.so. */
function withLoaderName(library: string): string[] {
  const names = readdirSync(dirname(library)).filter((name) => /\.so\.\d+$/.test(name));
  const paths = names.map((name) => join(dirname(library), name)).filter((path) => existsSync(path));
  return [library, ...paths.filter((path) => realpathSync(path) === realpathSync(library))];
}

/** The files that `-l` may stand for in the user's own folders, in the linker's order, whether or not they exist. */
export function libraryCandidates(libraries: string[], { libraryDirs, target }: Settings): string[] {
  const names = libraries.flatMap((name) => [`lib${name}.${target.system.sharedExtension}`, `lib${name}.a`]);
  return libraryDirs.flatMap((folder) => names.map((name) => join(folder, name)));
}

/** For each such file, by its absolute path, its place in the package. */
export function carriedFiles(settings: Settings, modules: string[]): Record<string, string> {
  const { linked, libraries } = settings;
  const found = libraries.flatMap((name) => libraryCandidates([name], settings).find(existsSync) ?? []);
  const files = [...found, ...linked, ...modules]
    .map((file) => resolve(file))
    .filter((file) => !isSystemPath(file))
    .flatMap((file) => (SHARED_LIBRARY.test(file) ? withLoaderName(file) : file));
  const names = new Set<string>();
  return Object.fromEntries(
    [...new Set(files)].map((file, index) => {
      const name = names.has(basename(file)) ? `${index}-${basename(file)}` : basename(file);
      names.add(name);
      return [file, `libraries/${name}`];
    }),
  );
}
