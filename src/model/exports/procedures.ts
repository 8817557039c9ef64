/** Procedures and the forms of generics that are not bound to a type. */
import type { Interface, Procedure } from '../../tree/nodes.js';
import { declarable } from '../calls/interfaces.js';
import { calleeInC, isCalledFromC } from '../calls/signature-code.js';
import type { Context } from '../context.js';
import type { Callee, Path } from '../data/call.js';
import type { Callable, Specific } from '../data/package.js';
import { operatorIn, scriptName } from '../names.js';
import { refuse } from '../refusal.js';
import { describeCallable } from './elementals.js';

/** The procedures that are exported under a name of their own. */
export function ownProcedures(context: Context): Map<Procedure, Callable> {
  return context.once(ownProcedures, 'all', () => new Map());
}

/** The operator that a generic's name stands for, if any. */
export function operatorOf(name: string): string | undefined {
  const operator = operatorIn(name);
  return !operator && name.includes('(') ? refuse('Fortran alone calls it, for input and output') : operator;
}

/** How Fortran reaches a procedure: through a module, or else by its own name. */
export function fortranCallee(context: Context, procedure: Procedure, path: Path | undefined): Callee {
  const { fortranName } = procedure.rules;
  if (!path)
    return {
      kind: 'external',
      name: fortranName ?? procedure.declaredName,
      declared: declarable(context, procedure, false),
    };
  const operator = operatorOf(path.name);
  return operator
    ? { kind: 'operator', operator, path }
    : { kind: 'module', path: { ...path, name: fortranName || path.name } };
}

export function calleeOf(context: Context, procedure: Procedure, path: Path | undefined): Callee {
  return isCalledFromC(context, procedure) ? calleeInC(context, procedure) : fortranCallee(context, procedure, path);
}

/** The first argument of a defined assignment is changed in place, whatever its intent. */
export function asAssignment(procedure: Procedure): Procedure {
  const [first, ...rest] = procedure.arguments;
  const isMade = first?.intent === 'out' && first.type.base === 'derived';
  return isMade ? { ...procedure, arguments: [{ ...first, intent: 'inout' }, ...rest] } : procedure;
}

function describeProcedure(
  context: Context,
  procedure: Procedure,
  path: Path | undefined,
  label: string,
  name: string,
): Callable {
  if (procedure.undefined && procedure.bindName === undefined && !context.options.linksLibraries)
    refuse('it has an interface, but no source defines it and no library is linked');
  if (procedure.problem) refuse(procedure.problem);
  const callee = calleeOf(context, procedure, path);
  const isThroughGeneric = path !== context.paths.get(procedure);
  const called = path?.name === 'assignment(=)' ? asAssignment(procedure) : procedure;
  return context.add(describeCallable(context, { name, label, callee, procedure: called, isThroughGeneric }));
}

/** A public procedure of a module, or an external one. Nothing where it cannot be wrapped, which is reported. */
export function procedureCallable(context: Context, procedure: Procedure): Callable | undefined {
  return context.once(procedure, procedureCallable, () => {
    const name = scriptName(procedure, context.options.naming);
    const describe = (): Callable => describeProcedure(context, procedure, context.paths.get(procedure), name, name);
    const callable = context.attempt(procedure.name, procedure.location, describe);
    if (callable) ownProcedures(context).set(procedure, callable);
    return callable;
  });
}

/** The forms of a generic. A private specific is called through the generic's name, which Fortran resolves to it. */
export function specificsOf(
  context: Context,
  procedures: Procedure[],
  generic: Interface,
  path: Path,
  label: string,
): Specific[] {
  return procedures.flatMap((procedure) => {
    const isDirect = context.paths.has(procedure) && !procedure.skipped && path.name !== 'assignment(=)';
    const describe = (): Callable => describeProcedure(context, procedure, path, label, procedure.name);
    const callable = isDirect
      ? procedureCallable(context, procedure)
      : context.once(procedure, `through ${label}`, () =>
          context.attempt(`${generic.name}'s form ${procedure.name}`, procedure.location, describe),
        );
    return callable?.specifics ?? [];
  });
}
