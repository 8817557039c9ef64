// Where a package can run. Nothing else in the build asks which system or processor it is for.
import { existsSync, readFileSync } from 'node:fs';
import { failUsage } from '../../options/validate.js';
import { didYouMean } from '../../suggest.js';
import { LINUX, MACOS, type System, WASI, WINDOWS } from './systems.js';

export interface Compilers {
  fortran: string;
  c: string;
}

export interface Target {
  /** As `--target` and the folders of `prebuilds/` have it. */
  name: string;
  system: System;
  triple: string;
  backend: 'native' | 'wasm';
  /** Its binary is for other machines too, and is packed. */
  isPortable: boolean;
  /** It takes the compilers that the user has, whose libraries it may link, before fbind's private ones. */
  prefersSystem?: boolean;
  /** In bytes. They are also the kinds `c_long` and `c_size_t`. */
  sizes: { long: number; pointer: number };
  /** The names of its compilers on another system and in a private toolchain, the best first. */
  cross: Compilers[];
  /** The Debian package that has those. */
  debianPackage?: string;
  /** As conda-forge names it. */
  condaPlatform?: string;
}

type Row = Pick<Target, 'name' | 'system' | 'triple'> & Partial<Target>;

const gcc = (triple: string, suffix = ''): Compilers => ({
  fortran: `${triple}-gfortran${suffix}`,
  c: `${triple}-gcc${suffix}`,
});

const ROWS: Row[] = [
  {
    name: 'linux-x64',
    system: LINUX,
    triple: 'x86_64-linux-gnu',
    cross: [gcc('x86_64-conda-linux-gnu'), gcc('x86_64-linux-gnu')],
    debianPackage: 'gfortran-x86-64-linux-gnu',
    condaPlatform: 'linux-64',
  },
  {
    name: 'linux-arm64',
    system: LINUX,
    triple: 'aarch64-linux-gnu',
    cross: [gcc('aarch64-conda-linux-gnu'), gcc('aarch64-linux-gnu')],
    debianPackage: 'gfortran-aarch64-linux-gnu',
    condaPlatform: 'linux-aarch64',
  },
  { name: 'linux-x64-musl', system: LINUX, triple: 'x86_64-linux-musl' },
  { name: 'linux-arm64-musl', system: LINUX, triple: 'aarch64-linux-musl' },
  {
    name: 'win32-x64',
    system: WINDOWS,
    triple: 'x86_64-w64-mingw32',
    sizes: { long: 4, pointer: 8 },
    cross: [gcc('x86_64-w64-mingw32', '-posix'), gcc('x86_64-w64-mingw32')],
    debianPackage: 'gfortran-mingw-w64-x86-64',
    condaPlatform: 'win-64',
  },
  { name: 'darwin-arm64', system: MACOS, triple: 'aarch64-apple-darwin' },
  { name: 'darwin-x64', system: MACOS, triple: 'x86_64-apple-darwin' },
  {
    name: 'wasm',
    system: WASI,
    triple: 'wasm32-wasi',
    backend: 'wasm',
    cross: [{ fortran: 'flang-new-19', c: 'clang-19' }],
  },
];

export const TARGETS: Target[] = ROWS.map((row) => ({
  backend: 'native',
  isPortable: true,
  sizes: { long: 8, pointer: 8 },
  cross: [],
  ...row,
}));

/** Debian can have musl beside glibc, so the loader that is there does not tell: the one that runs Node does. */
function runsOnMusl(): boolean {
  const maps = '/proc/self/maps';
  return existsSync(maps) && readFileSync(maps, 'latin1').includes('/ld-musl-');
}

let host: Target | undefined;

/** This machine. One that has no row is taken for a relative of Linux. */
export function hostTarget(): Target {
  if (host) return host;
  const name = `${process.platform}-${process.arch}${runsOnMusl() ? '-musl' : ''}`;
  const size = /64|s390x/.test(process.arch) ? 8 : 4;
  const system = [MACOS, WINDOWS].find((each) => each.name === process.platform) ?? LINUX;
  const sizes = { long: system === WINDOWS ? 4 : size, pointer: size };
  const other: Target = { name, system, triple: name, backend: 'native', isPortable: true, sizes, cross: [] };
  host = TARGETS.find((target) => target.name === name) ?? other;
  return host;
}

export const isHost = (target: Target): boolean => target.name === hostTarget().name;

export function targetNamed(name: string): Target {
  const known = ['native', ...TARGETS.map((target) => target.name)];
  if (name === 'native') return { ...hostTarget(), isPortable: false, prefersSystem: true };
  return (
    TARGETS.find((target) => target.name === name) ??
    failUsage(`there is no target '${name}'; the targets are ${known.join(', ')}`, didYouMean(name, known))
  );
}

/** The targets that the options ask for, each once, with WebAssembly last. `prebuild` makes `native` portable. */
export function chosenTargets({ target = [], prebuild }: { target?: string | string[]; prebuild?: boolean }): Target[] {
  const names = [target].flat().flatMap((text) => text.split(/[\s,]+/).filter(Boolean));
  const all = (names.length > 0 ? names : ['native']).map((name) =>
    name === 'native' && prebuild ? { ...targetNamed(name), isPortable: true } : targetNamed(name),
  );
  const portable = all.filter(({ isPortable }) => isPortable);
  const each = all.map((one) => [...portable, ...all].find(({ name }) => name === one.name) ?? one);
  return [...new Set(each)].sort((a, b) => Number(a.backend === 'wasm') - Number(b.backend === 'wasm'));
}
