// Of the libraries that the user names, only those compiled for WebAssembly can be linked.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Diagnostic } from '../../diagnostics.js';
import type { Workspace } from '../compile/workspace.js';
import { quotedList } from '../failures/explain.js';
import { objectsIn } from './archive.js';
import type { Tools } from './toolchain/tools.js';

/** Parts of the C library or of the Fortran runtime, on other systems. */
const BUILT_IN = /^-l(c|m|dl|rt|pthread|gfortran|quadmath|gomp|omp)$/;

export interface Libraries {
  usable: string[];
  /** As the user named them. */
  foreign: string[];
}

export function chooseLibraries({ settings, recipe }: Workspace, { libraryDir }: Tools): Libraries {
  const folders = [...recipe.link.flatMap((word) => /^-L(.+)/.exec(word)?.[1] ?? []), libraryDir];
  const flags = recipe.link.flatMap((word) => (word === '-lc++' ? [word, '-lc++abi'] : word));
  const libraries: Libraries = { usable: [], foreign: [] };
  for (const name of [...settings.linked, ...flags.filter((word) => /^-l./.test(word) && !BUILT_IN.test(word))]) {
    const candidates = name.startsWith('-l') ? folders.map((folder) => join(folder, `lib${name.slice(2)}.a`)) : [name];
    const file = candidates.find((each) => existsSync(each) && objectsIn(each).length > 0);
    if (file) libraries.usable.push(resolve(file));
    else libraries.foreign.push(name);
  }
  return libraries;
}

const notLinked = (foreign: string[]): string => `${foreign.join(', ')} cannot be linked into WebAssembly`;

export function foreignWarnings({ foreign }: Libraries): Diagnostic[] {
  return foreign.length === 0
    ? []
    : [{ severity: 'warning', message: `${notLinked(foreign)}, which is built without` }];
}

export function foreignError({ foreign }: Libraries, missing: string[]): Diagnostic {
  return {
    severity: 'error',
    message: `${notLinked(foreign)}, and nothing else defines ${quotedList(missing)}`,
    hint:
      "name the folder of the library's sources, of which only what is reached is linked; " +
      'or add --allow-missing, and a call that gets there throws',
  };
}
