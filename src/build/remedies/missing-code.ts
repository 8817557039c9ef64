// A symbol that nothing defines costs only the procedures that reach it.
import { type Diagnostic, FbindError } from '../../diagnostics.js';
import type { Procedure, Root } from '../../tree/nodes.js';
import type { SourceChoice } from '../choice/choice.js';
import { hasSignatureFile } from '../choice/reach.js';
import type { Workspace } from '../compile/workspace.js';
import { calledName, fortranName, missingSymbols, quotedList } from '../failures/explain.js';
import { withNearbySources } from './nearby.js';
import { canStub } from './stubs.js';
import { AT_LOAD, callersOf, type ObjectFile } from './symbols.js';

/** The procedures that JavaScript can call, each with the module that declares it. */
function wrappedProcedures(tree: Root): Map<Procedure, string | undefined> {
  const homes = new Map(
    tree.modules.flatMap(({ name, procedures }) => procedures.map((each) => [each, name] as const)),
  );
  const entities = tree.modules.flatMap(({ skipped, exports }) => (skipped ? [] : exports.map(({ entity }) => entity)));
  const procedures = [...tree.procedures, ...entities].flatMap((entity): Procedure[] => {
    if (entity.skipped) return [];
    if (entity.node === 'Interface') return entity.specifics;
    if (entity.node !== 'DerivedType') return entity.node === 'Procedure' ? [entity] : [];
    return entity.bindings.flatMap(
      ({ access, deferred, procedure }) => (access === 'public' && !deferred && procedure) || [],
    );
  });
  return new Map(procedures.filter(({ problem }) => !problem).map((each) => [each, homes.get(each)]));
}

/** As gfortran or flang spells it: the first of the spellings that the objects have. */
function symbolOf(procedure: Procedure, module: string | undefined, known: Set<string>): string | undefined {
  const name = calledName(procedure);
  const inModule = module ? [`__${module}_MOD_${name}`, `_QM${module}P${name}`] : [];
  // A module may also hold the interface of an external procedure.
  const spellings = procedure.bindName ? [name] : [...inModule, `${name}_`, `${name}__`, name];
  return spellings.find((symbol) => known.has(symbol));
}

function symbolsIn(objects: ObjectFile[]): Set<string> {
  return new Set(objects.flatMap(({ exports, imports }) => [...exports.keys(), ...imports]));
}

export function wrappedSymbols(tree: Root, objects: ObjectFile[]): { procedure: Procedure; symbol: string }[] {
  const known = symbolsIn(objects);
  return Array.from(wrappedProcedures(tree), ([procedure, module]) => ({
    procedure,
    symbol: symbolOf(procedure, module, known) ?? '',
  }));
}

/**
 * Gives the missing symbols stubs, and marks the procedures that need them as not to be wrapped. Fails instead if such
 * a procedure was asked for by name, if a main program needs them, or if they are half of the library: then the command lacks something.
 */
export function doWithout(missing: string[], objects: ObjectFile[], workspace: Workspace, choice: SourceChoice): void {
  const { settings, standings } = choice;
  const known = symbolsIn(objects);
  const wrapped = wrappedSymbols(workspace.tree, objects);
  // A stub can stand in for a routine, but not for data.
  const called = new Set([...workspace.origins.values()].flatMap(({ references }) => [...references.keys()]));
  const isRoutine = (symbol: string): boolean => called.has(fortranName(symbol)) || called.has(symbol);
  const tolerated = settings.allowMissing ? missing.filter(isRoutine) : [];
  const needs = callersOf(
    missing.filter((symbol) => !tolerated.includes(symbol)),
    objects,
  );
  const lost = wrapped.filter(({ symbol }) => needs.has(symbol));

  const only = settings.only?.map((name) => name.toLowerCase()) ?? [];
  const hasCode = ({ procedure }: (typeof lost)[number]): boolean => procedure.effects !== undefined;
  const isAskedFor = (each: (typeof lost)[number]): boolean =>
    hasSignatureFile(settings) || only.includes(each.procedure.name) || (only.length > 0 && hasCode(each));
  const sources = new Set(choice.files);
  const isInLibrary = (each: (typeof lost)[number]): boolean => {
    const { file } = each.procedure.location;
    return hasCode(each) && (!sources.has(file) || standings.isLibrary(file));
  };
  const [lostOfLibrary = 0, allOfLibrary = 0] = [lost, wrapped].map((list) => list.filter(isInLibrary).length);
  const isTooMuch =
    (lost.length > 0 && lost.length === wrapped.length) || (lostOfLibrary > 0 && lostOfLibrary * 2 >= allOfLibrary);
  const refused =
    settings.allowMissing && lost.length < wrapped.length ? [] : isTooMuch ? lost : lost.filter(isAskedFor);

  const procedures = new Set(wrapped.map(({ symbol }) => symbol));
  const importedBy = (symbol: string): ObjectFile[] => objects.filter(({ imports }) => imports.has(symbol));
  const isIndispensable = (symbol: string): boolean =>
    !canStub(symbol) ||
    choice.stubs.has(symbol) ||
    importedBy(symbol).length === 0 ||
    (!procedures.has(symbol) && !isRoutine(symbol) && importedBy(symbol).some(({ file }) => file === undefined));
  const programs = workspace.tree.programs?.flatMap(
    ({ built }) => (built && symbolOf(built.subroutine, undefined, known)) ?? [],
  );
  const fatal = new Set([
    ...missing.filter(isIndispensable),
    ...[AT_LOAD, ...(programs ?? []), ...refused.map(({ symbol }) => symbol)].flatMap((symbol) => [
      ...(needs.get(symbol) ?? []),
    ]),
  ]);
  const explained = (symbols: string[]): Diagnostic[] => withNearbySources(missingSymbols(symbols, workspace), choice);
  if (fatal.size > 0) throw new FbindError(explained([...fatal]));

  for (const symbol of missing) choice.stubs.add(symbol);
  for (const { procedure, symbol } of lost) {
    procedure.problem = missing.includes(symbol)
      ? 'it has an interface, but no source or library defines it'
      : `it needs ${quotedList(needs.get(symbol) ?? [])}, which nothing defines`;
  }
  const felt = new Set(lost.flatMap(({ symbol }) => (missing.includes(symbol) ? [] : [...(needs.get(symbol) ?? [])])));
  const idle = missing.filter((symbol) => !felt.has(symbol) && !procedures.has(symbol));
  choice.linkNotes.push(
    ...explained([...felt].filter((symbol) => !choice.disputed.has(fortranName(symbol)))).map(
      ({ next, ...error }): Diagnostic => ({ ...error, severity: 'warning' }),
    ),
  );
  if (idle.length === 0) return;
  choice.linkNotes.push({
    severity: 'note',
    message: `nothing defines ${quotedList(idle)}: a call that gets there throws`,
  });
}
