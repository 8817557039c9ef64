export interface GeneratedFile {
  /** Relative to the package, with forward slashes. */
  path: string;
  content: string;
}

/** A file under `native/`. Headers are `other`. */
export interface NativeFile extends GeneratedFile {
  language: 'fortran' | 'c' | 'other';
  /** Fortran modules. */
  provides: string[];
  uses: string[];
  /** Part of the fixed runtime, which is compiled without the user's flags. */
  runtime: boolean;
  /** Holds C from a signature file, whose warnings are the user's. */
  hasUserCode: boolean;
  /** For each line of a file of shims, from the first, the subject in the model that it is for. */
  subjects?: (string | undefined)[];
}
