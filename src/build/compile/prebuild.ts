import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { type Diagnostic, fail } from '../../diagnostics.js';
import type { PackageFile } from '../recipe.js';
import { execute } from '../tools/process.js';
import type { Workspace } from './workspace.js';

/** Wherever Node runs, these are there. */
const PART_OF_SYSTEM = /^(ld-|lib(c|m|dl|rt|pthread|mvec|util|gcc_s|stdc\+\+)\.)/;
const COMPILER_RUNTIME = /^lib(gfortran|quadmath|gomp|omp|atomic|Fortran\w*|flang_rt[\w.]*)\./;

/** The addon with the libraries that must travel with it: the compiler's, and those that the user gave by path. */
export async function prebuiltFiles(
  addon: string,
  { recipe: { name }, settings }: Workspace,
): Promise<{ files: PackageFile[]; notes: Diagnostic[] }> {
  const folder = `prebuilds/${settings.target.name}`;
  const { ok, stdout, stderr } = await execute(['ldd', addon], settings);
  if (!ok && stdout === '') fail(`cannot list the libraries that the addon needs: ${stderr.trim()}`);
  const ownFolders = [...settings.libraryDirs, ...settings.linked.map((file) => dirname(file))]
    .map((folder) => resolve(folder))
    .filter((folder) => !/^(\/usr)?\/lib/.test(folder));
  const files: PackageFile[] = [{ path: `${folder}/${name}.node`, content: readFileSync(addon) }];
  const expected: string[] = [];
  for (const [, library = '', path = ''] of stdout.matchAll(/^\s*(\S+) => (.+) \(0x/gm)) {
    if (COMPILER_RUNTIME.test(library) || ownFolders.includes(dirname(path))) {
      files.push({ path: `${folder}/${library}`, content: readFileSync(path) });
    } else if (!PART_OF_SYSTEM.test(library)) expected.push(library);
  }
  const message = `the prebuilt addon needs these on the machine that runs it: ${expected.join(', ')}`;
  return { files, notes: expected.length > 0 ? [{ severity: 'note', message }] : [] };
}
