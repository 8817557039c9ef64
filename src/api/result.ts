import type { Diagnostic } from '../diagnostics.js';

export interface BuildResult {
  name: string;
  /** The package's folder, as an absolute path. */
  outDir: string;
  /** A URL for `import()`: of its index.js, or of a copy if this process was given that for an earlier build. */
  entry: string;
  /** Changes whenever the addon does. */
  fingerprint: string;
  /** Whether it has its addon, or only sources. */
  compiled: boolean;
  /** Nothing had changed since the last build, whose result this is. */
  upToDate: boolean;
  wrapped: { procedures: number; types: number; variables: number };
  /** The main programs that it holds. */
  programs: string[];
  /** A few of the names that it exports. */
  sampleExports: string[];
  /** Every file that was read, as absolute paths. */
  inputs: string[];
  /** Warnings and notes. */
  diagnostics: Diagnostic[];
}

export interface SignatureResult {
  text: string;
  inputs: string[];
  diagnostics: Diagnostic[];
}
