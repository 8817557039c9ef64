// Builds the Fortran files that a program imports directly.
import { basename, join, resolve } from 'node:path';
import { writeIfChanged } from '../build/disk.js';
import { hash } from '../build/stamps.js';
import { userCacheFolder } from '../build/tools/platform.js';
import { findConfig, withConfig } from '../options/config.js';
import type { Options } from '../options/types.js';
import { build } from './build.js';
import { withNeighbours } from './neighbours.js';
import type { BuildResult } from './result.js';

/** The options of the current folder's config file apply, and its sources are built along with the file. */
export async function buildForImport(file: string, given: Options = {}): Promise<BuildResult> {
  const { confFile, cwd, ...options } = await withConfig({ confFile: findConfig(resolve(given.cwd ?? '.')), ...given });
  const source = resolve(given.cwd ?? '.', file);
  const name = basename(source)
    .replace(/\..*/, '')
    .replace(/\W/g, '_')
    .replace(/^(?![A-Za-z])/, 'f');
  return build({
    ...options,
    name,
    sources: options.sources ? [source, ...options.sources] : withNeighbours(source),
    outDir: join(userCacheFolder(), 'imports', `${name}-${hash(source, process.cwd())}`),
    compile: true,
    prebuild: undefined,
    depfile: undefined,
    docFilename: undefined,
  });
}

/** Writes `x.d.f90.ts` beside `x.f90`, where TypeScript looks under `allowArbitraryExtensions`. Gives its path. */
export async function writeDeclarations(file: string, options: Options = {}): Promise<string> {
  const { outDir } = await buildForImport(file, options);
  const declarations = resolve(options.cwd ?? '.', file).replace(/\.(\w+)$/, '.d.$1.ts');
  const target = JSON.stringify(join(outDir, 'index.js'));
  writeIfChanged(declarations, `// Written by 'fbind types' for this machine.\nexport * from ${target};\n`);
  return declarations;
}
