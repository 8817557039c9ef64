export interface ModelOptions {
  name: string;
  naming: 'lower' | 'declared' | 'camel';
  defaultStringLength: number;
  /** Starts the name of every generated Fortran procedure and module. */
  prefix: string;
  /** Only gfortran's private symbols and layouts are known. */
  vendor: 'gfortran' | 'flang';
  /** The subjects of shims that the compiler rejected, each with its message. */
  rejected?: ReadonlyMap<string, string>;
  constructors: string[];
  destructors: string[];
  moveMethods: boolean;
  shortenRoutineNames: boolean;
  /** A routine that takes a message and is to throw, as `fbind_abort` does. */
  abortFunc?: string;
  /** `--pool-results`. */
  poolResults: boolean;
  /** `--debug-capi`: trace each call to stderr. */
  trace: boolean;
  /** `F2PY_REPORT_ON_ARRAY_COPY`: report each copy of an array with more elements than this. */
  reportCopiesOver?: number;
  /** f2py's macros for the symbols of external procedures, such as `NO_APPEND_FORTRAN`. */
  symbolMacros: string[];
  /** `-include` headers for the C shim, with their quotes or angle brackets. */
  headers: string[];
  /** The Fortran, or a library that it links, may write to the standard streams. */
  prints: boolean;
  /** Code also comes from libraries, objects or C files, which may define what the Fortran only declares. */
  linksLibraries: boolean;
  /** The modules that fbind compiles from its own copy, which it can therefore add to. */
  compiledHere: ReadonlySet<string>;
  /** What each thread has its own copy of: variables, and common blocks between slashes. */
  threadPrivate: ReadonlySet<string>;
  /** The kinds of binary that the package has. */
  backends: ('native' | 'wasm')[];
  /** The binary that is being described is for Windows. */
  isForWindows: boolean;
  /** The names of the data files that the package carries. */
  assets: string[];
  /** Some source says `use fbind_js`. */
  callsJavaScript: boolean;
}
