import { fail } from '../diagnostics.js';
import type { Statement } from '../source/statement.js';
import { newArgument, newProcedure } from '../tree/new-nodes.js';
import type { Procedure, Variable } from '../tree/nodes.js';
import { headingDoc, splitProcedureDoc } from './doc.js';
import type { Header } from './header.js';
import type { Scope } from './scope.js';

/** Makes the procedure that a heading or an `entry` starts, and declares its arguments and result in `scope`. */
export function declareProcedure(header: Header, statement: Statement, scope: Scope): Procedure {
  const { location } = statement;
  const procedure = newProcedure(header.name, location);
  const { doc, parameters, result } = splitProcedureDoc(headingDoc(statement));
  procedure.doc = doc;
  procedure.uses = scope.uses;
  for (const prefix of scope.procedure?.prefixes ?? header.prefixes) {
    if (prefix === 'pure' || prefix === 'elemental' || prefix === 'recursive') procedure.prefixes.add(prefix);
  }
  const implied = header.prefixes.includes('elemental') || header.prefixes.includes('simple');
  if (implied && !header.prefixes.includes('impure')) procedure.prefixes.add('pure');
  if (header.bind !== undefined) scope.binds.set(procedure, header.bind);

  const seen = new Set<Variable>();
  procedure.arguments = header.dummies.map((dummy, index): Variable => {
    if (dummy === '*') return newArgument(`*${index + 1}`, location, { base: 'label' });
    const declaration = scope.declare(dummy, location);
    const { variable } = declaration;
    if (seen.has(variable)) fail(`'${dummy}' is among the arguments of '${header.name}' twice`, { location });
    seen.add(variable);
    variable.node = 'Argument';
    variable.doc ||= parameters.get(variable.name)?.doc ?? '';
    declaration.documentedIntent ??= parameters.get(variable.name)?.intent;
    return variable;
  });
  if (header.word === 'function' || scope.procedure?.result) {
    const declaration = scope.declare(header.result ?? header.name, location);
    declaration.type ??= header.type;
    declaration.variable.doc ||= result;
    procedure.result = declaration.variable;
  }
  return procedure;
}
