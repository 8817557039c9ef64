/** Describes the call of one procedure. */
import type { Procedure, Variable } from '../../tree/nodes.js';
import type { Context } from '../context.js';
import type { Argument, Call, Callee, Parameter, Turn } from '../data/call.js';
import type { Callable } from '../data/package.js';
import { refuse } from '../refusal.js';
import { isIntrinsic } from '../values/api-types.js';
import type { Value } from '../values/kind.js';
import { kindOf } from '../values/kinds.js';
import { Draft, needsIn } from './draft.js';
import { dropSizes } from './extents.js';
import { ordered } from './order.js';
import { isDeferred, outputName, parametersOf, type Roles, rankOf } from './parameters.js';
import { addRetention } from './retention.js';
import { signaturesOf, specificOf } from './signature.js';
import { finishCallInC } from './signature-code.js';

export interface CallSpec extends Omit<Roles, 'elemental'> {
  /** What its function would like to be called. */
  name: string;
  procedure: Procedure;
  callee: Callee;
  turn?: Turn;
  /** The callee is a generic's name, which Fortran resolves to the procedure. */
  isThroughGeneric?: boolean;
  /** Only generated code calls it, so it has no asynchronous twin. */
  isInternal?: boolean;
  /** Makes it the form for arrays of this call of an elemental procedure. */
  each?: Call;
  /** Makes it the form that takes in order the outputs whose extents Fortran works out. */
  isFilling?: boolean;
}

/** The routines of `FBIND_OWN_ROUTINES` come first. */
const FIRST_ROUTINE = 2;
/** Each such argument doubles the number of call statements. */
const MAX_BRANCHES = 8;

function turnOf({ rules, prefixes, effects }: Procedure, parameters: Parameter[]): Turn {
  if (rules.threadsafe) return 'any-time';
  if (!prefixes.has('pure')) return 'alone';
  const has = (...bases: string[]): boolean => parameters.some(({ variable }) => bases.includes(variable.type.base));
  // What reads a module's variables can run beside other readers, but not beside a call that may change them.
  if (effects?.sharedState === false && !has('derived', 'unlimited')) return 'any-time';
  return has('procedure') ? 'alone' : 'shared';
}

function isContained({ kind }: Callee, { effects, rules, arguments: given, result }: Procedure): boolean {
  if (kind === 'get' || kind === 'count' || kind === 'create') return true;
  // An object has procedures that run without being named.
  if (![...given, ...(result ? [result] : [])].every(({ type }) => isIntrinsic(type))) return false;
  const runsOwnBody = (kind === 'module' || kind === 'external') && rules.fortranName === undefined;
  return runsOwnBody ? effects?.sharedState === false : kind === 'set';
}

function obstacle(context: Context, variable: Variable): string | undefined {
  const { type, problem } = variable;
  if (problem) return problem;
  if (type.base === 'assumed') return 'it is of assumed type, type(*)';
  if (type.base === 'derived' && !context.classes.has(type.definition))
    return `the type ${type.definition.name} is not wrapped`;
  const isObject = type.base === 'derived' || type.base === 'unlimited';
  return isObject && rankOf(variable) < 0 ? 'it is an object of any rank' : undefined;
}

/**
 * The procedure as JavaScript calls it. An optional argument that cannot be passed is always left out, so that it does
 * not cost the whole procedure. The number of the alternate return that was taken is the result.
 */
function asCalled(context: Context, { procedure, callee, label }: CallSpec): Procedure {
  // The shim has to declare every argument of an external procedure.
  const mayLeaveOut = callee.kind !== 'external' && !procedure.rules.listed;
  const passable = procedure.arguments.filter((variable) => {
    const reason = mayLeaveOut && variable.attributes.has('optional') && obstacle(context, variable);
    if (reason) context.notWrapped(`${label}'s optional argument ${variable.name}`, reason, variable.location);
    return !reason;
  });
  const exit = procedure.arguments.find(({ type }) => type.base === 'label');
  const doc = 'The number of the alternate return that was taken, or 0.';
  const taken = exit && {
    ...exit,
    name: 'result',
    declaredName: 'result',
    doc,
    type: { base: 'integer', kind: 4 } as const,
    rules: {},
  };
  return { ...procedure, arguments: passable, result: taken ?? procedure.result };
}

function warnOfLostChanges({ context, label }: Draft, { variable, rank, returned, name }: Parameter): void {
  const { intent, assignedAt, type, attributes, rules } = variable;
  const isValue = rank === 0 && !['derived', 'unlimited', 'procedure'].includes(type.base);
  if (intent || !assignedAt || !isValue || returned || rules.hide || attributes.has('value')) return;
  const box = type.base === 'character' ? '' : 'pass a typed array of one element, or ';
  const hint = `to see the change, ${box}give it an intent: in the source, in a signature file, or by --infer-intent or --default-to-inout`;
  const message = `${label} assigns to ${name}, which has no intent and so is only an input`;
  context.report({ severity: 'warning', message, location: assignedAt, hint });
}

/** Such a procedure and its callers disagree on the order of their hidden arguments: GCC's bugs 107441 and 107444. */
function needsNewCompiler(context: Context, { arguments: all, name, location, bindName }: Procedure): boolean {
  const text = all.findIndex(({ type }) => type.base === 'character');
  const isFlagged = ({ attributes }: Variable): boolean => attributes.has('optional') && attributes.has('value');
  if (text < 0 || bindName !== undefined || !all.slice(text).some(isFlagged)) return false;
  const message = `${name} throws unless the compiler is newer: gfortran before 13 passes an optional value wrongly after a string`;
  context.report({ severity: 'note', message, location });
  return true;
}

function argumentsOf({ procedure, callee, self }: CallSpec, parameters: Parameter[]): Argument[] {
  const isBound = callee.kind === 'binding' || callee.kind === 'pointer';
  const listed = procedure.arguments.filter((variable) => !(isBound && variable === self?.variable));
  const all = listed.map((variable) => ({
    keyword: variable.declaredName,
    parameter: parameters.find((each) => each.variable === variable),
    isLabel: variable.type.base === 'label',
    // gfortran before 14 reads an absent argument that is passed on by value.
    branches: variable.attributes.has('optional') && (variable.attributes.has('value') || isDeferred(variable)),
  }));
  if (all.filter(({ branches, parameter }) => branches && parameter).length > MAX_BRANCHES)
    refuse(`it has more than ${MAX_BRANCHES} optional arguments that are allocatable, pointers or passed by value`);
  return all;
}

function addChecks(draft: Draft): void {
  for (const { variable, site } of draft.parameters) {
    for (const check of variable.rules.checks ?? []) {
      const test = draft.formula(check, 'logical');
      draft.pending.push({
        stage: 'check',
        needs: needsIn([test]),
        steps: [{ op: 'check', site, test, text: check.text }],
      });
    }
  }
}

/** An array that a formula asks about has to be just as Fortran declares it. */
function narrowWhereAsked({ pending }: Draft): void {
  const asked = new Set(
    pending.flatMap(({ needs, stage }) =>
      stage === 'arrange' ? [] : needs.filter(({ fitted }) => fitted).map(({ of }) => of),
    ),
  );
  for (const step of pending.flatMap(({ steps }) => steps)) {
    if (step.op === 'fit-array' && asked.has(step.parameter)) step.narrows = true;
  }
}

function addLoop(draft: Draft, scalar: Call): Call['invoke']['each'] {
  const arrays = draft.parameters.filter(({ rank, allocated }) => rank < 0 && !allocated);
  draft.pending.push({
    stage: 'check',
    needs: arrays.map((of) => ({ of, fitted: false })),
    steps: [{ op: 'match-shapes', arrays }],
  });
  const count = draft.frame.take('count', 1);
  draft.send.push({ op: 'put-count', slot: count });
  return { count, scalar };
}

/** Enters a call in the addon's table. */
export function register(context: Context, call: Omit<Call, 'routine' | 'symbol' | 'subject'>): Call {
  const { calls } = context.model;
  const made = {
    ...call,
    routine: FIRST_ROUTINE + calls.length,
    symbol: context.symbol(`to_${call.label}`),
    subject: context.subject,
  };
  calls.push(made);
  return made;
}

/** Lets a function also take in order, and not return, the outputs whose extents Fortran works out. */
function addFillingForm(context: Context, spec: CallSpec, callable: Callable, first: Parameter): void {
  const self = spec.self && { ...spec.self, asThis: false };
  const form = context.add(describeCall(context, { ...spec, name: `${spec.name}_filling`, self, isFilling: true }));
  const skipped = spec.self?.asThis ? 1 : 0;
  const at = form.signature.parameters.findIndex(({ name }) => name === first.name) - skipped;
  if (callable.body.does === 'call') callable.body.filling = { form, at };
  const overloads = form.overloads.map((each) => ({
    ...each,
    parameters: each.parameters.slice(skipped),
    inputs: each.inputs.slice(skipped),
  }));
  // Tools that take one overload take the last.
  callable.overloads = callable.overloads.toSpliced(-1, 0, ...overloads);
  callable.specifics.push(...form.specifics);
}

/** The caller adds the function to the package, or to a class. */
export function describeCall(context: Context, spec: CallSpec): Callable {
  const { label, callee } = spec;
  if (spec.procedure.problem) refuse(spec.procedure.problem);
  const procedure = asCalled(context, spec);
  const isElemental = spec.each !== undefined;
  const parameters = parametersOf(context, procedure, { ...spec, elemental: isElemental });
  const draft = new Draft(
    context,
    label,
    procedure,
    callee,
    parameters,
    isElemental,
    spec.isThroughGeneric === true,
    spec.isFilling === true,
  );
  const isInC = callee.kind === 'c' || callee.kind === 'c-expression';
  if (callee.kind === 'set' && isDeferred(callee.place.variable))
    draft.pending.push({
      stage: 'convert',
      needs: [],
      steps: [{ op: 'accept-null', parameter: parameters.at(-1) as Parameter }],
    });
  dropSizes(draft);
  const values = new Map(parameters.map((parameter) => [parameter, kindOf(parameter).describe(parameter, draft)]));
  const valueFor = (parameter: Parameter): Value => values.get(parameter) as Value;
  if (isInC) finishCallInC(draft, callee);
  // Only a signature's own C can see a variable that is none of Fortran's arguments.
  else for (const slot of draft.frame.slots) if (slot.parameter?.variable.rules.aux) slot.port = undefined;
  addChecks(draft);
  narrowWhereAsked(draft);
  addRetention(draft, values);
  const each = spec.each && addLoop(draft, spec.each);
  const returned = parameters.filter((parameter) => parameter.returned);
  const outputs = [...returned.filter(({ isResult }) => isResult), ...returned.filter(({ isResult }) => !isResult)];
  const prepare = ordered(draft.pending);
  const all = argumentsOf(spec, parameters);
  for (const parameter of parameters) warnOfLostChanges(draft, parameter);
  const turn = spec.turn ?? turnOf(procedure, parameters);
  const call = register(context, {
    label,
    turn,
    isContained: isContained(callee, procedure),
    ...(turn !== 'any-time' && context.options.threadPrivate.size > 0 && { staysOnThread: true as const }),
    parameters,
    flags: draft.flags.map(({ name }) => name),
    frame: draft.frame,
    prepare,
    send: draft.send,
    invoke: { callee, arguments: all, each, needsNewCompiler: !isInC && needsNewCompiler(context, procedure) },
    receive: draft.receive,
    settle: draft.settle,
    outputs: outputs.map((parameter) => ({ name: outputName(context, parameter), parameter })),
    namesOutputs: outputs.length > 1 || outputs.some(({ optional }) => optional),
  });
  const callable: Callable = {
    name: spec.name,
    body: { does: 'call', call },
    ...signaturesOf(draft, call, valueFor),
    hasAsync: !spec.isInternal,
    specifics: [],
    location: procedure.location,
  };
  callable.specifics.push(specificOf(callable, draft, valueFor));
  if (draft.evaluated[0]) addFillingForm(context, spec, callable, draft.evaluated[0]);
  return callable;
}
