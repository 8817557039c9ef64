// LLVM's Fortran runtime for WebAssembly, which is built once into the user's cache.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, join } from 'node:path';
import { FbindError, fail } from '../../../diagnostics.js';
import type { ReportingOptions } from '../../../options/types.js';
import { hash } from '../../stamps.js';
import { toolchainFolder } from '../../targets/private.js';
import { targetNamed } from '../../targets/targets.js';
import { errorsOf } from '../../tools/messages.js';
import { execute } from '../../tools/process.js';
import { archiveOf } from '../archive.js';
import { inParallel } from '../parallel.js';
import * as recipe from './runtime-recipe.js';

export interface Runtime {
  folder: string;
  archive: string;
  /** Has the ISO_Fortran_binding.h that fits it. */
  includeDir: string;
  licence: string;
}

function runtimeIn(folder: string): Runtime {
  const [archive, includeDir] = [join(folder, 'libflang_rt.a'), join(folder, 'include')];
  return { folder, archive, includeDir, licence: join(folder, 'LICENSE.TXT') };
}

/** Where the runtime of today's recipe is, or would be. The folder appears whole or not at all. */
export function cachedRuntime(): Runtime {
  const { LLVM_VERSION, LEFT_OUT, EDITS, ADDED_FILES, FLAGS } = recipe;
  const key = hash(LEFT_OUT, EDITS, ADDED_FILES, FLAGS).slice(0, 8);
  return runtimeIn(`${toolchainFolder(targetNamed('wasm'))}-runtime-${LLVM_VERSION}-${key}`);
}

export function editSources(flang: string): void {
  for (const [name, from, to] of recipe.EDITS) {
    const file = join(flang, name);
    const text = existsSync(file) ? readFileSync(file, 'utf8') : '';
    if (!text.includes(from))
      fail(`these are not the sources of LLVM ${recipe.LLVM_VERSION}: flang/${name} lacks '${from}'`);
    writeFileSync(file, text.replaceAll(from, to));
  }
  for (const [name, lines] of Object.entries(recipe.ADDED_FILES))
    writeFileSync(join(flang, name), `${lines.join('\n')}\n`);
}

/** `flang` is that folder of LLVM's sources, in a scratch folder on the cache's file system. */
export async function buildRuntime(flang: string, clang: string[], options: ReportingOptions): Promise<void> {
  editSources(flang);
  const sources = recipe.SOURCE_FOLDERS.flatMap((folder) =>
    readdirSync(join(flang, folder))
      .filter((name) => name === 'complex-reduction.c' || (name.endsWith('.cpp') && !recipe.LEFT_OUT.includes(name)))
      .sort()
      .map((name) => `../${folder}/${name}`),
  );
  const cwd = join(flang, 'runtime');
  const objectOf = (source: string): string => `${basename(source)}.o`;
  await inParallel(sources, availableParallelism(), async (source, done) => {
    const name = basename(source);
    options.onProgress?.({ stage: 'compile', file: name, done, total: sources.length });
    const { all, cxx, ofFile } = recipe.FLAGS;
    const flags = [...all, ...(name.endsWith('.cpp') ? cxx : []), ...(ofFile[name] ?? [])];
    const { ok, stderr } = await execute([...clang, ...flags, '-c', source, '-o', objectOf(source)], options, { cwd });
    if (!ok) throw new FbindError(errorsOf('clang', stderr));
  });

  const draft = runtimeIn(join(flang, 'built'));
  mkdirSync(draft.includeDir, { recursive: true });
  const objects = sources.map(objectOf).map((name) => [name, readFileSync(join(cwd, name))] as const);
  writeFileSync(draft.archive, archiveOf(new Map(objects)));
  cpSync(join(flang, recipe.BINDING_HEADER), join(draft.includeDir, basename(recipe.BINDING_HEADER)));
  cpSync(join(flang, 'LICENSE.TXT'), draft.licence);
  renameSync(draft.folder, cachedRuntime().folder);
}
