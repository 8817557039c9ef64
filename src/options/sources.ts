import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fail } from '../diagnostics.js';
import { didYouMean } from '../suggest.js';
import { folderOf, matcherOf } from './wildcards.js';

/** The build plan that every generated package holds, which also marks a folder as fbind's. */
export const RECIPE_FILE = 'fbind-build.json';
/** What fbind keeps between builds, inside the package. */
export const STATE_FOLDER = '.fbind';

export const FORTRAN_FILE = /\.(f|for|ftn|fpp|f77|f90|f95|f03|f08|f18|f23|fypp)(\.src)?$/i;
export const FIXED_FORM_FILE = /\.(f|for|ftn|fpp|f77)(\.src)?$/i;
export const SIGNATURE_FILE = /\.pyf(\.src)?$/i;
export const C_FILE = /\.c(\.src)?$/;
export const SHARED_LIBRARY = /\.(so(\.\d+)*|dylib)$/;
const OBJECT_OR_ARCHIVE = /\.(o|a)$/;

export interface Sources {
  /** What is read: Fortran, signatures, templates and C. */
  files: string[];
  /** Objects and libraries. */
  linked: string[];
  /** `fpm.toml` files. */
  manifests: string[];
}

export function isGeneratedPackage(folder: string): boolean {
  return existsSync(join(folder, STATE_FOLDER)) || existsSync(join(folder, RECIPE_FILE));
}

/** Every Fortran and C file below a folder, in a fixed order. */
export function sourcesBelow(folder: string, visited = new Set<string>()): string[] {
  const real = realpathSync(folder);
  if (visited.has(real)) return [];
  visited.add(real);
  return readdirSync(folder)
    .filter((name) => !name.startsWith('.') && name !== 'node_modules' && name !== 'CMakeFiles')
    .sort()
    .flatMap((name) => {
      const path = join(folder, name);
      const stats = statSync(path, { throwIfNoEntry: false });
      if (stats?.isDirectory()) return isGeneratedPackage(path) ? [] : sourcesBelow(path, visited);
      return stats?.isFile() && (FORTRAN_FILE.test(name) || C_FILE.test(name)) ? [path] : [];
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

export function withoutExcluded(files: string[], patterns: string[]): string[] {
  const matchers = patterns.map(matcherOf);
  const idle = patterns.find((_, i) => !files.some((file) => matchers[i]?.(file)));
  if (idle !== undefined) fail(`'exclude' names ${idle}, which matches none of the sources`);
  return files.filter((file) => !matchers.some((matches) => matches(file)));
}

export function classifySources(paths: string[]): Sources {
  const sources: Sources = { files: [], linked: [], manifests: [] };
  for (const path of paths) {
    const exists = existsSync(path);
    const folder = exists ? undefined : folderOf(path);
    if (folder !== undefined) {
      const found = existsSync(folder) ? sourcesBelow(folder).filter(matcherOf(path)) : [];
      if (found.length === 0) fail(`no Fortran or C file matches ${path}`);
      sources.files.push(...found);
      continue;
    }
    if (!exists) {
      const neighbours =
        statSync(dirname(path), { throwIfNoEntry: false })?.isDirectory() && readdirSync(dirname(path));
      fail(`cannot find ${path}`, { hint: didYouMean(basename(path), neighbours || []) });
    }
    if (statSync(path).isDirectory()) {
      const found = sourcesBelow(path);
      if (found.length === 0) fail(`there is no Fortran below ${path}`);
      sources.files.push(...found);
    } else if (/\.toml$/i.test(path)) sources.manifests.push(path);
    else if (SHARED_LIBRARY.test(path) || OBJECT_OR_ARCHIVE.test(path)) sources.linked.push(path);
    else if ([FORTRAN_FILE, SIGNATURE_FILE, C_FILE].some((pattern) => pattern.test(path))) sources.files.push(path);
    else {
      fail(`cannot tell what ${path} holds`, {
        hint: 'inputs end in .f, .f90 and the like, .fypp, .pyf, .src, .c, .o, .a or .so, or are a folder or fpm.toml',
      });
    }
  }
  return sources;
}
