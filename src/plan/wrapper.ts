/** Plans the wrapper of one procedure, and the routine behind it. */
import type { Procedure, Variable } from '../tree/nodes.js';
import { walk } from '../tree/visitor.js';
import { evaluateInC, isCalledFromC, registerInC } from './c-calls.js';
import { type Actual, Call } from './call.js';
import type { Callee } from './callees.js';
import type { Context } from './context.js';
import { type Described, describe, functionDoc } from './documentation.js';
import { addKeeps } from './keeping.js';
import type { FunctionPlan, Turn } from './model.js';
import { key, quoted } from './names.js';
import { outputName, type Parameter, parametersOf, type Roles } from './parameters.js';
import { Preparation } from './preparation.js';
import { refuse } from './refusal.js';
import { invocationOf } from './shim.js';
import { type Others, shortcutOf } from './shortcut.js';
import { ordered } from './steps.js';
import { leftOut, withoutUnpassable } from './unpassable.js';
import { kindOf } from './values/kinds.js';
import { isScalar } from './values/scalar.js';
import { COMMON_SHAPE } from './values/shapes.js';
import { outputOf, type Value } from './values/value.js';
import { bodyOf, type Option } from './wrapper-body.js';

export interface WrapperSpec extends Roles {
  /** The name of the function or method. */
  identifier: string;
  procedure: Procedure;
  callee: Callee;
  /** Set where the result is a variable, and where the one argument is to be assigned to one. */
  access?: { readOnly: boolean };
  turn?: Turn;
}

export interface Entry {
  parameter: Parameter;
  value: Value;
}

export interface Wrapper {
  /** The procedure's name in Fortran. */
  specificName: string;
  sync: FunctionPlan;
  async: FunctionPlan;
  positional: Entry[];
  options: Option[];
  outputs: Parameter[];
  described: Described[];
}

function turnOf({ rules, prefixes, effects }: Procedure, parameters: Parameter[]): Turn {
  if (rules.threadsafe) return 'FBIND_ANY_TIME';
  if (!prefixes.has('pure')) return 'FBIND_ALONE';
  const has = (...bases: string[]): boolean => parameters.some(({ variable }) => bases.includes(variable.type.base));
  // What reads a module's variables can run beside other readers, but not beside a call that may change them.
  if (effects?.sharedState === false && !has('derived', 'unlimited')) return 'FBIND_ANY_TIME';
  return has('procedure') ? 'FBIND_ALONE' : 'FBIND_SHARED';
}

/** The number of the alternate return that was taken is the result. */
function withLabelResult(procedure: Procedure): Procedure {
  const label = procedure.arguments.find(({ type }) => type.base === 'label');
  if (!label) return procedure;
  const doc = 'The number of the alternate return that was taken, or 0.';
  return {
    ...procedure,
    result: { ...label, name: 'result', declaredName: 'result', doc, type: { base: 'integer', kind: 4 }, rules: {} },
  };
}

function warnOfLostChanges(context: Context, label: string, { variable, rank, returned, name }: Parameter): void {
  const { intent, assignedAt, type, attributes } = variable;
  if (
    intent ||
    !assignedAt ||
    rank !== 0 ||
    returned ||
    attributes.has('value') ||
    ['derived', 'unlimited', 'procedure'].includes(type.base)
  )
    return;
  const box = type.base === 'character' ? '' : 'pass a typed array of one element, or ';
  const hint = `to see the change, ${box}give it an intent: in the source, in a signature file, or by --infer-intent or --default-to-inout`;
  context.report({
    severity: 'warning',
    message: `${label} assigns to ${name}, which has no intent and so is only an input`,
    location: assignedAt,
    hint,
  });
}

function addCommonShape(preparation: Preparation, label: string, entries: Entry[]): void {
  const arrays = entries
    .map(({ parameter }) => parameter)
    .filter(({ elemental, allocated }) => elemental && !allocated);
  const lines = [
    `const ${COMMON_SHAPE} = $.commonShape(${quoted(label)}, [${arrays.map(({ local }) => local).join(', ')}]);`,
    ...arrays.map(({ local, variable }) => `$.spread(${local}, ${COMMON_SHAPE}, ${variable.intent === 'inout'});`),
  ];
  preparation.steps.push({
    stage: 'check',
    provides: COMMON_SHAPE,
    needs: arrays.map(({ variable }) => variable.name),
    lines,
  });
}

function resultOf(context: Context, outputs: Entry[]): { type: string; expression?: string } {
  const [only] = outputs;
  if (!only) return { type: 'void' };
  if (outputs.length === 1 && !only.parameter.optional)
    return { type: only.value.returns, expression: outputOf(only.parameter) };
  const named = outputs.map(({ parameter, value }) => ({
    name: key(outputName(context, parameter)),
    output: outputOf(parameter),
    optional: parameter.optional,
    type: value.returns,
  }));
  const fields = named.map(({ name, output, optional }) =>
    optional ? `...(${output} !== undefined && { ${name}: ${output} })` : `${name}: ${output}`,
  );
  return {
    type: `{ ${named.map(({ name, optional, type }) => `${name}${optional ? '?' : ''}: ${type}`).join('; ')} }`,
    expression: `{ ${fields.join(', ')} }`,
  };
}

function passAll(call: Call, spec: WrapperSpec, entries: Entry[], turn: Turn, others: Others): number {
  const { procedure, callee, label } = spec;
  const actuals = new Map<Variable, Actual>();
  let receive: ((expression: string) => string[]) | undefined;
  for (const { parameter, value } of entries) {
    const before = { put: call.put.length, read: call.read.length, cleanUp: call.cleanUp.length };
    if (parameter.isResult) receive = value.receive(call, outputOf(parameter));
    else if (call.inC || !parameter.variable.rules.aux)
      actuals.set(parameter.variable, value.pass(call, outputOf(parameter)));
    if (call.vectors.at(-1)?.parameter === parameter) continue;
    for (const part of ['put', 'read', 'cleanUp'] as const) others[part].push(...call[part].slice(before[part]));
  }
  const self = spec.self?.variable;
  const listed = procedure.arguments
    .filter((variable) => !(callee.isBound && variable === self))
    .map((variable) => actuals.get(variable) ?? (variable.type.base === 'label' ? undefined : leftOut(variable)));
  if (!call.inC)
    return call.registerShim(
      label,
      turn,
      invocationOf(call, procedure, callee, {
        actuals: listed,
        self: (self && actuals.get(self)?.value) ?? '',
        receive,
      }),
    );
  if (listed.includes(undefined)) refuse('C cannot take its alternate returns');
  return registerInC(
    call,
    procedure,
    label,
    turn,
    entries.map(({ parameter }) => parameter),
    listed as Actual[],
    receive,
  );
}

/** Whether any callback of the package may be given an object. */
function lendsObjects(context: Context): boolean {
  const isObject = ({ type }: Variable): boolean => type.base === 'derived' || type.base === 'unlimited';
  return context.once(lendsObjects, 'all', () =>
    [...walk(context.tree)].some(
      (node) =>
        (node.node === 'Variable' || node.node === 'Argument') &&
        node.type.base === 'procedure' &&
        node.type.interface?.arguments.some(isObject),
    ),
  );
}

export function planWrapper(context: Context, spec: WrapperSpec): Wrapper {
  const { label, callee, access } = spec;
  if (spec.procedure.problem) refuse(spec.procedure.problem);
  const procedure = withLabelResult(withoutUnpassable(context, spec));
  const parameters = parametersOf(context, procedure, spec);
  const self = parameters.find(({ isSelf }) => isSelf);
  const preparation = new Preparation(context, procedure, parameters, isScalar, (...expression) =>
    evaluateInC(context, procedure, ...expression),
  );
  preparation.origin = access && { ...access, parent: self?.local };
  preparation.checksInterfaces = !callee.isExternal;
  preparation.dropSizes();
  const entries = parameters.map((parameter) => ({
    parameter,
    value: kindOf(parameter).plan(parameter, preparation),
  }));
  for (const parameter of parameters) preparation.addChecks(parameter);
  if (spec.elemental) addCommonShape(preparation, label, entries);
  const prepared = ordered(preparation.steps);

  const call = new Call(context, !access && isCalledFromC(context, procedure));
  call.needsShapes = access !== undefined || callee.isOperator === true;
  const others: Others = { put: [], read: [], cleanUp: [] };
  const routine = passAll(call, spec, entries, spec.turn ?? turnOf(procedure, parameters), others);
  if (access || !lendsObjects(context)) call.passed.length = 0;
  addKeeps(call, entries, access !== undefined);
  for (const parameter of parameters) warnOfLostChanges(context, label, parameter);

  const outputs = [
    ...entries.filter(({ parameter }) => parameter.isResult),
    ...entries.filter(({ parameter }) => parameter.returned && !parameter.isResult),
  ];
  const result = resultOf(context, outputs);
  const inputs = entries.filter(({ parameter }) => parameter.input === 'positional' && parameter.given !== 'this');
  // A method's object comes first, wherever Fortran has it.
  const positional = [
    ...inputs.filter(({ parameter }) => parameter.isSelf),
    ...inputs.filter(({ parameter }) => !parameter.isSelf),
  ];
  const named = entries.filter(({ parameter }) => parameter.input === 'option');
  const options: Option[] = [
    ...named.map(({ parameter: { name, given }, value }) => ({
      name,
      given,
      type: value.accepts,
      pattern: value.pattern,
    })),
    ...preparation.flags.map(({ name, given }) => ({
      name,
      given,
      type: 'boolean | 0 | 1',
      pattern: ["is: 'anything'"],
    })),
  ];
  const describedInputs = [
    ...positional.map(({ parameter }) => describe(parameter, parameter.given)),
    ...named.map(({ parameter }) => describe(parameter, `options.${parameter.name}`)),
    ...preparation.flags.map(({ name, doc }) => ({ name: `options.${name}`, declaration: 'logical', doc })),
  ];
  const describedOutputs = outputs.map(({ parameter }) =>
    describe(
      { ...parameter, notes: [] },
      outputName(context, parameter),
      parameter.isResult ? procedure.result : undefined,
    ),
  );

  const plan = (isAsync: boolean): FunctionPlan => {
    const all = isAsync
      ? [...options, { name: 'abortSignal', given: 'signal', type: '$.AbortSignalLike', pattern: [] }]
      : options;
    const list = positional.map(({ parameter, value }) => ({ name: parameter.given, type: value.accepts }));
    const optionsType = `{ ${all.map(({ name, type }) => `${key(name)}?: ${type} | undefined`).join('; ')} }`;
    return {
      name: isAsync ? `${spec.identifier}Async` : spec.identifier,
      parameters: all.length > 0 ? [...list, { name: 'options', type: optionsType, optional: true }] : list,
      returns: isAsync ? `Promise<${result.type}>` : result.type,
      doc: isAsync
        ? `{@link ${spec.identifier}}, off the main thread.`
        : functionDoc(procedure.doc, describedInputs, describedOutputs),
      isAsync,
      body: bodyOf({
        label,
        call,
        routine,
        prepared,
        positional: list.map(({ name }) => name),
        options: all,
        result: result.expression,
        isAsync,
        counted: !access,
        shortcut: (ending) => (isAsync || access ? [] : shortcutOf(call, routine, preparation, others, ending)),
      }),
    };
  };
  const described = [
    ...describedInputs,
    ...describedOutputs.filter(
      (output) => !describedInputs.some(({ declaration }) => declaration === output.declaration),
    ),
  ];
  return {
    specificName: procedure.name,
    sync: plan(false),
    async: plan(true),
    positional,
    options,
    described,
    outputs: outputs.map(({ parameter }) => parameter),
  };
}
