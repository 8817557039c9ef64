/** Plans how Fortran calls a JavaScript function of one interface: its trampoline, its adapter and its type. */
import type { Procedure } from '../tree/nodes.js';
import { Frame } from './call.js';
import type { Context } from './context.js';
import { Declarer, fortranString } from './declarations.js';
import { isIntrinsic } from './intrinsics.js';
import type { ConstantPlan, FortranPiece } from './model.js';
import { indent, key, quoted } from './names.js';
import { outputName, type Parameter, parametersOf } from './parameters.js';
import { Refusal, refuse } from './refusal.js';
import { fixings } from './sizes.js';
import { kindOf } from './values/kinds.js';
import type { Callback, LentValue } from './values/value.js';

export interface CallbackPlan {
  definition: Procedure;
  /** The identifiers of the runtime's `Signature`, and of the function's type. */
  signature: string;
  type: string;
  constant: ConstantPlan;
  /** The trampoline, under another name and with another way to find its function. */
  trampoline(name: string, number: string): string[];
  piece: FortranPiece;
}

/** The result of a function that has no output to give. Only an object then means anything. */
const ANYTHING = 'unknown';

interface Entry {
  parameter: Parameter;
  value: LentValue;
}

/** Fortran's order, with the sizes of arrays last. */
function inOrder(entries: Entry[]): Entry[] {
  const sizes = new Set(fixings(entries.map(({ parameter }) => parameter.variable)).map(({ name }) => name));
  const isSize = ({ parameter: { variable, rank } }: Entry): boolean =>
    rank === 0 && variable.type.base === 'integer' && sizes.has(variable.name);
  return [...entries.filter((entry) => !isSize(entry)), ...entries.filter(isSize)];
}

/** Adds what takes the outputs from the function's result, and gives that result's type. */
function takeOutputs(context: Context, callback: Callback, outputs: Entry[], lent: Entry[]): string {
  const site = (name: string): string => `\`\${callback.site}'s ${name}\``;
  const [only] = outputs;
  if (only && outputs.length === 1) {
    const { optional } = only.parameter;
    only.value.take?.('result', 'callback.resultSite', !optional);
    return `${only.value.returns}${optional ? ' | undefined' : ''}`;
  }
  const settable = lent.filter(({ parameter, value }) => parameter.writable && value.take);
  const arrays = settable.filter(({ value }) => value.takeIfArray);
  const declaredOut = arrays.filter(({ parameter }) => parameter.variable.intent === 'out');
  const [filled, ...others] = declaredOut.length > 0 ? declaredOut : arrays;
  const isRequired = (entry: Entry): boolean => outputs.includes(entry) && !entry.parameter.optional;
  const named = [...outputs, ...settable].map((entry) => ({ entry, name: outputName(context, entry.parameter) }));
  const required = named.filter(({ entry }) => isRequired(entry)).map(({ name }) => quoted(name));
  const outputsOf = `$.outputsOf(result, callback${required.length > 0 ? `, [${required.join(', ')}]` : ''});`;
  callback.check.push(named.length > 0 ? `const outputs = ${outputsOf}` : outputsOf);
  for (const { entry, name } of named) entry.value.take?.(`outputs.${name}`, site(name), isRequired(entry));
  if (filled && others.length === 0 && outputs.length === 0) filled.value.takeIfArray?.('result');
  if (required.length === 0) return ANYTHING;
  return `{ ${named.map(({ entry, name }) => `${key(name)}${isRequired(entry) ? '' : '?'}: ${entry.value.returns}`).join('; ')} }`;
}

function adapterBody({ read, check, close, write }: Callback, given: string[], returns: string): string[] {
  const invoke = `const result = callback.callee(${given.join(', ')});`;
  if (close.length === 0) return [...read, invoke, ...check, ...write];
  // An output that is checked inside `try` is written to the frame after it.
  const declared = check.flatMap((line) => /^const (\S+\$out) /.exec(line)?.[1] ?? []).map((name) => `let ${name};`);
  const hoisted = check.map((line) => line.replace(/^const (?=\S+\$out )/, ''));
  const taking = returns === ANYTHING ? ["if (typeof result === 'object') {", ...indent(hoisted), '}'] : hoisted;
  return [
    ...read,
    ...declared,
    'try {',
    ...indent([invoke, ...taking]),
    '} finally {',
    ...indent(close),
    '}',
    ...write,
  ];
}

function plan(context: Context, definition: Procedure, hint: string): CallbackPlan {
  if (definition.problem) refuse(definition.problem);
  if (definition.arguments.some(({ type }) => type.base === 'label')) refuse('it has alternate returns');
  const piece: FortranPiece = {
    name: context.symbol(`js_${hint}`),
    imports: [],
    lines: [],
    uses: [],
    place: 'contains',
    subject: context.subject,
  };
  const declarer = new Declarer(
    { context, piece },
    definition,
    ({ name }, index) => `a${index + 1}_${name.replace(/\W/g, '_').slice(0, 40)}`,
  );
  const callback: Callback = {
    context,
    frame: new Frame(),
    declarer,
    piece,
    declarations: [],
    before: [],
    after: [],
    read: [],
    check: [],
    close: [],
    write: [],
  };
  const parameters = parametersOf(context, { ...definition, rules: {} }, { label: hint });
  const variableOf = (parameter: Parameter): Parameter['variable'] =>
    parameter.isResult && definition.result ? definition.result : parameter.variable;
  const values = new Map<Parameter, LentValue>();
  for (const variable of declarer.ordered()) {
    const parameter = parameters.find((each) => variableOf(each) === variable) as Parameter;
    // Nothing points to a callback's arguments afterwards, and it changes an array in place whatever a signature returns.
    parameter.variable = parameter.isResult ? variable : { ...variable, retention: 'never' };
    parameter.writable =
      variable.intent !== 'in' && !variable.attributes.has('value') && !(variable.rules.c && parameter.rank === 0);
    values.set(parameter, kindOf(parameter).lend?.(parameter, callback, declarer.nameOf(variable)) as LentValue);
  }
  const entries = parameters.map((parameter) => ({ parameter, value: values.get(parameter) as LentValue }));
  const isOutput = ({ parameter: { isResult, variable, rank, nullable }, value }: Entry): boolean =>
    isResult || (variable.intent === 'out' && (rank === 0 || nullable) && value.take !== undefined);
  const outputs = entries.filter(isOutput);
  if (outputs.some(({ value }) => !value.take)) refuse('its result is an array of objects');
  const isHidden = ({ parameter: { variable } }: Entry): boolean =>
    variable.rules.hide === true && variable.intent !== 'out';
  const lent = inOrder(entries.filter((entry) => !isOutput(entry))).filter((entry) => !isHidden(entry));
  const given = lent.map(({ value }) => value.lend());
  const returns = takeOutputs(context, callback, outputs, lent);
  // An argument that is never mentioned would draw a warning.
  const unused = entries
    .filter(isHidden)
    .map(({ parameter }) => `if (.false.) call fbind_lend(${declarer.nameOf(parameter.variable)}, frame, fbind_whole)`);

  const { slots } = callback.frame;
  // Assigning or freeing an object may run a procedure that calls back too, and so needs the mailbox.
  const frame = parameters.every(({ variable }) => isIntrinsic(variable.type))
    ? [
        `real(c_double), target :: own_frame(${slots})`,
        'real(c_double), pointer, contiguous :: frame(:)',
        `call c_f_pointer(fbind_frame(own_frame), frame, [${slots}])`,
      ]
    : [`real(c_double) :: frame(${slots})`];
  const trampoline = (name: string, number: string): string[] => [
    declarer.heading(name, 'recursive ', definition.bindName === undefined ? '' : ' bind(c)'),
    ...indent([
      ...callback.declarations,
      'integer(c_int) :: callback',
      ...frame,
      `callback = ${number}`,
      ...unused,
      ...callback.before,
      `call fbind_call_back(callback, frame, ${slots}_c_int)`,
      ...callback.after,
    ]),
    declarer.ending(),
  ];
  const address = `${piece.name}_at`;
  piece.lines = trampoline(piece.name, 'fbind_entered_callback');
  const locator = [
    `type(c_funptr) function ${address}() bind(c)`,
    `  ${address} = c_funloc(${piece.name})`,
    'end function',
  ];
  context.native.shims.push({ ...piece, name: address, lines: [...piece.lines, '', ...locator] });

  const body = adapterBody(callback, given, returns);
  const [signature, type] = [
    context.scriptNames.claim(`${hint}$signature`),
    context.scriptNames.claim(`${hint}$Callback`),
  ];
  const initializer = [
    '{',
    ...indent([
      `trampoline: ${context.native.trampolines.push(address) - 1},`,
      'adapt(callback: $.Callback): void {',
      ...indent(body),
      '},',
    ]),
    '}',
  ];
  const constant = { name: signature, type: '$.Signature', doc: '', initializer };
  context.script.constants.push(constant);
  const list = lent.map(
    ({ parameter, value }) => `${parameter.given}: ${value.gets}${parameter.optional ? ' | undefined' : ''}`,
  );
  context.script.aliases.push({ name: type, type: `(${list.join(', ')}) => ${returns}`, doc: definition.doc });
  return { definition, signature, type, constant, trampoline, piece };
}

export function callbackPlans(context: Context): CallbackPlan[] {
  return context.once(callbackPlans, 'all', () => []);
}

/** `name` is that of the argument, for the reason of a refusal. */
export function callbackFor(context: Context, definition: Procedure, name: string): CallbackPlan {
  try {
    return context.once(definition, 'callback', () => {
      const made = plan(context, definition, definition.name || name);
      callbackPlans(context).push(made);
      return made;
    });
  } catch (error) {
    if (error instanceof Refusal) refuse(`the callback ${name} cannot be made: ${error.message}`, error.location);
    throw error;
  }
}

/** Defines an external that Fortran calls by name, and gives its number. JavaScript sets the function behind it. */
export function defineExternal(context: Context, name: string, callback: CallbackPlan): number {
  return context.once(defineExternal, name.toLowerCase(), () => {
    const index = context.native.externalCallbacks++;
    const lines = callback.trampoline(
      name,
      `fbind_external_callback(${index}_c_int, ${fortranString(name.toLowerCase())}//c_null_char)`,
    );
    context.native.shims.push({ ...callback.piece, name, lines, place: 'external' });
    return index;
  });
}
