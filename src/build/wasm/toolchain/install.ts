// `fbind toolchain wasm`. It does only what is still to do, and each part appears whole or not at all.
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { acquireLock } from '../../../../templates/install/lock.mjs';
import { findExecutable } from '../../../../templates/install/toolchain.mjs';
import { FbindError, fail } from '../../../diagnostics.js';
import type { ReportingOptions } from '../../../options/types.js';
import type { Installer } from '../../targets/install.js';
import { toolchainFolder } from '../../targets/private.js';
import type { Target } from '../../targets/targets.js';
import { execute } from '../../tools/process.js';
import { findToolchain } from '../../tools/toolchain.js';
import { PrivateApt } from './apt.js';
import { installCompilers } from './compilers.js';
import { buildRuntime, cachedRuntime } from './runtime.js';
import { LLVM_VERSION } from './runtime-recipe.js';
import { unpackSources } from './sources.js';
import { type Compilers, findCompilers } from './tools.js';

const WITHOUT_APT =
  `install flang, clang and lld ${LLVM_VERSION} and wasi-libc, with clang's runtime and libc++ for wasm32, ` +
  `and set FBIND_LLVM_SOURCE to an archive of the sources of LLVM ${LLVM_VERSION}`;

/** Only the build of the runtime needs the headers of C++. */
async function usableCompilers(target: Target, options: ReportingOptions): Promise<Compilers | undefined> {
  const compilers = await findCompilers(findToolchain({ target }), options).catch((error) => {
    if (!(error instanceof FbindError)) throw error;
  });
  if (!compilers || existsSync(cachedRuntime().archive)) return compilers ?? undefined;
  const input = Buffer.from('#include <cstddef>\n');
  return (await execute([...compilers.clang, '-x', 'c++', '-E', '-'], options, { input })).ok ? compilers : undefined;
}

export const installWasmToolchain: Installer = async (target, say, options) => {
  const folder = toolchainFolder(target);
  const scratch = `${folder}.unfinished`;
  let opened: Promise<PrivateApt> | undefined;
  const apt = (): Promise<PrivateApt> => {
    if (!findExecutable('apt-get')) fail('fbind can fetch LLVM only with apt', { hint: WITHOUT_APT });
    opened ??= PrivateApt.open(scratch, options);
    return opened;
  };
  const install = async (): Promise<void> => {
    let compilers = await usableCompilers(target, options);
    if (!compilers) {
      say(`Fetching flang, clang and lld ${LLVM_VERSION} and wasi-libc: about 120 MB, and 1.2 GB unpacked.`);
      await installCompilers(await apt(), scratch, folder, options);
      compilers = await findCompilers(findToolchain({ target }), options);
    }
    if (existsSync(cachedRuntime().archive)) return;
    say("Fetching and unpacking LLVM's sources: about 165 MB.");
    const sources = await unpackSources(scratch, apt, options);
    say("Building LLVM's Fortran runtime, once: about 5 minutes of processor time.");
    await buildRuntime(sources, compilers.clang, options);
  };
  mkdirSync(dirname(folder), { recursive: true });
  const release = await acquireLock(`${folder}.lock`, options.signal);
  const clear = (): void => rmSync(scratch, { recursive: true, force: true });
  try {
    clear();
    mkdirSync(scratch);
    await install();
    return dirname(folder);
  } finally {
    clear();
    release();
  }
};
