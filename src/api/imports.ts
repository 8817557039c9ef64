// Builds the Fortran files that a program imports directly.
import { existsSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { writeIfChanged } from '../build/disk.js';
import { hash } from '../build/stamps.js';
import { userCacheFolder } from '../build/tools/platform.js';
import { findConfig, withConfig } from '../options/config.js';
import type { Options } from '../options/types.js';
import { build } from './build.js';
import { withNeighbours } from './neighbours.js';
import type { BuildResult } from './result.js';

const HEADING = "// Written by 'fbind types' for this machine.\n";

/** Those given, over those of the current folder's config file. */
export function importOptions(given: Options): Promise<Options> {
  return withConfig({ confFile: findConfig(resolve(given.cwd ?? '.')), ...given });
}

/** The config file's options apply, and its sources are built along with the file. */
export async function buildForImport(file: string, given: Options = {}): Promise<BuildResult> {
  const { confFile, cwd, ...options } = await importOptions(given);
  const source = resolve(given.cwd ?? '.', file);
  const name = basename(source)
    .replace(/\..*/, '')
    .replace(/\W/g, '_')
    .replace(/^(?![A-Za-z])/, 'f');
  return build({
    ...options,
    name,
    sources: options.sources ? [source, ...options.sources] : withNeighbours(source),
    outDir: join(
      userCacheFolder(),
      'imports',
      `${name}-${hash(source, process.cwd(), options.target, given.prebuild)}`,
    ),
    compile: true,
    prebuild: given.prebuild,
    depfile: undefined,
    docFilename: undefined,
  });
}

/** `x.d.f90.ts` beside `x.f90` is where TypeScript looks under `allowArbitraryExtensions`. */
const declarationsOf = (source: string): string => source.replace(/\.(\w+)$/, '.d.$1.ts');

function declare(source: string, outDir: string): string {
  writeIfChanged(declarationsOf(source), `${HEADING}export * from ${JSON.stringify(join(outDir, 'index.js'))};\n`);
  return declarationsOf(source);
}

/** Writes `x.d.f90.ts` beside `x.f90`, and gives its path. */
export async function writeDeclarations(file: string, options: Options = {}): Promise<string> {
  const { outDir } = await buildForImport(file, options);
  return declare(resolve(options.cwd ?? '.', file), outDir);
}

/** Writes them unasked, and so not over someone's own, nor into a dependency or a folder that is read-only. */
export function offerDeclarations(source: string, outDir: string): void {
  const file = declarationsOf(source);
  if (source.split(/[\\/]/).includes('node_modules')) return;
  try {
    if (!existsSync(file) || readFileSync(file, 'utf8').startsWith(HEADING)) declare(source, outDir);
  } catch (error) {
    if (!['EACCES', 'EPERM', 'EROFS'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
  }
}
