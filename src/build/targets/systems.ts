// How a binary is linked on each operating system.
import { fallbacks, hostSymbols, replacedSymbols } from './runtime-symbols.js';

export interface System {
  /** As `process.platform` has it. */
  name: 'linux' | 'darwin' | 'win32' | 'wasi';
  /** As fpm's features have it. */
  fpmName: string;
  sharedExtension: string;
  /** Its linker takes GNU's `-l:FILE`, groups of archives and `--allow-multiple-definition`. */
  hasGnuLinker: boolean;
  /** Comes before the objects. */
  addonFlags: string[];
  /** Lets a prebuild find the libraries beside it. Unset where they cannot be carried. */
  prebuildFlags?: string[];
  cxxLibrary: string;
  /** Named last. */
  libraries: string[];
}

/** The newest that a Linux prebuild may need, which is also the oldest that Node 20 runs on. */
export const GLIBC = '2.28';

export const LINUX: System = {
  name: 'linux',
  fpmName: 'linux',
  sharedExtension: 'so',
  hasGnuLinker: true,
  addonFlags: [
    // A missing symbol fails the link, not the first call.
    '-Wl,-z,defs',
    '-Wl,-z,now',
    // Fortran's threads and exit handlers outlive a worker that loaded the addon.
    '-Wl,-z,nodelete',
    // glibc 2.41 loads no addon that asks for an executable stack. The runtime does without.
    '-Wl,-z,noexecstack',
    // Two packages may define the same names.
    '-Wl,-Bsymbolic',
    // The runtime looks libgfortran's own routines up by name, which the linker cannot see.
    '-Wl,--no-as-needed',
  ],
  // The older kind of search path also serves the libraries that carried libraries need.
  prebuildFlags: ['-Wl,-rpath,$ORIGIN', '-Wl,--disable-new-dtags'],
  cxxLibrary: '-lstdc++',
  libraries: ['-pthread', '-ldl', '-lm'],
};

export const MACOS: System = {
  name: 'darwin',
  fpmName: 'macos',
  sharedExtension: 'dylib',
  hasGnuLinker: false,
  get addonFlags() {
    // Any other missing symbol fails the link. The padding lets a prebuild's search paths be changed.
    return [...hostSymbols().map((symbol) => `-Wl,-U,_${symbol}`), '-Wl,-headerpad_max_install_names'];
  },
  prebuildFlags: [],
  cxxLibrary: '-lc++',
  libraries: ['-pthread', '-ldl', '-lm'],
};

/** Does the work of a weak definition, which on Windows satisfies no other object. */
export function defineUnlessDefined(symbol: string, own: string): string {
  return `-Wl,--defsym=${symbol}=DEFINED(${symbol})?${symbol}:${own}`;
}

export const WINDOWS: System = {
  name: 'win32',
  fpmName: 'windows',
  sharedExtension: 'dll',
  hasGnuLinker: true,
  get addonFlags() {
    // The addon is one file, with libgfortran inside.
    return [
      '-static',
      '-Wl,--no-insert-timestamp',
      ...replacedSymbols().map((symbol) => `-Wl,--wrap=${symbol}`),
      ...fallbacks().map(([symbol = '', own = '']) => defineUnlessDefined(symbol, own)),
    ];
  },
  prebuildFlags: [],
  cxxLibrary: '-lstdc++',
  libraries: ['-pthread'],
};

export const WASI: System = {
  name: 'wasi',
  fpmName: 'wasi',
  sharedExtension: 'so',
  hasGnuLinker: false,
  addonFlags: [],
  cxxLibrary: '-lc++',
  libraries: [],
};
