/** Prints a tree as a signature file, from which the same package can be built. */
import type { Procedure, Root } from '../../tree/nodes.js';
import { variablesOf } from '../../tree/parts.js';
import { commonParts } from './common.js';
import { Contents } from './contents.js';
import { indented, spaced, withCode } from './lines.js';
import { moduleLines } from './module.js';
import { procedureLines } from './procedure.js';
import type { SignatureFile } from './scope.js';

const HEADER = [
  '! -*- f90 -*-',
  '! Written by fbind, for you to edit. What only fbind reads is marked so that f2py takes it for a comment.',
];

function pythonModule(name: string, userCode: string[], body: string[]): string[] {
  const code = userCode.flatMap((text) => withCode('usercode', text, true));
  const inside = [...code, 'interface', ...indented(body), 'end interface'];
  return [`python module ${name}`, ...indented(inside), `end python module ${name}`];
}

/** The language declares a package's callbacks inside a procedure: here, the first that does not use their names. */
function callbackHosting({ callbacks }: Root): (procedure: Procedure) => Procedure {
  let waiting = callbacks.filter(({ rules }) => rules.hide);
  return (procedure) => {
    if (waiting.length === 0 || procedure.skipped || procedure.access === 'private') return procedure;
    const taken = new Set([procedure, ...variablesOf(procedure)].map(({ name }) => name));
    const extras = [...(procedure.rules.extras ?? []), ...waiting.filter(({ name }) => !taken.has(name))];
    waiting = waiting.filter(({ name }) => taken.has(name));
    return { ...procedure, rules: { ...procedure.rules, extras } };
  };
}

/** With `keepCase`, names are spelt as they were declared. */
export function emitSignature(tree: Root, name: string, keepCase = false): string {
  const file: SignatureFile = {
    contents: new Contents(tree),
    spell: ({ declaredName }) => (keepCase ? declaredName : declaredName.toLowerCase()),
    described: new Map(),
    userModules: new Map(),
  };
  const host = callbackHosting(tree);
  const body = spaced([
    ...tree.commonBlocks.flatMap((block) => (block.skipped ? [] : commonParts(block, file))),
    ...tree.procedures.flatMap((each) => (file.contents.has(each) ? [procedureLines(host(each), file)] : [])),
    ...tree.modules.map((module) => moduleLines(module, file, host)),
  ]);
  const callbacks = [...file.userModules].map(([module, lines]) => pythonModule(module, [], lines));
  return `${spaced([HEADER, ...callbacks, pythonModule(name, tree.userCode, body)]).join('\n')}\n`;
}
