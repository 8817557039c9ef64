/** A place in a file that the user wrote. Lines and columns count from 1. */
export interface Location {
  file: string;
  line: number;
  column: number;
}

export interface Diagnostic {
  severity: 'error' | 'warning' | 'note';
  message: string;
  location?: Location;
  /** A likely fix. */
  hint?: string;
  /** `not-wrapped` marks a public entity that was left out, which `--strict` makes an error. */
  code?: 'not-wrapped' | 'usage';
  /** The module, include file, macro or routine whose absence this reports. */
  missing?: string;
  /** How to change the command so that this goes away. */
  next?: NextCommand;
}

export interface NextCommand {
  /** Another program's command, to run first. */
  first?: string[];
  /** Arguments to take out, and to put others in the place of. */
  remove?: string[];
  replace?: Record<string, string>;
  /** Flags to add, and sources. */
  add?: string[];
  sources?: string[];
}

/** `file:line:col: severity: message`, as compilers print it. */
export function headline({ location, severity, message }: Diagnostic): string {
  const place = location ? `${location.file}:${location.line}:${location.column}` : 'fbind';
  return `${place}: ${severity}: ${message}`;
}

/** The input or the build failed; `diagnostics` says where and why. */
export class FbindError extends Error {
  override readonly name = 'FbindError';
  readonly diagnostics: Diagnostic[];

  constructor(all: Diagnostic[]) {
    // A file that many include is blamed once.
    const diagnostics = [...new Map(all.map((each) => [JSON.stringify(each), each])).values()];
    super(
      diagnostics
        .filter(({ severity }) => severity === 'error')
        .map(headline)
        .join('\n'),
    );
    this.diagnostics = diagnostics;
  }
}

export function fail(message: string, details: Omit<Diagnostic, 'severity' | 'message'> = {}): never {
  throw new FbindError([{ severity: 'error', message, ...details }]);
}
