// A private copy of LLVM, unpacked from the system's own packages.
import { mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ReportingOptions } from '../../../options/types.js';
import { type PrivateApt, run } from './apt.js';
import { LLVM_VERSION } from './runtime-recipe.js';

const V = LLVM_VERSION;

export const PACKAGES = [
  `flang-${V}`,
  `clang-${V}`,
  `lld-${V}`,
  'wasi-libc',
  `libclang-rt-${V}-dev-wasm32`,
  `libc++-${V}-dev-wasm32`,
];
/** The programs find these beside themselves, so they are needed here even if the system has them. */
const COMPANIONS = [`libflang-${V}-dev`, `libclang-common-${V}-dev`, `libc++abi-${V}-dev-wasm32`];

/** Starts a program with the private libraries and headers, wherever the cache has been moved to. */
function launcher(program: string, libraryDirs: string[], flags: string[]): string {
  const path = libraryDirs.map((folder) => `$root/usr/lib/${folder}`).join(':');
  return [
    '#!/bin/sh',
    'root=$(cd "$(dirname "$0")/.." && pwd)',
    `export LD_LIBRARY_PATH="${path}\${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"`,
    `exec "$root/usr/lib/llvm-${V}/bin/${program}" ${[...flags, '"$@"'].join(' ')}`,
    '',
  ].join('\n');
}

export async function installCompilers(
  apt: PrivateApt,
  scratch: string,
  folder: string,
  options: ReportingOptions,
): Promise<void> {
  const plan = await apt.get(['install', '--simulate', '--no-install-recommends', ...PACKAGES]);
  const lacking = Array.from(plan.matchAll(/^Inst (\S+) \(/gm), ([, name = '']) => name);
  await apt.get(['download', ...new Set([...PACKAGES, ...COMPANIONS, ...lacking])]);
  const root = join(scratch, 'compilers');
  mkdirSync(join(root, 'bin'), { recursive: true });
  const archives = readdirSync(scratch).filter((name) => name.endsWith('.deb'));
  for (const [done, file] of archives.entries()) {
    options.onProgress?.({ stage: 'unpack', file, done, total: archives.length });
    await run(['dpkg-deb', '--extract', file, root], options, scratch);
  }
  const libraryDirs = [
    ...readdirSync(join(root, 'usr/lib')).filter((name) => name.includes('-linux-')),
    `llvm-${V}/lib`,
  ];
  const launchers = { 'flang-new': [], clang: ['--sysroot="$root/usr"'], 'wasm-ld': [] };
  for (const [program, flags] of Object.entries(launchers)) {
    writeFileSync(join(root, 'bin', `${program}-${V}`), launcher(program, libraryDirs, flags), { mode: 0o755 });
  }
  rmSync(folder, { recursive: true, force: true });
  renameSync(root, folder);
}
