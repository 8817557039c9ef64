import type { Root } from '../tree/nodes.js';
import type { Visitor } from '../tree/visitor.js';

/** Changes the tree before it is wrapped: a `Visitor` or `Transformer`, or a function that edits or replaces the root. */
export type Transform = Visitor | ((tree: Root) => unknown);

/** Compiler flags: a list, or one string that is split at blanks, where quotes keep a word together. */
export type Flags = string | string[];

export type Progress =
  | { stage: 'read' | 'link' | 'write' }
  | { stage: 'compile' | 'unpack'; file: string; done: number; total: number }
  | { stage: 'command'; command: string[] };

export interface InputOptions {
  /** Fortran, signature, C and template files, objects, libraries, folders and `fpm.toml` files, in any order. */
  sources?: string[];
  /** Files and folders to leave out of the sources. Here and in `sources`, `*`, `**` and `?` are wildcards. */
  exclude?: string[];
  /** A config file to take further options from. */
  confFile?: string;
  /** The folder that relative paths start from. */
  cwd?: string;
  includeDirs?: string[];
  /** Macros, each `NAME` or `NAME=VALUE`. */
  defines?: string[];
  undefines?: string[];
  /** The profile of an fpm project, or else its features. */
  profile?: string;
  features?: string[];
  /** Only read the Fortran: its code comes from the libraries named. */
  prebuilt?: boolean;
}

export interface WrappingOptions {
  only?: string[];
  skip?: string[];
  skipTypes?: string[];
  /** Fail when something public cannot be wrapped. */
  strict?: boolean;
  /** `false` keeps names as declared. */
  lower?: boolean;
  naming?: 'lower' | 'declared' | 'camel';
  defaultStringLength?: number;
  defaultToInout?: boolean;
  inferIntent?: boolean;
  trustSignature?: boolean;
  /** The main programs to build too, or `true` for all. */
  programs?: string[] | boolean;
  /** The procedures whose calls may overlap, or `true` for all. */
  threadsafe?: string[] | boolean;
  /** Externals that JavaScript supplies through `Callbacks`. */
  callbacks?: string[];
  constructors?: string[];
  destructors?: string[];
  moveMethods?: boolean;
  /** Small arrays that calls return may share a buffer, as Node's `Buffer`s do. */
  poolResults?: boolean;
  shortenRoutineNames?: boolean;
  prefix?: string;
  abortFunc?: string;
  /** Trace each call to stderr. */
  debugCapi?: boolean;
  /** Headers for the C shim. */
  headers?: string[];
  transforms?: Transform[];
}

export interface CompilerOptions {
  f90exec?: string;
  f77exec?: string;
  /** A vendor: `gnu95` or `flang`. */
  fcompiler?: string;
  /** The C compiler. */
  compiler?: string;
  /** For all Fortran. */
  fflags?: Flags;
  f77flags?: Flags;
  f90flags?: Flags;
  cflags?: Flags;
  cxxflags?: Flags;
  ldflags?: Flags;
  /** In place of `-O3`. */
  opt?: Flags;
  arch?: Flags;
  noopt?: boolean;
  noarch?: boolean;
  debug?: boolean;
  /** Build with run-time checks of bounds, pointers and loops. */
  check?: boolean;
  openmp?: boolean;
  libraries?: string[];
  libraryDirs?: string[];
  /** Packages to ask pkg-config for. */
  dependencies?: string[];
  /** Build even if nothing defines a routine that wrapped code calls. A call that reaches it throws. */
  allowMissing?: boolean;
  /** f2py's `meson` and `distutils` mean `direct`. */
  backend?: 'direct' | 'node-gyp' | 'meson' | 'distutils';
  /** Compilers to run at once; one for each core by default. */
  jobs?: number;
}

export interface OutputOptions {
  /** The package's name; by default that of the signature file or fpm project. */
  name?: string;
  /** `./NAME` by default. */
  outDir?: string;
  /** `false` writes sources only. */
  compile?: boolean;
  /** Write this signature file instead of a package; `stdout` writes no file. */
  signatureFile?: string;
  overwriteSignature?: boolean;
  /** Where objects are kept between builds, instead of inside the package. */
  buildDir?: string;
  /** A file to list every input in, in Make's syntax. */
  depfile?: string;
  /** Where the package runs: `native`, which is the default, `wasm`, or a platform such as `linux-arm64`. */
  target?: string | string[];
  /** Put the binary and the Fortran runtime into the package, for publishing. */
  prebuild?: boolean;
  /** Data files, or folders of them, to carry in the package. Fortran reads one where the current folder lacks it. */
  assets?: string[];
  packageName?: string;
  /** Fields for the generated `package.json`, such as `version` and `license`. */
  packageJson?: Record<string, unknown>;
}

export interface DocumentOptions {
  markdownDoc?: boolean;
  latexDoc?: boolean;
  /** LaTeX without preamble, to `\input` in another document. */
  shortLatex?: boolean;
  restDoc?: boolean;
  /** Signatures and first paragraphs only. */
  shortDoc?: boolean;
  /** A further document, in the format of its extension: `.md`, `.rst` or `.tex`. */
  docFilename?: string;
  title?: string;
  author?: string;
  /** A file of plain text that opens each document. */
  intro?: string;
  /** A file of LaTeX for the preamble. */
  header?: string;
}

export interface ReportingOptions {
  /** The command line prints errors only. */
  quiet?: boolean;
  /** Keep the compilers' warnings. */
  verbose?: boolean;
  onProgress?: (progress: Progress) => void;
  signal?: AbortSignal;
}

/** Options of f2py and f90wrap that have no effect; each gives a note that says why. */
export interface UnneededOptions {
  f2cmap?: string;
  kindMap?: string;
  stringLengths?: string;
  initLines?: string;
  documentationPlugin?: string;
  forcePublic?: string;
  lineLength?: string;
  pyMaxLineLength?: string;
  f90MaxLineLength?: string;
  wrapFunctions?: boolean;
  skipEmptyWrappers?: boolean;
  freethreadingCompatible?: boolean;
  coutput?: string;
  f2pyWrapperOutput?: string;
  package?: boolean;
  typeCheck?: boolean;
  relative?: boolean;
  shortNames?: boolean;
  jointModules?: boolean;
}

export interface Options
  extends InputOptions,
    WrappingOptions,
    CompilerOptions,
    OutputOptions,
    DocumentOptions,
    ReportingOptions,
    UnneededOptions {}
