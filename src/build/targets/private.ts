// Where `fbind toolchain` keeps the compilers for native targets.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { findExecutable } from '../../../templates/install/toolchain.mjs';
import { defaultCacheFolder } from '../tools/platform.js';
import type { Compilers, Target } from './targets.js';

/** Not under `FBIND_CACHE_DIR`, which a project may set for itself or empty. */
export function toolchainFolder({ name }: Target): string {
  return join(process.env.FBIND_TOOLCHAIN_DIR || join(defaultCacheFolder(), 'toolchains'), name);
}

/** Its presence says that the user asked for this toolchain for `native` builds too. */
export const nativeMark = (target: Target): string => join(toolchainFolder(target), 'for-native');

export const isChosenForNative = (target: Target): boolean => existsSync(nativeMark(target));

export function privateCompilers(target: Target, folder = toolchainFolder(target)): Compilers | undefined {
  return ['bin', 'usr/bin', 'Library/bin']
    .flatMap((bin) =>
      target.cross.map(({ fortran, c }) => ({ fortran: join(folder, bin, fortran), c: join(folder, bin, c) })),
    )
    .find(({ fortran }) => findExecutable(fortran));
}
