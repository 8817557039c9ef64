/** Lets a wrapped procedure that is passed as a callback be called with no JavaScript between. */
import { newArgument, newProcedure } from '../../tree/new-nodes.js';
import type { Procedure } from '../../tree/nodes.js';
import { printType } from '../../tree/print.js';
import { describeCall } from '../calls/call.js';
import { hasBounds, rankOf } from '../calls/parameters.js';
import { isCalledFromC } from '../calls/signature-code.js';
import type { Context } from '../context.js';
import type { Callable } from '../data/package.js';
import { fortranCallee, ownProcedures } from './procedures.js';

/** What has to agree for one procedure to be called as another. Intents are compared apart. */
function fingerprint({ arguments: all, result, bindName }: Procedure, context: Context): string {
  const variables = [...all, ...(result ? [result] : [])];
  const parts = variables.map((variable) => {
    const { type, dimensions, attributes, rules } = variable;
    const kind =
      type.base === 'derived'
        ? `${context.classes.get(type.definition)?.kind}${type.polymorphic}`
        : 'kind' in type && type.kind;
    const passing = (['allocatable', 'pointer', 'value', 'optional', 'contiguous'] as const).filter((each) =>
      attributes.has(each),
    );
    const length = type.base === 'character' && (variable === result || type.length === 'deferred') && printType(type);
    return [
      type.base,
      kind,
      hasBounds(variable) ? 'array' : rankOf(variable),
      passing,
      rules.c && dimensions.length === 0,
      length,
    ].join();
  });
  const hasText = variables.some(({ type }) => type.base === 'character');
  return `${parts.join(';')}:${result !== undefined}:${hasText && bindName !== undefined}`;
}

/** The function that gives a procedure's address, as a frame holds it. */
function addressOf(context: Context, procedure: Procedure): Callable {
  return context.once(procedure, addressOf, () => {
    const { name, location } = procedure;
    const giving = {
      ...newProcedure(name, location),
      result: newArgument('address', location, { base: 'real', kind: 8 }),
    };
    const callee = { kind: 'address', of: fortranCallee(context, procedure, context.paths.get(procedure)) } as const;
    const label = `${name}_address`;
    return context.add(
      describeCall(context, { name: label, label, procedure: giving, callee, turn: 'any-time', isInternal: true }),
    );
  });
}

export function addDirectCallbacks(context: Context): void {
  const { callbacks } = context.model;
  if (callbacks.length === 0) return;
  // Fortran cannot pass an elemental procedure, nor call one that a signature wraps in C: JavaScript stands between.
  const candidates = [...ownProcedures(context)].filter(
    ([procedure]) => !procedure.prefixes.has('elemental') && !isCalledFromC(context, procedure),
  );
  const prints = candidates.map(([procedure]) => fingerprint(procedure, context));
  for (const { declared, fitting } of callbacks) {
    const wanted = fingerprint(declared, context);
    const writesInput = (procedure: Procedure): boolean =>
      procedure.arguments.some(
        ({ intent }, i) => declared.arguments[i]?.intent === 'in' && (intent === 'out' || intent === 'inout'),
      );
    for (const [i, [procedure, callable]] of candidates.entries())
      if (prints[i] === wanted && !writesInput(procedure))
        fitting.push({ procedure: callable, address: addressOf(context, procedure) });
  }
  context.model.ownProcedures = candidates.map(([, callable]) => callable);
}
