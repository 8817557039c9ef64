// All that differs between Fortran compilers.

export interface Dialect {
  vendor: 'gfortran' | 'flang';
  /** For all Fortran. */
  common: string[];
  /** Lets code that older compilers took compile. */
  tolerant: Record<'fixed' | 'free', string[]>;
  /** Each lets an extension of some old compiler compile. A file gets those without which it fails. */
  extensions: Record<'fixed' | 'free' | 'c', string[]>;
  /** Shows in the object which procedure makes which call. */
  sections: string[];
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
  /** Makes the compiler show the constants that a program would print, and finds them in that. */
  probe: { flags: string[]; answer: RegExp };
}

const EXTENSIONS = [
  '-fdollar-ok',
  '-fcray-pointer',
  '-fdec-structure',
  '-fdec-static',
  '-fdec-format-defaults',
  '-fdec-blank-format-item',
];

export const GFORTRAN: Dialect = {
  vendor: 'gfortran',
  common: ['-fPIC', '-fno-semantic-interposition', '-ffree-line-length-none', '-fno-diagnostics-show-caret'],
  tolerant: {
    fixed: ['-std=legacy', '-fallow-argument-mismatch', '-fallow-invalid-boz', '-fdec-char-conversions'],
    free: ['-fallow-argument-mismatch', '-fallow-invalid-boz'],
  },
  extensions: {
    // In free form, what `-fdec` and `-fno-range-check` let through is likelier to be a mistake than a dialect.
    fixed: ['-fdec', '-fno-range-check', '-fd-lines-as-comments', ...EXTENSIONS],
    free: ['-std=legacy', ...EXTENSIONS],
    c: ['-std=gnu89'],
  },
  sections: ['-ffunction-sections'],
  // A short loop that the linker happens to lay across two cache lines can take half as long again.
  speed: ['-falign-loops=32'],
  recursive: ['-frecursive'],
  coarrays: ['-fcoarray=single'],
  // Not `recursion`: its flag would stay set in a procedure that an error has jumped out of.
  checks: ['-fcheck=bounds,do,mem,pointer,bits'],
  afterAllChecks: ['-fcheck=no-recursion'],
  shim: ['-Wno-align-commons', '-fdollar-ok'],
  runtime: ['-lgfortran'],
  probe: { flags: ['-fsyntax-only', '-fdump-fortran-original'], answer: /^\s*TRANSFER (-?\d+)/gm },
};

export const FLANG: Dialect = {
  vendor: 'flang',
  common: ['-fPIC'],
  tolerant: { fixed: [], free: [] },
  extensions: { fixed: [], free: [], c: ['-std=gnu89'] },
  sections: [],
  speed: [],
  recursive: [],
  coarrays: [],
  checks: [],
  afterAllChecks: [],
  shim: [],
  runtime: [],
  probe: { flags: ['-S', '-emit-llvm', '-o', '-'], answer: /@_FortranAioOutputInteger\d+\(ptr %\w+, i\d+ (-?\d+)\)/g },
};

export const GFORTRAN_PREPROCESSOR = ['-cpp', '-E', '-fno-diagnostics-show-caret'];

/** flang's own preprocessor drops comments and columns, so the C compiler's stands in, in the mode that gfortran uses. */
export function flangPreprocessor(version: string): string[] {
  const [major = 0, minor = 0] = version.trim().split('.');
  const macros = ['-D__flang__=1', `-D__flang_major__=${major}`, `-D__flang_minor__=${minor}`];
  return ['-E', '-traditional-cpp', '-undef', '-nostdinc', '-w', ...macros, '-x', 'c'];
}
