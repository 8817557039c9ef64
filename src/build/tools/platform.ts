// All that differs between operating systems.
import { homedir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { findExecutable } from '../../../templates/install/toolchain.mjs';
import { type Diagnostic, fail } from '../../diagnostics.js';

const isMac = process.platform === 'darwin';

export const PREBUILD_FOLDER = `prebuilds/${process.platform}-${process.arch}`;
/** As fpm's features name it. */
export const SYSTEM_NAME = isMac ? 'macos' : process.platform;
export const CXX_LIBRARY = isMac ? '-lc++' : '-lstdc++';
export const SHARED_EXTENSION = isMac ? 'dylib' : 'so';

export function requireSupportedPlatform(): void {
  if (process.platform === 'win32') fail('fbind cannot build on Windows itself', { hint: 'run it under WSL' });
}

/** Where builds share their work: the runtime's objects, `compile()` and direct imports. */
export function userCacheFolder(): string {
  const { FBIND_CACHE_DIR, XDG_CACHE_HOME } = process.env;
  return FBIND_CACHE_DIR || join(XDG_CACHE_HOME || join(homedir(), isMac ? 'Library/Caches' : '.cache'), 'fbind');
}

/** How every addon is linked, on macOS and on systems with ELF. */
export const ADDON_LINK_FLAGS = {
  mac: ['-Wl,-undefined,dynamic_lookup'],
  elf: [
    // A missing symbol fails the link, not the first call.
    '-Wl,-z,defs',
    '-Wl,-z,now',
    // Fortran's threads and exit handlers outlive a worker that loaded the addon.
    '-Wl,-z,nodelete',
    // Two packages may define the same names.
    '-Wl,-Bsymbolic',
    // The runtime looks libgfortran's own routines up by name, which the linker cannot see.
    '-Wl,--no-as-needed',
  ],
};

/** Apple's linker has no such flag. */
export const FIRST_DEFINITION_WINS = isMac ? [] : ['-Wl,--allow-multiple-definition'];

export function addonLinkFlags(): string[] {
  return ['-shared', ...(isMac ? ADDON_LINK_FLAGS.mac : ADDON_LINK_FLAGS.elf)];
}

/** What the system's packages install is expected on other machines, and not carried there. */
export function isSystemPath(path: string): boolean {
  return /^\/(usr|lib\d*|opt|nix)\//.test(`${path}/`) && !path.startsWith('/usr/src/');
}

/** Given by its path, a library without a soname would be looked for at that very path on every machine. */
export function linkSharedLibrary(file: string): string[] {
  return isMac ? [file] : [`-L${dirname(file)}`, `-l:${basename(file)}`];
}

/** Lets archives that need each other come in any order. */
export function inAnyOrder(libraries: string[]): string[] {
  return isMac || libraries.length < 2 ? libraries : ['-Wl,--start-group', ...libraries, '-Wl,--end-group'];
}

/** `-Wl,` splits a path at its commas, and flang does not know `-Xlinker`. */
export function searchAtLoad(folder: string): string[] {
  return folder.includes(',') ? ['-Xlinker', '-rpath', '-Xlinker', folder] : [`-Wl,-rpath,${folder}`];
}

/** The older kind of search path also serves the libraries that carried libraries need. */
export function searchBesideAddon(): string[] {
  if (isMac) fail('--prebuild cannot carry the Fortran runtime on macOS', { hint: 'publish the sources instead' });
  return [...searchAtLoad('$ORIGIN'), '-Wl,--disable-new-dtags'];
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
