// All that differs between Fortran compilers.

export interface Dialect {
  vendor: 'gfortran' | 'flang';
  /** For all Fortran. */
  common: string[];
  /** Lets code that older compilers took compile. */
  tolerant: Record<'fixed' | 'free', string[]>;
  /** For the user's Fortran. */
  speed: string[];
  /** Keeps local arrays out of static memory. */
  recursive: string[];
  coarrays: string[];
  checks: string[];
  /** Follows the user's own `-fcheck=all`. */
  afterAllChecks: string[];
  shim: string[];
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
  // A short loop that the linker happens to lay across two cache lines can take half as long again.
  speed: ['-falign-loops=32'],
  recursive: ['-frecursive'],
  coarrays: ['-fcoarray=single'],
  // Not `recursion`: its flag would stay set in a procedure that an error has jumped out of.
  checks: ['-fcheck=bounds,do,mem,pointer,bits'],
  afterAllChecks: ['-fcheck=no-recursion'],
  shim: ['-Wno-align-commons'],
  runtime: ['-lgfortran'],
};

export const FLANG: Dialect = {
  vendor: 'flang',
  common: ['-fPIC'],
  tolerant: { fixed: [], free: [] },
  speed: [],
  recursive: [],
  coarrays: [],
  checks: [],
  afterAllChecks: [],
  shim: [],
  runtime: [],
};

export const GFORTRAN_PREPROCESSOR = ['-cpp', '-E', '-fno-diagnostics-show-caret'];

/** flang's own preprocessor drops comments and columns, so the C compiler's stands in, in the mode that gfortran uses. */
export function flangPreprocessor(version: string): string[] {
  const [major = 0, minor = 0] = version.trim().split('.');
  const macros = ['-D__flang__=1', `-D__flang_major__=${major}`, `-D__flang_minor__=${minor}`];
  return ['-E', '-traditional-cpp', '-undef', '-nostdinc', '-w', ...macros, '-x', 'c'];
}
