// Symbols that the linker finds twice. Fortran's own have been settled by then, so one is from C or from a library.
import { FbindError } from '../../diagnostics.js';
import type { SourceChoice } from '../choice/choice.js';
import type { Workspace } from '../compile/workspace.js';
import { fortranName, repeatedSymbols } from '../failures/explain.js';
import { firstDefinitionWins } from '../targets/linking.js';
import type { ObjectFile } from './symbols.js';

/** What `--callback` names is defined by the shims, which the linker sees before C and libraries. */
export function letCallbacksWin(repeated: string[], { tree }: Workspace, { settings }: SourceChoice): boolean {
  const isCallback = (symbol: string): boolean => tree.callbacks.some(({ name }) => name === fortranName(symbol));
  const flags = firstDefinitionWins(settings.target.system);
  if (!repeated.every(isCallback) || flags.every((flag) => settings.flags.link.includes(flag))) return false;
  settings.flags.link.push(...flags);
  return true;
}

/** C that came with a folder gives way to Fortran, and to C that counts more. Fails where none does. */
export function leaveOutRivals(
  repeated: string[],
  objects: ObjectFile[],
  workspace: Workspace,
  choice: SourceChoice,
): void {
  const { standings } = choice;
  const before = choice.files.length;
  const undecided = new Set<string>();
  for (const symbol of repeated) {
    const owners = objects.flatMap(({ file, step, exports }) =>
      file !== undefined && exports.has(symbol) && choice.files.includes(file)
        ? { file, isC: step.compiler === 'c' }
        : [],
    );
    const fortran = owners.filter(({ isC }) => !isC);
    const [first, ...equals] = symbol === 'main' ? [] : standings.best(fortran.length > 0 ? fortran : owners);
    for (const { file } of equals) undecided.add(file);
    for (const { file, isC } of owners) {
      if (!isC || !standings.wasFound(file) || file === first?.file || undecided.has(file)) continue;
      const reason = first ? `${first.file} defines '${fortranName(symbol)}' too` : 'it is a program';
      choice.leaveOut(file, { severity: first ? 'warning' : 'note', message: `${file} is left out: ${reason}` });
    }
  }
  if (choice.files.length < before) return;
  const next = undecided.size > 0 && { next: { add: choice.exclusions([...undecided]) } };
  throw new FbindError(repeatedSymbols(repeated, workspace).map((error) => ({ ...error, ...next })));
}
