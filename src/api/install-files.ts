// What builds a package where there is no fbind.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { PackageFile, Recipe } from '../build/recipe.js';
import { FBIND_ROOT } from '../build/stamps.js';
import { LINUX, MACOS, WINDOWS } from '../build/targets/systems.js';
import type { Target } from '../build/targets/targets.js';
import { nodeApiIncludeDir } from '../build/tools/headers.js';
import { RECIPE_FILE } from '../options/sources.js';
import { emitBindingGyp } from '../print/package/binding-gyp.js';

const SCRIPTS = ['install', 'build', 'compile', 'gyp', 'lock', 'toolchain'].map((name) => `install/${name}.mjs`);

/** Node-API's headers as one file, under their licence. Not every Node has them beside it, and Bun has none. */
function nodeApiHeader(): string {
  const read = (file: string): string => readFileSync(join(nodeApiIncludeDir(), file), 'utf8');
  const seen = new Set<string>();
  const joined = (file: string): string =>
    seen.has(file) ? '' : seen.add(file) && read(file).replace(/^#include "(.+)"$/gm, (_, name) => joined(name));
  return `/*\n${read('../LICENSE')}*/\n${joined('node_api.h')}`;
}

/** `sizes` are those that the wrappers were written for. */
export function installFiles(recipe: Recipe, { sizes }: Target): PackageFile[] {
  const runtime = recipe.steps.filter((step) => step.runtime && step.compiler === 'c').map(({ source }) => source);
  const addonFlags = Object.fromEntries([LINUX, MACOS, WINDOWS].map((system) => [system.name, system.addonFlags]));
  return [
    { path: RECIPE_FILE, content: `${JSON.stringify({ ...recipe, sizes, addonFlags }, null, 2)}\n` },
    { path: 'binding.gyp', content: emitBindingGyp(recipe.name, runtime, LINUX.addonFlags) },
    { path: 'install/node_api.h', content: nodeApiHeader() },
    ...SCRIPTS.map((path) => ({ path, content: readFileSync(join(FBIND_ROOT, 'templates', path)) })),
  ];
}
