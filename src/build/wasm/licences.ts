import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Diagnostic } from '../../diagnostics.js';
import type { PackageFile } from '../recipe.js';
import type { Tools } from './toolchain/tools.js';

/** Those of LLVM's runtimes and of wasi-libc, parts of which every module holds. */
export function licenceFiles({ runtime, libraryDir }: Tools): { files: PackageFile[]; notes: Diagnostic[] } {
  const files = [{ path: 'licenses/llvm.txt', content: readFileSync(runtime.licence) }];
  const places = ['../../share/doc/wasi-libc/copyright', '../../share/licenses/wasi-libc/LICENSE', '../../LICENSE'];
  const libc = places.map((place) => join(libraryDir, place)).find((file) => existsSync(file));
  if (libc) return { files: [...files, { path: 'licenses/wasi-libc.txt', content: readFileSync(libc) }], notes: [] };
  const message = 'the package holds parts of wasi-libc, whose licence is not installed here';
  return { files, notes: [{ severity: 'warning', message, hint: 'add a copy of it before you publish' }] };
}
