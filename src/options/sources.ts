import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { fail } from '../diagnostics.js';
import { nearest } from '../suggest.js';
import { exclusionOf, folderOf, matcherOf } from './wildcards.js';

/** The build plan that every generated package holds, which also marks a folder as fbind's. */
export const RECIPE_FILE = 'fbind-build.json';
/** What fbind keeps between builds, inside the package. */
export const STATE_FOLDER = '.fbind';

export const FORTRAN_FILE = /\.(f|for|ftn|fpp|f77|f90|f95|f03|f08|f18|f23|fypp)(\.src)?$/i;
export const FIXED_FORM_FILE = /\.(f|for|ftn|fpp|f77)(\.src)?$/i;
export const SIGNATURE_FILE = /\.pyf(\.src)?$/i;
/** C and C++. */
export const C_FILE = /\.(c(\.src)?|cc|cpp|cxx)$/;
export const CXX_FILE = /\.(cc|cpp|cxx)$/;
export const SHARED_LIBRARY = /\.(so(\.\d+)*|dylib|dll)$/;
const OBJECT_OR_ARCHIVE = /\.(o|a)$/;

export interface Sources {
  /** What is read: Fortran, signatures, templates and C. */
  files: string[];
  /** The folders that were named, or in which a wildcard starts. */
  folders: string[];
  /** Those of `files` that were not named, but only found in such a folder. */
  found: string[];
  /** C++ in a folder is mostly another language's glue, and is taken only when something turns out to call it. */
  standby: string[];
  /** Objects and libraries. */
  linked: string[];
  /** `fpm.toml` files. */
  manifests: string[];
}

export function isGeneratedPackage(folder: string): boolean {
  return existsSync(join(folder, STATE_FOLDER)) || existsSync(join(folder, RECIPE_FILE));
}

export function isWithin(folder: string, path: string): boolean {
  const steps = relative(folder, path);
  return steps.split(sep)[0] !== '..' && !isAbsolute(steps);
}

function isSource(name: string): boolean {
  return FORTRAN_FILE.test(name) || C_FILE.test(name);
}

/** Every Fortran, C and C++ file below a folder, or every file with a wanted name, in a fixed order. */
export function sourcesBelow(folder: string, isWanted = isSource, visited = new Set<string>()): string[] {
  const real = realpathSync(folder);
  if (visited.has(real)) return [];
  visited.add(real);
  return readdirSync(folder)
    .filter((name) => !name.startsWith('.') && name !== 'node_modules' && name !== 'CMakeFiles')
    .sort()
    .flatMap((name) => {
      const path = join(folder, name);
      const stats = statSync(path, { throwIfNoEntry: false });
      if (stats?.isDirectory()) return isGeneratedPackage(path) ? [] : sourcesBelow(path, isWanted, visited);
      return stats?.isFile() && isWanted(name) ? [path] : [];
    });
}

/** Each file once, however often and by whatever path it was named. */
export function withoutRepeats(files: string[]): string[] {
  const seen = new Set<string>();
  return files.filter((file) => {
    const real = realpathSync.native(file);
    return !seen.has(real) && seen.add(real);
  });
}

export function withoutExcluded(files: string[], patterns: string[], roots: string[]): string[] {
  const matchers = patterns.map((pattern) => exclusionOf(pattern, roots));
  const idle = patterns.find((_, i) => !files.some((file) => matchers[i]?.(file)));
  if (idle !== undefined) fail(`'exclude' names ${idle}, which matches none of the sources`);
  return files.filter((file) => !matchers.some((matches) => matches(file)));
}

export function classifySources(paths: string[]): Sources {
  const sources: Sources = { files: [], folders: [], found: [], standby: [], linked: [], manifests: [] };
  const addFound = (folder: string, all: string[], complaint: string, takesCxx = false): void => {
    const found = all.filter((file) => takesCxx || !CXX_FILE.test(file));
    if (found.length === 0) fail(complaint);
    sources.folders.push(folder);
    sources.files.push(...found);
    sources.found.push(...found);
    if (!takesCxx) sources.standby.push(...all.filter((file) => CXX_FILE.test(file)));
  };
  for (const path of paths) {
    const exists = existsSync(path);
    const folder = exists ? undefined : folderOf(path);
    if (folder !== undefined) {
      const all = existsSync(folder) ? sourcesBelow(folder).filter(matcherOf(path)) : [];
      addFound(folder, all, `no Fortran or C file matches ${path}`, CXX_FILE.test(path));
      continue;
    }
    if (!exists) {
      const neighbours =
        statSync(dirname(path), { throwIfNoEntry: false })?.isDirectory() && readdirSync(dirname(path));
      const near = nearest(basename(path), neighbours || []);
      fail(`cannot find ${path}`, {
        hint: near && `did you mean '${near}'?`,
        next: near === undefined ? undefined : { replace: { [path]: join(dirname(path), near) } },
      });
    }
    if (statSync(path).isDirectory()) addFound(path, sourcesBelow(path), `there is no Fortran below ${path}`);
    else if (/\.toml$/i.test(path)) sources.manifests.push(path);
    else if (SHARED_LIBRARY.test(path) || OBJECT_OR_ARCHIVE.test(path)) sources.linked.push(path);
    else if ([FORTRAN_FILE, SIGNATURE_FILE, C_FILE].some((pattern) => pattern.test(path))) sources.files.push(path);
    else {
      fail(`cannot tell what ${path} holds`, {
        hint: 'inputs end in .f, .f90 and the like, .fypp, .pyf, .src, .c, .cpp, .o, .a or .so, or are a folder or fpm.toml',
        next: { remove: [path] },
      });
    }
  }
  const named = new Set(paths.map((path) => resolve(path)));
  return { ...sources, found: sources.found.filter((file) => !named.has(resolve(file))) };
}
