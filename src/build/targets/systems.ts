// How a binary is linked on each operating system.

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
  addonFlags: ['-Wl,-undefined,dynamic_lookup'],
  cxxLibrary: '-lc++',
  libraries: ['-pthread', '-ldl', '-lm'],
};

export const WINDOWS: System = {
  name: 'win32',
  fpmName: 'windows',
  sharedExtension: 'dll',
  hasGnuLinker: true,
  addonFlags: ['-static'],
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
