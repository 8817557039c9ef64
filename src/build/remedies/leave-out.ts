// Leaves out the files that fail, where the package can do without them.
import { type Diagnostic, FbindError } from '../../diagnostics.js';
import { readText } from '../../options/config.js';
import { wordsOf } from '../../options/outline.js';
import { C_FILE, FIXED_FORM_FILE, FORTRAN_FILE } from '../../options/sources.js';
import type { SourceChoice } from '../choice/choice.js';
import { filesAskedFor, reachedFiles } from '../choice/reach.js';
import { withNearbySources } from './nearby.js';

/** In arguments. To leave out more files than that is no way forward. */
const LONGEST_ADVICE = 24;

/** The file and all that use its modules, however indirectly. */
function withUsers(file: string, { files, standings }: SourceChoice): string[] {
  const lost = new Set([file]);
  for (const each of lost) {
    const { modules } = standings.outline(each);
    for (const other of modules.length > 0 ? files.filter((name) => FORTRAN_FILE.test(name)) : []) {
      const { uses, ancestors } = standings.outline(other);
      if ([...uses, ...ancestors].some((name) => modules.includes(name))) lost.add(other);
    }
  }
  return [...lost];
}

/** Tells the files that nobody would miss: programs, tests, another language's glue, and what is not reached. */
export function dispensableTest(choice: SourceChoice): (file: string) => boolean {
  const { standings } = choice;
  const asked = new Set(filesAskedFor(choice));
  const reached = reachedFiles(choice);
  const library = choice.files.filter((file) => FORTRAN_FILE.test(file) && standings.isLibrary(file));
  const isCalled = (name: string): boolean =>
    library.some((file) => wordsOf(readText(file), FIXED_FORM_FILE.test(file)).has(name));
  return (file) => {
    if (C_FILE.test(file)) return standings.wasFound(file) && !standings.outline(file).procedures.some(isCalled);
    if (!FORTRAN_FILE.test(file) || asked.has(file)) return false;
    if (!reached.has(file)) return true;
    if (!library.some((other) => other !== file)) return false;
    const { modules, ancestors, procedures } = standings.outline(file);
    if (!standings.wasFound(file)) return !standings.isLibrary(file) && modules.length === 0;
    const isFragment =
      modules.length + ancestors.length + procedures.length === 0 && !/block *data/i.test(readText(file));
    return !standings.isLibrary(file) || isFragment;
  };
}

function leaveOut(
  file: string,
  { message, location, hint }: Diagnostic,
  isMissed: (file: string) => boolean,
  choice: SourceChoice,
): void {
  for (const each of withUsers(file, choice)) {
    const reason = each === file ? message : `it needs ${file}`;
    choice.leaveOut(each, {
      severity: 'warning',
      message: `${each} is left out: ${reason}`,
      ...(each === file && { location, hint }),
      ...(isMissed(each) && { code: 'not-wrapped' }),
    });
  }
}

/**
 * A dispensable file goes whatever is wrong with it. A part of the library goes only if nobody named it, it fails for
 * want of a module or a header, and more than half of the library is left. Throws the errors of the files that stay.
 */
export function leaveOutFailing(failing: Map<string, Diagnostic[]>, others: Diagnostic[], choice: SourceChoice): void {
  const { standings } = choice;
  const isDispensable = dispensableTest(choice);
  const asked = new Set(filesAskedFor(choice));
  const isCounted = (file: string): boolean => FORTRAN_FILE.test(file) && standings.isLibrary(file);
  const cases = [...failing].map(([file, errors]) => {
    const lost = withUsers(file, choice).filter((each) => !isDispensable(each));
    const isOptional =
      errors.some(({ missing }) => missing) && lost.every((each) => standings.wasFound(each) && !asked.has(each));
    return { file, errors, lost, isOptional };
  });
  const lost = new Set([...choice.leftOut, ...cases.flatMap((each) => each.lost)].filter(isCounted));
  const isMinor = lost.size * 2 < [...choice.leftOut, ...choice.files].filter(isCounted).length;
  const fatal = cases.filter((each) => each.lost.length > 0 && !(each.isOptional && isMinor));

  if (fatal.length === 0 && others.every(({ severity }) => severity !== 'error')) {
    const missed = new Set(cases.flatMap((each) => each.lost).filter(isCounted));
    const reasons = withNearbySources(
      cases.map(({ errors }) => errors.find(({ missing }) => missing) ?? (errors[0] as Diagnostic)),
      choice,
    );
    for (const [i, { file }] of cases.entries())
      leaveOut(file, reasons[i] as Diagnostic, (each) => missed.has(each), choice);
    return;
  }
  const without = [...new Set(fatal.flatMap(({ file }) => withUsers(file, choice)))];
  const leavesSome = choice.files.some((file) => FORTRAN_FILE.test(file) && !without.includes(file));
  const canExclude =
    leavesSome && without.every((file) => !asked.has(file) && (FORTRAN_FILE.test(file) || C_FILE.test(file)));
  const errors = withNearbySources(
    fatal.flatMap((each) => each.errors),
    choice,
  );
  // What supplies a missing part may cure the other errors too.
  const add = canExclude && !errors.some((error) => error.next) ? choice.exclusions(without) : [];
  const next = add.length > 0 && add.length <= LONGEST_ADVICE ? { add } : undefined;
  throw new FbindError([...others, ...errors.map((error) => (next ? { ...error, next } : error))]);
}
