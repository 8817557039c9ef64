import type { Diagnostic, Location } from './diagnostics.js';
import type { Root } from './tree/nodes.js';

/** The Fortran compiler, for what only it can tell. Each method runs it without a shell. */
export interface CompilerQueries {
  /** Runs the preprocessor as a compilation of `file` would. `text` and the result hold one byte to a character. */
  preprocess(text: string, file: string, form: 'fixed' | 'free'): Promise<string>;
  /** Builds and runs a free-form program under the user's flags. Gives what it printed, or nothing if it fails. */
  probe(program: string): Promise<string | undefined>;
  /** Expands a fypp template, with `# LINE "FILE"` markers. */
  fypp(text: string, file: string): Promise<string>;
  /** Where the compiler itself looks for `include` files, such as `mpif.h`. */
  systemIncludeDirs(): Promise<string[]>;
}

export interface AnalyseOptions {
  /** Fortran, signature, C and template files, as the user named them; folders are already expanded. */
  files: string[];
  includeDirs: string[];
  /** Whether `-D` or `-U` was given. */
  hasMacros: boolean;
  /** All flags that a file of each form is compiled with: they decide forms, line lengths and default kinds. */
  flags: { fixed: string[]; free: string[] };
  only: string[];
  skip: string[];
  skipTypes: string[];
  threadsafe: string[] | boolean;
  callback: string[];
  inferIntent: boolean;
  defaultToInout: boolean;
  trustSignature: boolean;
  compiler: CompilerQueries;
}

/** A Fortran or C file, ready for the compiler. */
export interface CompilationUnit {
  /** As the user named it. */
  file: string;
  language: 'fixed' | 'free' | 'c';
  /**
   * Decoded, expanded and without main programs. Fortran is also preprocessed, has the user's includes in place, and
   * has `# LINE "FILE"` markers, so that the compiler's messages name the user's own lines.
   */
  content: Buffer;
  /** Modules, and submodules as `ancestor@name`. */
  provides: string[];
  /** Likewise, without the intrinsic modules. */
  uses: { name: string; location: Location }[];
  /** External procedures that it defines, in lower case. */
  defines: string[];
  /** The first reference to each procedure that it calls, by lower-case name or binding label. */
  references: Map<string, Location>;
  hasCoarrays: boolean;
  /** It has a `print` or a `write`. */
  prints: boolean;
  /** A pure, threadsafe or callback-taking procedure has `largeLocals`, which overlapping calls must not share. */
  needsRecursion: boolean;
}

export interface Analysis {
  tree: Root;
  units: CompilationUnit[];
  /** Every file that was read, includes too. */
  inputs: string[];
  diagnostics: Diagnostic[];
}

/** Reads the files and runs every built-in transform. Rejects with `FbindError` when there is an error. */
export declare function analyse(options: AnalyseOptions): Promise<Analysis>;
