// What is tried when a build fails. Each remedy changes the choice of sources, so that trying again gets further.
import { basename, resolve } from 'node:path';
import type { CompilationUnit } from '../../analyse.js';
import type { Diagnostic, FbindError } from '../../diagnostics.js';
import { SIGNATURE_FILE } from '../../options/sources.js';
import type { NativeFile } from '../../print/files.js';
import type { SourceChoice } from '../choice/choice.js';
import { CompileFailure, LinkFailure } from '../failures/errors.js';
import { fortranName } from '../failures/explain.js';
import { knownLibrary } from '../failures/known-libraries.js';
import { rejectedSubjects } from '../failures/rejections.js';
import { defineUnderscores, leaveOutGlue, takeStandby } from './c-files.js';
import { findInclude, missedInclude } from './includes.js';
import { leaveOutFailing } from './leave-out.js';
import { leaveOutRivals, letCallbacksWin } from './linked-twice.js';
import { tryLongLines } from './long-lines.js';
import { machineConstantFiles, supplyMachineConstants } from './machine-constants.js';
import { doWithout } from './missing-code.js';
import { stubFiles } from './stubs.js';
import { readObjects } from './symbols.js';

/** The stage from which to try again. */
export type Retry = 'read' | 'plan';

/** The errors by the source that they are in, or by those that include the file that they are in. */
function errorsBySource(failure: FbindError, { files, standings }: SourceChoice): Map<string, Diagnostic[]> {
  if (failure instanceof CompileFailure) return failure.bySource;
  const sources = new Map(files.filter((file) => !SIGNATURE_FILE.test(file)).map((file) => [resolve(file), file]));
  const includers = (included: string): string[] =>
    [...sources.values()].filter((file) =>
      standings.outline(file).includes.some((name) => basename(name) === basename(included)),
    );
  const errors = new Map<string, Diagnostic[]>();
  for (const error of failure.diagnostics) {
    // An error that comes with its next command has been thought about.
    if (error.severity !== 'error' || !error.location || (error.next && !error.missing)) continue;
    const source = sources.get(resolve(error.location.file));
    for (const file of source ? [source] : includers(error.location.file))
      errors.set(file, [...(errors.get(file) ?? []), error]);
  }
  return errors;
}

/** For sources that cannot be read or compiled. Returns if they are to be read again, and else throws. */
export function remedySources(failure: FbindError, choice: SourceChoice): void {
  const bySource = errorsBySource(failure, choice);
  if (bySource.size === 0) throw failure;
  const blamed = new Set([...bySource.values()].flat().map((error) => JSON.stringify(error)));
  const others = failure.diagnostics.filter((each) => !blamed.has(JSON.stringify(each)));

  const failing = new Map<string, Diagnostic[]>();
  for (const [file, errors] of bySource) {
    const marked: Diagnostic[] = [];
    for (const error of errors) {
      const missing = missedInclude(error, file, choice);
      if (missing && findInclude(missing, file, choice)) return;
      const library = missing && knownLibrary(missing, choice.settings);
      marked.push({ ...error, ...(missing && { missing }), ...(library && { next: { add: library.add } }) });
    }
    failing.set(file, marked);
  }
  const tried = new Set(choice.widened.keys());
  const changed = [...failing]
    .filter(([, errors]) => !errors.some(({ missing }) => missing))
    // A file that another has just widened has yet to be tried so.
    .filter(([file, errors]) => (tried.has(file) || !choice.widened.has(file)) && tryLongLines(file, errors, choice));
  if (changed.length === 0) leaveOutFailing(failing, others, choice);
}

/** For symbols that are missing or repeated. */
async function remedyLink(failure: LinkFailure, units: CompilationUnit[], choice: SourceChoice): Promise<Retry> {
  const {
    workspace,
    symbols: { missing, repeated },
  } = failure;
  if (repeated.length > 0 && letCallbacksWin(repeated, workspace, choice)) return 'plan';
  const compiled = new Set([...workspace.origins.values()].map(({ file }) => file));
  const names = new Set(missing.map(fortranName));
  const isPassedOver = ({ file, defines }: CompilationUnit): boolean =>
    !compiled.has(file) && defines.some((name) => names.has(name));
  if (!choice.compilesAll && !choice.settings.prebuilt && units.some(isPassedOver)) {
    choice.compilesAll = true;
    return 'plan';
  }
  if (takeStandby(missing, choice)) return 'read';

  if (supplyMachineConstants(missing, choice)) return 'plan';

  const objects = failure.objects ?? (await readObjects(workspace));
  if (!objects) throw failure;
  if (repeated.length > 0) leaveOutRivals(repeated, objects, workspace, choice);
  else if (defineUnderscores(missing, objects, choice)) return 'read';
  if (repeated.length > 0 || leaveOutGlue(missing, objects, choice)) return 'read';
  doWithout(missing, objects, workspace, choice);
  return 'plan';
}

/** For whatever compiling and linking threw, which is thrown again where there is nothing more to try. */
export async function remedyBuild(
  failure: unknown,
  units: CompilationUnit[],
  native: NativeFile[],
  choice: SourceChoice,
): Promise<Retry> {
  const { rejected } = choice;
  const known = rejected.size;
  for (const [subject, message] of rejectedSubjects(failure, native)) rejected.set(subject, message);
  if (rejected.size > known) return 'plan';
  if (failure instanceof LinkFailure) return remedyLink(failure, units, choice);
  if (!(failure instanceof CompileFailure)) throw failure;
  remedySources(failure, choice);
  return 'read';
}

/** The code that the remedies add to the shims. */
export function remedyFiles({ stubs, supplied }: SourceChoice): NativeFile[] {
  return [...stubFiles(stubs), ...machineConstantFiles(supplied)];
}
