import type { CompilerRole } from './tools/toolchain.js';

export interface Step {
  /** Relative to the package. */
  source: string;
  compiler: CompilerRole;
  /** A key of `Recipe.flags`. */
  flags: string;
  /** Fortran modules, and submodules as `ancestor@name`. */
  provides: string[];
  uses: string[];
  /** Only its modules are needed: the code comes from a library. */
  modulesOnly?: boolean;
  /** The same in every package. */
  runtime?: boolean;
}

/** How to build a package's addon. Both back ends follow it, and the package holds it as JSON. */
export interface Recipe {
  name: string;
  fingerprint: string;
  compilers: Record<CompilerRole, string[]>;
  /** Relative include folders start from the package. */
  flags: Record<string, { words: string[]; includeDirs: string[] }>;
  /** Each comes after those whose modules it uses. */
  steps: Step[];
  /** What follows the objects in the link. */
  link: string[];
  /** The copies in the package of the user's libraries and compiled modules, by where the originals were. */
  carried: Record<string, string>;
}

export interface PackageFile {
  /** Relative to the package, with forward slashes. */
  path: string;
  content: string | Buffer;
  isExecutable?: boolean;
}

/** Enters a set of flags under its name, which is numbered if another set has it. Gives its key. */
export function addFlagSet(sets: Recipe['flags'], name: string, added: Recipe['flags'][string]): string {
  for (let count = 1; ; count++) {
    const key = count === 1 ? name : `${name} ${count}`;
    sets[key] ??= added;
    if (JSON.stringify(sets[key]) === JSON.stringify(added)) return key;
  }
}
