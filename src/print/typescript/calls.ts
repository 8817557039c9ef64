/** The wrapper of a call, and the adapter of a callback. */
import { positionalOf } from '../../model/calls/parameters.js';
import type { Callback, Parameter } from '../../model/data/call.js';
import type { Callable, Filling } from '../../model/data/package.js';
import {
  type Handlers,
  handle,
  type Lending,
  type Preparing,
  type Receiving,
  type Returning,
  type Sending,
  type Settling,
} from '../../model/data/steps.js';
import { indent } from '../lines.js';
import { Adapter } from './adapter.js';
import { Body } from './body.js';
import type { Script } from './script.js';
import { block, key, list, member, quoted, record } from './syntax.js';
import * as array from './values/array.js';
import * as lentArray from './values/array-lending.js';
import * as preparedArray from './values/array-preparation.js';
import * as common from './values/common.js';
import * as object from './values/object.js';
import * as procedure from './values/procedure.js';
import * as scalar from './values/scalar.js';
import * as text from './values/text.js';

const STEPS: Handlers<Preparing | Sending | Settling, Body, string[]> = {
  ...common.steps,
  ...scalar.steps,
  ...text.steps,
  ...preparedArray.steps,
  ...array.steps,
  ...object.steps,
  ...procedure.steps,
};
const RESULTS: Handlers<Receiving, Body, string> = {
  ...scalar.results,
  ...text.results,
  ...array.results,
  ...object.results,
  ...procedure.results,
};
const CALLBACKS: Handlers<Lending | Returning, Adapter> = {
  ...scalar.callbacks,
  ...lentArray.callbacks,
  ...object.callbacks,
  ...procedure.callbacks,
};

/** A function's parameters, and its statements. */
export interface Code {
  parameters: string[];
  lines: string[];
}

/** Checks the keys of the last argument, and reads each option into a local. */
function readOptions(body: Body, isAsync: boolean): string[] {
  const { script, call } = body;
  const label = quoted(call.label);
  const options = [
    ...call.parameters
      .filter(({ input }) => input === 'option')
      .map((each) => ({ name: each.name, local: body.given(each) })),
    ...call.flags.map((name) => ({ name, local: body.flag(name) })),
  ];
  const keys = [...options.map(({ name }) => name), ...(isAsync ? ['abortSignal'] : [])].map(quoted);
  if (keys.length === 0) return [];
  const [isKnown, name] = [body.named('isKnown'), body.named('key')];
  const check = `${script.run('checkOptions', 'options', label, list(keys))};`;
  const inline = block('if (options !== undefined)', [
    `let ${isKnown} = options?.constructor === Object;`,
    `if (${isKnown}) for (const ${name} in options) ${isKnown} &&= ${keys.map((each) => `${name} === ${each}`).join(' || ')};`,
    `if (!${isKnown}) ${check}`,
  ]);
  const read = (option: string): string =>
    option in Object.prototype ? script.run('ownOption', 'options', quoted(option)) : `options${member(option, '?.')}`;
  return [
    ...(isAsync ? [check] : inline),
    ...options.map((each) => `const ${each.local} = ${read(each.name)};`),
    ...(isAsync ? [`const ${body.named('signal')} = ${script.run('abortSignal', read('abortSignal'), label)};`] : []),
  ];
}

/** Hands a call of an elemental procedure on, where an argument is an array. */
function forArrays(body: Body, each: Callable, parameters: string[], isAsync: boolean): string {
  const { script, call } = body;
  const tests = call.parameters.flatMap((parameter) => {
    const { isSelf, allocated, input, name, variable } = parameter;
    if (isSelf || allocated) return [];
    const value = input === 'option' ? `options${member(name, '?.')}` : body.given(parameter);
    return ['derived', 'unlimited', 'address'].includes(variable.type.base)
      ? `Array.isArray(${value})`
      : script.run('isArrayLike', value);
  });
  return `if (${tests.join(' || ')}) return ${script.name(each)}${isAsync ? 'Async' : ''}(${parameters.join(', ')});`;
}

/** Hands a call on, where outputs are among its positional arguments. */
function forFilling({ script, call }: Body, { form, at }: Filling, isAsync: boolean): string {
  const options = call.parameters.filter(({ input }) => input === 'option').map(({ name }) => name);
  const keys = list([...options, ...call.flags].map(quoted));
  const test = script.run('givesOutputs', 'arguments', positionalOf(call.parameters).length, at, keys);
  const self = call.parameters.some(({ input }) => input === 'this') ? 'this, ' : '';
  const name = script.cast(script.name(form) + (isAsync ? 'Async' : ''), 'Function');
  return `if (arguments.length > ${positionalOf(call.parameters).length} && ${test}) return ${name}(${self}...arguments);`;
}

/** The owners that an asynchronous call holds on to. */
function pinsOf(body: Body): string[] {
  return body.call.send.flatMap((step) => {
    if (!('hasValue' in step && step.hasValue)) return [];
    const { op, parameter } = step;
    if (op === 'pass-objects')
      return `...(${body.memberOf(parameter, 'owners')}${parameter.optional || parameter.nullable ? ' ?? []' : ''})`;
    return op === 'pass-object'
      ? body.memberOf(parameter, 'owner')
      : op === 'pass-any'
        ? body.memberOf(parameter, 'handle?.owner')
        : [];
  });
}

function trip(body: Body, isAsync: boolean): string {
  const { script, call } = body;
  const arrays = call.frame.slots.flatMap(({ array: at, parameter }) =>
    at === undefined ? [] : (parameter as Parameter),
  );
  const data = arrays.map((parameter) => body.local(parameter, 'Data'));
  if (!isAsync || call.staysOnThread) return `${script.run('call', ...data)};`;
  // The caller cannot reach these while the call runs.
  const fresh = arrays.flatMap((parameter, index) => {
    const { input, variable, allocated, rank } = parameter;
    if (input === 'none' || variable.type.base === 'derived') return String(index);
    return allocated && input === 'option' && rank > 0 ? `${preparedArray.isNew(body, parameter)} ? ${index} : -1` : [];
  });
  const started = script.run(
    'start',
    body.named('signal'),
    list(pinsOf(body)),
    list(data),
    fresh.length > 0 ? list(fresh) : undefined,
  );
  return `${script.run('resume', `await ${started}`)};`;
}

/** Reads the frame, and returns. `finish` has the last word on the result. */
function ending(body: Body, settling: string[], finish: (result: string) => string): string[] {
  const { script, call } = body;
  const { receive, outputs, namesOutputs, label } = call;
  const taken = receive.map((step) => {
    const value = handle(RESULTS, step, body);
    return step.parameter.optional ? `${body.value(step.parameter)} === undefined ? undefined : ${value}` : value;
  });
  const traced = (result: string): string =>
    script.model.options.trace ? script.run('trace', quoted(label), "'returns'", result) : result;
  if (taken.length === 1 && !namesOutputs && settling.length === 0)
    return [`return ${finish(traced(taken[0] as string))};`];
  const reads = receive.map(({ parameter }, i) => body.define(parameter, taken[i] as string, 'Out'));
  const fields = outputs.map(({ name, parameter }) => {
    const out = body.local(parameter, 'Out');
    return !namesOutputs
      ? out
      : parameter.optional
        ? `...(${out} !== undefined && { ${key(name)}: ${out} })`
        : `${key(name)}: ${out}`;
  });
  const result = namesOutputs ? record(fields) : fields[0];
  const last = result
    ? [`return ${finish(traced(result))};`]
    : script.model.options.trace
      ? [`${traced('undefined')};`]
      : [];
  return [...reads, ...settling, ...last];
}

/** Only generated code makes these calls. */
const UNCOUNTED = ['get', 'set', 'count', 'create', 'clone', 'address', 'expression', 'c-expression'];

export function printCall(
  script: Script,
  { call, each, filling }: Extract<Callable['body'], { does: 'call' }>,
  isAsync: boolean,
  finish: (result: string) => string,
): Code {
  const body = new Body(script, call);
  const print = (steps: (Preparing | Sending | Settling)[]): string[] =>
    steps.flatMap((step) => handle(STEPS, step, body));
  const positional = positionalOf(call.parameters).map((parameter) => body.given(parameter));
  const options = readOptions(body, isAsync);
  const last = filling ? body.named('outputOrOptions') : 'options';
  const parameters = options.length > 0 ? [...positional, last] : positional;
  const [label, count] = [quoted(call.label), positional.length];
  const isCounted = options.length === 0 && !UNCOUNTED.includes(call.invoke.callee.kind);
  const head = [
    ...(each ? [forArrays(body, each, parameters, isAsync)] : []),
    ...(filling ? [forFilling(body, filling, isAsync)] : []),
    ...(filling && options.length > 0
      ? [`const options = ${script.cast(last, 'Record<string, unknown> | undefined')};`]
      : []),
    ...(script.model.options.trace ? [`${script.run('trace', label, "'is called with'", record(parameters))};`] : []),
    ...(isCounted
      ? [
          `if (arguments.length > ${count}) ${script.run('checkSurplus', `arguments[${count}]`, 'arguments.length', count, label)};`,
        ]
      : options),
    ...print(call.prepare),
    ...call.settle.flatMap((step) =>
      step.op === 'show-to-callbacks' ? `${script.run('enterCall', common.handleOf(body, step))};` : [],
    ),
  ];
  // After a failure, the copy of a string, or of an array that was only read, is left to the collector.
  const isFinal = (step: Settling): boolean =>
    step.op === 'release'
      ? step.held !== 'text' && (step.held !== 'array' || step.parameter.writable)
      : step.op === 'show-to-callbacks';
  const routine = body.named('routine');
  const calling = [
    `${script.use('frame')}[${script.use('ROUTINE')}] = ${routine};`,
    ...print(call.send),
    trip(body, isAsync),
    ...ending(body, print(call.settle.filter((step) => !isFinal(step))), finish),
  ];
  const final = print(call.settle.filter(isFinal));
  const guarded = final.length > 0 ? [...block('try', calling, '} finally {'), ...indent(final), '}'] : calling;
  return { parameters, lines: [...body.slotConstants(`${routine} = ${call.routine}`), ...head, ...guarded] };
}

/** The runtime's `Signature`. */
export function printCallback(script: Script, callback: Callback): string[] {
  const { trampoline, send, receive, bare, fitting } = callback;
  const adapter = new Adapter(script, callback);
  for (const step of [...send, ...receive]) handle(CALLBACKS, step, adapter);
  const names = (steps: Returning[]): string => list(steps.map(({ name }) => quoted(name)));
  const pairs = fitting.map(
    ({ procedure: own, address }) => `[${script.name(own)}, ${script.cast(script.name(address), '() => number')}],`,
  );
  const fields = [
    `trampoline: ${trampoline},`,
    `outputs: ${names(receive)},`,
    `required: ${names(receive.filter(({ required }) => required))},`,
    ...(bare
      ? [
          `bare: ${record([`name: ${quoted(bare.step.name)}`, ...(bare.keys ? [`keys: ${list(bare.keys.map(quoted))}`] : [])])},`,
        ]
      : []),
    'loans: [],',
    'spares: [],',
    ...block(`adapt(${adapter.own})`, adapter.lines(), '},'),
    ...(pairs.length > 0 ? ['fitting: () => [', ...indent(pairs), '],'] : []),
  ];
  return block(`const ${script.name(callback, 'table')}${script.internalType('Signature')} =`, fields, '};');
}
