// This machine: its folders, and how to install what it lacks.
import { homedir } from 'node:os';
import { join } from 'node:path';
import { findExecutable } from '../../../templates/install/toolchain.mjs';
import type { Diagnostic } from '../../diagnostics.js';

const isMac = process.platform === 'darwin';

/** Where builds share their work: the runtime's objects, `compile()` and direct imports. */
export function userCacheFolder(): string {
  return process.env.FBIND_CACHE_DIR || defaultCacheFolder();
}

export function defaultCacheFolder(): string {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), isMac ? 'Library/Caches' : '.cache'), 'fbind');
}

/** What the system's packages install is expected on other machines, and not carried there. */
export function isSystemPath(path: string): boolean {
  return /^\/(usr|lib\d*|opt|nix)\//.test(`${path}/`) && !path.startsWith('/usr/src/');
}

/** Tools go by their names in Debian, and libraries by their flags. */
const PACKAGE_MANAGERS: [program: string, command: string, names: Record<string, string>][] = [
  [
    'apt-get',
    'sudo apt-get install',
    { '-llapack': 'liblapack-dev', '-lblas': 'libblas-dev', '-lfftw3': 'libfftw3-dev', '-lX11': 'libx11-dev' },
  ],
  [
    'dnf',
    'sudo dnf install',
    {
      gfortran: 'gcc-gfortran',
      'pkg-config': 'pkgconf',
      fypp: 'python3-fypp',
      '-llapack': 'lapack-devel',
      '-lblas': 'blas-devel',
      '-lfftw3': 'fftw-devel',
    },
  ],
  [
    'pacman',
    'sudo pacman -S',
    {
      gfortran: 'gcc-fortran',
      'pkg-config': 'pkgconf',
      python3: 'python',
      '-llapack': 'lapack',
      '-lblas': 'blas',
      '-lfftw3': 'fftw',
    },
  ],
  ['apk', 'apk add', { gcc: 'build-base', 'pkg-config': 'pkgconf', '-llapack': 'lapack-dev', '-lfftw3': 'fftw-dev' }],
  ['brew', 'brew install', { gfortran: 'gcc', '-lfftw3': 'fftw' }],
];

/** What installs a tool or a library on this system, where that is known. */
export function installCommand(wanted: string): string[] | undefined {
  const [, command, names] = PACKAGE_MANAGERS.find(([program]) => findExecutable(program)) ?? [];
  const name = names?.[wanted] ?? (wanted.startsWith('-') ? undefined : wanted);
  return command && name ? [...command.split(' '), name] : undefined;
}

export function installHint(tool: string): string {
  const command = installCommand(tool);
  return command ? `install it with: ${command.join(' ')}` : `install ${tool}`;
}

/** The details of an error about a tool that is missing. */
export function howToInstall(tool: string): Pick<Diagnostic, 'hint' | 'next'> {
  return { hint: installHint(tool), next: { first: installCommand(tool) } };
}
