// All that differs between Fortran compilers.

export interface Dialect {
  vendor: 'gfortran' | 'flang';
  /** For all Fortran. */
  common: string[];
  /** Lets code that older compilers took compile. */
  tolerant: Record<'fixed' | 'free', string[]>;
  /** Keeps local arrays out of static memory. */
  recursive: string[];
  coarrays: string[];
  checks: string[];
  shim: string[];
  preprocess: string[];
  /** Libraries to name after all others. */
  runtime: string[];
}

export const GFORTRAN: Dialect = {
  vendor: 'gfortran',
  common: ['-fPIC', '-fno-semantic-interposition', '-ffree-line-length-none', '-fno-diagnostics-show-caret'],
  tolerant: {
    fixed: ['-std=legacy', '-fallow-argument-mismatch', '-fallow-invalid-boz'],
    free: ['-fallow-argument-mismatch', '-fallow-invalid-boz'],
  },
  recursive: ['-frecursive'],
  coarrays: ['-fcoarray=single'],
  // Not `recursion`: its flag would stay set in a procedure that an error has jumped out of.
  checks: ['-fcheck=bounds,do,mem,pointer,bits'],
  shim: ['-Wno-align-commons'],
  preprocess: ['-cpp', '-E', '-fno-diagnostics-show-caret'],
  runtime: ['-lgfortran'],
};

export const FLANG: Dialect = {
  vendor: 'flang',
  common: ['-fPIC'],
  tolerant: { fixed: [], free: [] },
  recursive: [],
  coarrays: [],
  checks: [],
  shim: [],
  preprocess: ['-cpp', '-E', '-Xflang', '-fno-reformat'],
  runtime: [],
};
