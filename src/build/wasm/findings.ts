// Tells the user, at their own procedures, what retargeting found that WebAssembly cannot do.
import type { Diagnostic, Location } from '../../diagnostics.js';
import { walk } from '../../tree/visitor.js';
import type { Workspace } from '../compile/workspace.js';
import { CompileFailure } from '../failures/errors.js';
import { calledName, fortranName } from '../failures/explain.js';
import type { Step } from '../recipe.js';
import { wrappedSymbols } from '../remedies/missing-code.js';
import { callersOf, type ObjectFile } from '../remedies/symbols.js';
import { sectionOf } from './call-graph.js';
import type { Finding } from './retarget/program.js';

export interface Found extends Finding {
  step: Step;
}

/** An internal procedure is reported at its host. */
function nameOf(symbol: string): string {
  return /^_Q(?:M[^A-Z]+(?:S[^A-Z]+)*)?[FP]([^A-Z]+)/.exec(symbol)?.[1] ?? fortranName(symbol);
}

function locationOf({ symbol, step }: Found, { tree, origins }: Workspace): Location | undefined {
  const file = origins.get(step)?.file;
  const named = [...walk(tree)].flatMap((node) =>
    node.node === 'Procedure' && calledName(node) === nameOf(symbol) ? node.location : [],
  );
  return named.find((location) => location.file === file) ?? (file ? { file, line: 1, column: 1 } : undefined);
}

/** Marks the procedures that reach one which only throws as not to be wrapped. Returns whether any is new. */
export function leaveOutUnable(found: Found[], objects: ObjectFile[], workspace: Workspace): boolean {
  const fatal = found.filter(({ isFatal, step }) => isFatal && workspace.origins.has(step));
  // Each stands in the graph as a routine that its procedure calls.
  const reasons = new Map(fatal.map((finding, index) => [`(${index})`, finding]));
  for (const [key, { step, symbol }] of reasons) {
    objects
      .find((object) => object.step === step)
      ?.references.get(sectionOf(symbol))
      ?.add(key);
  }
  const needs = callersOf([...reasons.keys()], objects);
  const lost = wrappedSymbols(workspace.tree, objects).filter(({ symbol }) => needs.has(symbol));
  for (const { procedure, symbol } of lost) {
    const all = [...(needs.get(symbol) ?? [])].flatMap((key) => reasons.get(key) ?? []);
    const own = all.find((finding) => finding.symbol === symbol);
    const { problem, advice, symbol: culprit } = (own ?? all[0]) as Found;
    const who = nameOf(culprit) === nameOf(symbol) ? 'it' : `it needs '${nameOf(culprit)}', and that`;
    procedure.problem = `${who} ${problem}; ${advice}`;
  }
  return lost.length > 0;
}

/** A shim that only throws counts as one that the compiler rejects, so that its entity is reported and left out. */
export function rejectUnableShims(found: Found[], { origins, files }: Workspace): void {
  const errors = found
    .filter(({ isFatal, step }) => isFatal && !origins.has(step) && !step.runtime)
    .map(({ step, symbol, problem, advice }): Diagnostic => {
      const lines = String(files.find(({ path }) => path === step.source)?.content).split('\n');
      const heading = new RegExp(`(subroutine|function) ${nameOf(symbol)}\\b|name=.${nameOf(symbol)}\\b`, 'i');
      const location = { file: `./${step.source}`, line: lines.findIndex((line) => heading.test(line)) + 1, column: 1 };
      return { severity: 'error', message: `it ${problem}; ${advice}`, location };
    });
  if (errors.length > 0) throw new CompileFailure(new Map(), errors);
}

export function findingWarnings(found: Found[], workspace: Workspace): Diagnostic[] {
  const isLeftOut = new Set(
    [...walk(workspace.tree)].flatMap((node) => (node.node === 'Procedure' && node.problem ? calledName(node) : [])),
  );
  const warnings = found
    .filter(({ step, isFatal, symbol }) => !isFatal || (workspace.origins.has(step) && !isLeftOut.has(nameOf(symbol))))
    .map((finding): Diagnostic => {
      const { symbol, problem, advice, isFatal } = finding;
      const message = `'${nameOf(symbol)}' ${problem}${isFatal ? ': a call that gets there throws' : ''}`;
      return { severity: 'warning', message, location: locationOf(finding, workspace), hint: advice };
    });
  return [...new Map(warnings.map((each) => [JSON.stringify(each), each])).values()];
}
