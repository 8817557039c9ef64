// `fbind toolchain TARGET` for a native target: GCC in a private folder, which appears whole or not at all.
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { acquireLock } from '../../../templates/install/lock.mjs';
import { findExecutable } from '../../../templates/install/toolchain.mjs';
import { fail } from '../../diagnostics.js';
import type { ReportingOptions } from '../../options/types.js';
import { howToInstall } from '../tools/platform.js';
import { execute } from '../tools/process.js';
import { BUILD_ELSEWHERE, findToolchain } from '../tools/toolchain.js';
import { type CondaPackage, solve } from './conda/solve.js';
import { download, unpack } from './conda/unpack.js';
import type { Installer } from './install.js';
import { nativeMark, privateCompilers, toolchainFolder } from './private.js';
import { GLIBC } from './systems.js';
import { hostTarget, isHost, type Target } from './targets.js';

async function packagesFor(target: Target): Promise<CondaPackage[] | undefined> {
  const [platform, host] = [target.condaPlatform, hostTarget().condaPlatform];
  if (!platform || !host) return undefined;
  const sysroot = target.system.name === 'linux' ? [`sysroot_${platform} <=${GLIBC}`] : [];
  const needed = [`gfortran_impl_${platform} >=14`, ...sysroot];
  return (await solve([...needed, `gxx_impl_${platform}`], host)) ?? solve(needed, host);
}

function describe(packages: CondaPackage[]): string[] {
  const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;
  const total = packages.reduce((sum, { bytes }) => sum + bytes, 0);
  return [
    `Fetching ${packages.length} packages from conda-forge, ${megabytes(total)} in all:`,
    ...packages.map(({ name, version, bytes }) => `  ${name} ${version} (${megabytes(bytes)})`),
  ];
}

async function requireWorking(target: Target, folder: string, options: ReportingOptions): Promise<void> {
  const { fortran } = privateCompilers(target, folder) ?? fail(`what was fetched has no compiler for ${target.name}`);
  writeFileSync(join(folder, 'trial.f90'), 'print *, 1\nend\n');
  const { ok, stderr } = await execute([fortran, '-shared', '-fPIC', 'trial.f90', '-o', 'trial.out'], options, {
    cwd: folder,
  });
  if (!ok) fail(`the compiler that was fetched does not work on this machine: ${stderr.trim()}`);
  for (const file of ['trial.f90', 'trial.out']) rmSync(join(folder, file));
}

async function install(target: Target, packages: CondaPackage[], options: ReportingOptions): Promise<void> {
  const folder = toolchainFolder(target);
  const draft = `${folder}.unfinished`;
  const clear = (path: string): void => rmSync(path, { recursive: true, force: true });
  try {
    clear(draft);
    mkdirSync(draft);
    for (const [done, each] of packages.entries()) {
      options.onProgress?.({ stage: 'unpack', file: each.name, done, total: packages.length });
      await unpack(await download(each, options.signal), draft, folder, options.signal);
    }
    await requireWorking(target, draft, options);
    clear(folder);
    renameSync(draft, folder);
  } finally {
    clear(draft);
  }
}

/** The folder of the compiler that will have to do, where conda-forge has none. */
function systemFolder(target: Target): string {
  const { name, debianPackage } = target;
  const { path } = findToolchain({ target }).free;
  if (path) return dirname(path);
  const message = `conda-forge has no compiler that builds for ${name} on ${hostTarget().name}`;
  if (isHost(target)) fail(message, howToInstall('gfortran'));
  if (debianPackage && findExecutable('apt-get')) fail(message, howToInstall(debianPackage));
  fail(message, { hint: BUILD_ELSEWHERE });
}

export const installNativeToolchain: Installer = async (target, say, options) => {
  const folder = toolchainFolder(target);
  mkdirSync(dirname(folder), { recursive: true });
  const release = await acquireLock(`${folder}.lock`, options.signal);
  try {
    if (!privateCompilers(target)) {
      const packages = await packagesFor(target);
      if (!packages) return systemFolder(target);
      // The command catches Ctrl+C from its first progress on, and the list below is what prompts one.
      options.onProgress?.({ stage: 'unpack', file: target.name, done: 0, total: packages.length });
      for (const line of describe(packages)) say(line);
      await install(target, packages, options);
    }
    if (target.prefersSystem) writeFileSync(nativeMark(target), '');
    return folder;
  } finally {
    release();
  }
};
