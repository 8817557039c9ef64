/** Describes how Fortran calls a JavaScript function of one interface. */
import type { Procedure } from '../../tree/nodes.js';
import type { Context } from '../context.js';
import type { Callback, Parameter } from '../data/call.js';
import type { Lending, Returning } from '../data/steps.js';
import type { ApiType } from '../data/types.js';
import { scriptName } from '../names.js';
import { refuse, unlessRefused } from '../refusal.js';
import { simple, union } from '../values/api-types.js';
import type { Lent } from '../values/kind.js';
import { kindOf } from '../values/kinds.js';
import { FrameLayout } from './frame.js';
import { declarable } from './interfaces.js';
import { outputName, parametersOf } from './parameters.js';
import { fixings } from './sizes.js';

/** A callback while the kinds of its values add their steps to it. */
export interface CallbackDraft {
  context: Context;
  frame: FrameLayout;
  send: Lending[];
  receive: Returning[];
}

interface Entry {
  parameter: Parameter;
  value: Lent;
}

/** Fortran's order, with the sizes of arrays last. `definition` has the bounds as they were written. */
function inOrder(entries: Entry[], definition: Procedure): Entry[] {
  const lent = new Set(entries.map(({ parameter }) => parameter.variable.name));
  const sizes = new Set(fixings(definition.arguments.filter(({ name }) => lent.has(name))).map(({ name }) => name));
  const isSize = ({ parameter: { variable, rank } }: Entry): boolean =>
    rank === 0 && variable.type.base === 'integer' && sizes.has(variable.name);
  return [...entries.filter((entry) => !isSize(entry)), ...entries.filter(isSize)];
}

const onlyOf = (entries: Entry[]): Entry | undefined => (entries.length === 1 ? entries[0] : undefined);

/** Adds the steps that take the outputs from the function's result, and says what that may be. */
function takeOutputs(
  { context, receive }: CallbackDraft,
  outputs: Entry[],
  lent: Entry[],
): Pick<Callback, 'bare' | 'filled'> & { returns: ApiType } {
  const settable = lent.filter(({ parameter, value }) => parameter.writable && value.take);
  const fields = [...outputs, ...settable].map((entry) => {
    const { parameter, value } = entry;
    const [name, required] = [outputName(context, parameter), outputs.includes(entry) && !parameter.optional];
    value.take?.(name, required);
    return { name, type: value.returns, optional: !required };
  });
  const returnedScalars = settable.filter(({ parameter }) => parameter.rank === 0 && parameter.variable.rules.returned);
  const only = onlyOf(outputs.length > 0 ? outputs : returnedScalars);
  const step = receive.find(({ parameter }) => parameter === only?.parameter);
  const arrays = settable.filter(({ parameter }) => parameter.rank !== 0 && !parameter.nullable);
  const declaredOut = arrays.filter(({ parameter }) => parameter.variable.intent === 'out');
  const filled = outputs.length === 0 ? onlyOf(declaredOut.length > 0 ? declaredOut : arrays)?.parameter : undefined;
  // With no output to give, whatever it returns will do.
  const returns =
    outputs.length === 0
      ? simple('unknown')
      : union(only?.value.returns, { form: 'record', fields }, only?.parameter.optional && simple('undefined'));
  return { bare: step && { step, keys: only?.value.keys }, filled, returns };
}

function describeCallback(context: Context, definition: Procedure, label: string): Callback {
  if (definition.problem) refuse(definition.problem);
  if (definition.arguments.some(({ type }) => type.base === 'label')) refuse('it has alternate returns');
  for (const variable of definition.arguments)
    if (variable.problem) refuse(`${variable.name}: ${variable.problem}`, variable.location);
  const declared = declarable(context, { ...definition, rules: {} }, false);
  const draft: CallbackDraft = { context, frame: new FrameLayout(), send: [], receive: [] };
  const parameters = parametersOf(context, declared, { label });
  const entries = parameters.map((parameter) => {
    const { variable, isResult, rank } = parameter;
    // Nothing points to a callback's arguments afterwards, and it changes an array in place whatever a signature returns.
    parameter.variable = isResult && declared.result ? declared.result : { ...variable, retention: 'never' };
    parameter.writable =
      isResult || (variable.intent !== 'in' && !variable.attributes.has('value') && !(variable.rules.c && rank === 0));
    return { parameter, value: kindOf(parameter).reverse(parameter, draft) };
  });
  const outputs = entries.filter(
    ({ parameter: { isResult, variable, rank, nullable }, value }) =>
      isResult || (variable.intent === 'out' && (rank === 0 || nullable) && value.take),
  );
  if (outputs.some(({ value }) => !value.take)) refuse('its result is an array of objects');
  const inputs = inOrder(
    entries.filter((entry) => !outputs.includes(entry)),
    definition,
  );
  const lent = inputs.filter(({ parameter: { variable } }) => !variable.rules.hide || variable.intent === 'out');
  for (const { value } of lent) value.lend();
  const { returns, ...taken } = takeOutputs(draft, outputs, lent);
  const fields = lent.map(({ parameter, value }) => ({
    name: parameter.name,
    type: union(value.gets, parameter.optional && simple('undefined')),
  }));
  const isPublic =
    definition.access === 'public' &&
    context.tree.modules.some((module) => module.abstractInterfaces.includes(definition));
  const { frame, send, receive } = draft;
  return {
    label,
    trampoline: context.model.callbacks.length,
    symbol: context.symbol(`js_${label}`),
    locator: context.symbol(`at_${label}`),
    subject: context.subject,
    location: definition.location,
    declared,
    parameters,
    frame,
    send,
    arguments: lent.map(({ parameter }) => parameter),
    receive,
    ...taken,
    signature: { parameters: fields, options: [], returns, doc: definition.doc, inputs: [], outputs: [] },
    publicName: isPublic ? scriptName(definition, context.options.naming) : undefined,
    fitting: [],
  };
}

/** `name` is that of the argument, and `owner` that of its procedure. */
export function callbackFor(context: Context, definition: Procedure, name: string, owner?: string): Callback {
  const isOwnInterface = owner !== undefined && (definition.name || name) === name;
  return unlessRefused(
    () =>
      context.once(definition, callbackFor, () => {
        const label = isOwnInterface ? `${owner}_${name}` : definition.name || name;
        const callback = describeCallback(context, definition, label);
        context.model.callbacks.push(callback);
        return callback;
      }),
    ({ message, location }) => refuse(`the callback ${name} cannot be made: ${message}`, location),
  );
}

/** A public abstract interface is a type even where nothing takes it, if a function could stand for it. */
export function describeUnusedInterfaces(context: Context): void {
  const { tree, model, options } = context;
  for (const definition of tree.modules.flatMap((module) => (module.skipped ? [] : module.abstractInterfaces))) {
    const { name, access, location } = definition;
    const wanted = scriptName(definition, options.naming);
    const isKnown = [...model.callbacks, ...model.unusedInterfaces].some(({ publicName }) => publicName === wanted);
    if (access !== 'public' || isKnown || definition.skipped) continue;
    const describe = (): Callback => describeCallback(context, definition, name);
    const callback = context.attempt(name, location, () => unlessRefused(describe, () => undefined));
    if (callback) model.unusedInterfaces.push(callback);
  }
}

/** Defines an external that Fortran calls by name, and gives its number. JavaScript sets the function behind it. */
export function defineExternal(context: Context, name: string, callback: Callback): number {
  return context.once(defineExternal, name.toLowerCase(), () => context.model.externals.push({ name, callback }) - 1);
}
