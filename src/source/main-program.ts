// Respells a main program as a subroutine, so that it can be linked and called like any other code.
import type { StagedText } from './staged-text.js';
import type { SourceStatement } from './statement.js';

/** The statements of a main program that a subroutine has otherwise. */
export interface MainProgram {
  heading?: SourceStatement;
  /** The last of those that must come before a `save`, such as `use` and `implicit`. */
  preamble?: SourceStatement;
  saves: SourceStatement[];
  /** Its variables that pointers are initialised to. gfortran wants those saved by name. */
  targets: string[];
  end: SourceStatement;
}

const BEFORE_SAVE = /^(use|implicit|parameter|format|data)/i;

/** `following` are the statements after the heading. */
export function endOfPreamble(
  following: SourceStatement[],
  isExecutable: (statement: SourceStatement) => boolean,
): SourceStatement | undefined {
  const code = following.filter(({ directive }) => !directive);
  const isFormat = ({ text, label }: SourceStatement): boolean => label !== undefined && /^format\(/i.test(text);
  return code[code.findIndex((each) => !isFormat(each) && (isExecutable(each) || !BEFORE_SAVE.test(each.text))) - 1];
}

/** The names that follow a `=>` in a declaration, in lower case. */
export function initialTargets(statements: SourceStatement[]): Set<string> {
  const declarations = statements.map(({ text }) => text.toLowerCase()).filter((text) => /pointer.*::/.test(text));
  return new Set(declarations.flatMap((text) => text.match(/(?<==>)[\w$]+/g) ?? []));
}

/**
 * To be called for each statement of the program in turn. All its variables are saved: its arrays are not on the stack,
 * and nothing is finalised at its end. One `save` says so, and takes the place of its own.
 */
export function stageAsSubroutine(
  text: StagedText,
  [previous, statement]: [SourceStatement | undefined, SourceStatement],
  { heading, preamble, saves, targets, end }: MainProgram,
  name: string,
): void {
  if (statement === heading) text.leaveOut(heading);
  if (!previous) text.insert(`subroutine ${name}`, statement);
  if (previous === (preamble ?? heading)) {
    if (preamble) text.takeThrough(preamble);
    for (const target of targets) text.insert(`save ${target}`, statement);
    text.insert('save', statement);
  }
  if (statement === end || saves.includes(statement)) text.leaveOut(statement);
  if (statement === end) text.insert('end subroutine', end, end.label);
}
