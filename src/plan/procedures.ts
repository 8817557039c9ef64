/** Procedures and generics that are not bound to a type. */
import type { Interface, Procedure } from '../tree/nodes.js';
import { isCalledFromC } from './c-calls.js';
import { Call } from './call.js';
import { addFunctions, asAssignment, type Callable, planCallable } from './callables.js';
import { callbackPlans } from './callbacks.js';
import { externalCallee, moduleCallee } from './callees.js';
import type { Context, Path } from './context.js';
import { interfaceBlock, rankOf } from './declarations.js';
import { indent, scriptName } from './names.js';
import { refuse } from './refusal.js';
import type { Wrapper } from './wrapper.js';

/** The procedures that are exported under a name of their own. */
export function ownProcedures(context: Context): Map<Procedure, Callable> {
  return context.once(ownProcedures, 'all', () => new Map());
}

function plan(
  context: Context,
  procedure: Procedure,
  path: Path | undefined,
  label: string,
  identifier: string,
): Callable {
  if (procedure.undefined && procedure.bindName === undefined && !context.options.linksLibraries)
    refuse('it has an interface, but no source defines it and no library is linked');
  const renamed = path && procedure.rules.fortranName ? { ...path, name: procedure.rules.fortranName } : path;
  const callee = renamed ? moduleCallee(procedure, renamed) : externalCallee(procedure);
  const callable = planCallable(context, {
    identifier,
    label,
    callee,
    procedure: path?.name === 'assignment(=)' ? asAssignment(procedure) : procedure,
  });
  addFunctions(context, callable);
  return callable;
}

/** A public procedure of a module, or an external one. Nothing where it cannot be wrapped, which is reported. */
export function procedureCallable(context: Context, procedure: Procedure): Callable | undefined {
  return context.once(procedure, 'callable', () => {
    const name = scriptName(procedure, context.options.naming);
    const callable = context.attempt(procedure.name, procedure.location, () =>
      plan(context, procedure, context.paths.get(procedure), name, context.identifierOf(procedure, name)),
    );
    if (callable) ownProcedures(context).set(procedure, callable);
    return callable;
  });
}

/** The forms of a generic. A private specific is called through the generic's name, which Fortran resolves to it. */
export function specificForms(
  context: Context,
  specifics: Procedure[],
  generic: Interface,
  path: Path,
  label: string,
): Wrapper[] {
  return specifics.flatMap((procedure) => {
    const direct = context.paths.has(procedure) && !procedure.skipped && path.name !== 'assignment(=)';
    const callable = direct
      ? procedureCallable(context, procedure)
      : context.once(procedure, `through ${label}`, () =>
          context.attempt(`${generic.name}'s form ${procedure.name}`, procedure.location, () =>
            plan(context, procedure, path, label, context.scriptNames.claim(`${label}$${procedure.name}`)),
          ),
        );
    return callable?.forms ?? [];
  });
}

/** What has to agree for one procedure to be called as another. Intents are compared apart. */
function fingerprint({ arguments: all, result, bindName }: Procedure, context: Context): string {
  const parts = [...all, ...(result ? [result] : [])].map((variable) => {
    const { type, dimensions, attributes, rules } = variable;
    const kind =
      type.base === 'derived'
        ? `${context.types.get(type.definition)?.kind}${type.polymorphic}`
        : 'kind' in type
          ? type.kind
          : '';
    const bounded = dimensions.some((each) => each.kind === 'explicit' || each.kind === 'assumed-size');
    const passing = (['allocatable', 'pointer', 'value', 'optional', 'contiguous'] as const).filter((each) =>
      attributes.has(each),
    );
    const length =
      type.base === 'character' && (variable === result || type.length === 'deferred')
        ? JSON.stringify(type.length, (_, value) => (typeof value === 'bigint' ? String(value) : value))
        : '';
    return [
      type.base,
      kind,
      bounded ? 'array' : rankOf(variable),
      passing,
      rules.c && dimensions.length === 0,
      length,
    ].join();
  });
  const hasText = [...all, result].some((variable) => variable?.type.base === 'character');
  return `${parts.join(';')}:${result !== undefined}:${hasText && bindName !== undefined}`;
}

/** The function that gives a procedure's address, as a frame holds it. */
function addressFunction(context: Context, procedure: Procedure): string {
  return context.once(procedure, 'address', () => {
    const call = new Call(context, false);
    const slot = call.take(1);
    const record = call.record('address', slot);
    const path = context.paths.get(procedure);
    const name = path ? context.use(call.piece, path) : (procedure.rules.fortranName ?? procedure.declaredName);
    if (!path) call.fortran.declarations.push(...interfaceBlock(call, procedure, name, false));
    const routine = call.registerShim(`${procedure.name}_address`, 'FBIND_ANY_TIME', [
      `${record}(1) = fbind_procedure_number(c_funloc(${name}))`,
    ]);
    const identifier = context.scriptNames.claim(`${procedure.name}$address`);
    context.script.functions.push({
      name: identifier,
      doc: '',
      parameters: [],
      returns: 'number',
      body: [`$frame[0] = ${routine};`, '$call();', `return $frame[${slot}];`],
    });
    return identifier;
  });
}

/** Lets a wrapped procedure that is passed as a callback be called with no JavaScript between. */
export function planDirectCallbacks(context: Context): void {
  const callbacks = callbackPlans(context);
  if (callbacks.length === 0) return;
  // Fortran cannot pass an elemental procedure, nor call one that a signature wraps in C: JavaScript stands between.
  const candidates = [...ownProcedures(context)].filter(
    ([procedure]) => !procedure.prefixes.has('elemental') && !isCalledFromC(context, procedure),
  );
  const prints = candidates.map(([procedure]) => fingerprint(procedure, context));
  for (const { definition, constant } of callbacks) {
    const wanted = fingerprint(definition, context);
    const writesInput = (procedure: Procedure): boolean =>
      procedure.arguments.some(
        ({ intent }, i) => definition.arguments[i]?.intent === 'in' && (intent === 'out' || intent === 'inout'),
      );
    const fitting = candidates.filter(([procedure], i) => prints[i] === wanted && !writesInput(procedure));
    const pairs = fitting.map(([procedure, { sync }]) => `[${sync.name}, ${addressFunction(context, procedure)}],`);
    if (pairs.length > 0) constant.initializer.splice(-1, 0, ...indent(['fitting: () => [', ...indent(pairs), '],']));
  }
  context.script.statements.push(
    '$.listProcedures(() => [',
    ...indent(candidates.map(([, { sync }]) => `${sync.name},`)),
    ']);',
  );
}
