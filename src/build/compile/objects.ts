import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { writeAtomically } from '../disk.js';
import { STATE_FORMAT } from '../output.js';
import type { Step } from '../recipe.js';
import { hash, readJson, stamp } from '../stamps.js';
import { userCacheFolder } from '../tools/platform.js';

interface Index {
  format: number;
  /** By source: what it was compiled from, the modules that came of it, and the flags that it turned out to need. */
  entries: Record<string, { key: string; modules: string; added?: string[] }>;
}

/** The user's Fortran has unique names, and keeps them so that one run of the compiler can take several files. */
export function objectName({ source }: Step, extension = '.o'): string {
  const stem = source.replace(/\.\w+$/, '');
  return `${basename(stem)}${source.startsWith('fortran/') ? '' : `.${hash(source).slice(0, 6)}`}${extension}`;
}

/** The files in which gfortran and flang keep a module or submodule. */
function moduleFiles(name: string): string[] {
  return [`${name.replace('@', '-')}.mod`, `${name}.smod`];
}

/** Knows which objects in a folder are up to date. The runtime's are also shared between packages. */
export class ObjectCache {
  readonly #folder: string;
  readonly #extension: string;
  readonly #entries: Index['entries'];

  /** Removes what no step makes any more, since a leftover module would hide a missing one. */
  constructor(folder: string, steps: Step[], extension: string) {
    this.#extension = extension;
    this.#folder = folder;
    const index = readJson<Index>(join(folder, 'index.json'));
    this.#entries = index?.format === STATE_FORMAT ? index.entries : {};
    // The index goes too until `save`, so a killed build leaves no half-written object that counts as good.
    const wanted = new Set(
      steps.flatMap((step) => [objectName(step, extension), ...step.provides.flatMap(moduleFiles)]),
    );
    for (const name of readdirSync(folder)) if (!wanted.has(name)) rmSync(join(folder, name), { recursive: true });
  }

  /** What a step sees of the modules that it uses. Only a submodule sees their private parts. */
  usedModules(step: Step): string[] {
    const isSubmodule = step.provides.some((name) => name.includes('@'));
    return step.uses
      .filter((name) => !step.provides.includes(name))
      .flatMap((name) => moduleFiles(name).slice(0, isSubmodule ? 2 : 1))
      .map((file) => stamp(join(this.#folder, file)));
  }

  /** Whether the step's outputs are there for this key. If not, they are forgotten. */
  restore(step: Step, key: string): boolean {
    const entry = this.#entries[step.source];
    const hasObject = step.modulesOnly || existsSync(this.#object(step));
    if (entry?.key === key && hasObject && entry.modules === this.#madeModules(step)) return true;
    delete this.#entries[step.source];
    const shared = this.#sharedObject(step, key);
    if (!shared || !existsSync(shared)) return false;
    copyFileSync(shared, this.#object(step));
    this.#entries[step.source] = { key, modules: this.#madeModules(step) };
    return true;
  }

  addedFlags(step: Step): string[] {
    return this.#entries[step.source]?.added ?? [];
  }

  record(step: Step, key: string, added?: string[]): void {
    this.#entries[step.source] = { key, modules: this.#madeModules(step), added };
    const shared = this.#sharedObject(step, key);
    try {
      if (shared) writeAtomically(shared, readFileSync(this.#object(step)));
    } catch {
      // A home folder that cannot be written only makes the next package slower to build.
    }
  }

  save(): void {
    const index: Index = { format: STATE_FORMAT, entries: this.#entries };
    writeAtomically(join(this.#folder, 'index.json'), JSON.stringify(index));
  }

  #object(step: Step): string {
    return join(this.#folder, objectName(step, this.#extension));
  }

  #sharedObject(step: Step, key: string): string | undefined {
    return step.runtime && step.provides.length === 0
      ? join(userCacheFolder(), 'runtime', key + this.#extension)
      : undefined;
  }

  #madeModules(step: Step): string {
    return hash(step.provides.flatMap(moduleFiles).map((file) => stamp(join(this.#folder, file))));
  }
}
