// Failures that carry what a remedy needs to know.
import { type Diagnostic, FbindError } from '../../diagnostics.js';
import type { Workspace } from '../compile/workspace.js';
import type { ObjectFile } from '../remedies/symbols.js';

export class CompileFailure extends FbindError {
  /** By the user's file that was being compiled, which need not be the one that an error points into. */
  readonly bySource: Map<string, Diagnostic[]>;

  constructor(bySource: Map<string, Diagnostic[]>, others: Diagnostic[] = []) {
    super([...[...bySource.values()].flat(), ...others]);
    this.bySource = bySource;
  }
}

export class LinkFailure extends FbindError {
  constructor(
    diagnostics: Diagnostic[],
    readonly workspace: Workspace,
    readonly symbols: { missing: string[]; repeated: string[] },
    /** What the objects define and refer to, where the back end knows it. */
    readonly objects?: ObjectFile[],
  ) {
    super(diagnostics);
  }
}
