/** What callers see of a call: its signatures, its documentation, and what a generic chooses it by. */
import type { Variable } from '../../tree/nodes.js';
import { printDeclaration } from '../../tree/print.js';
import type { Call, Parameter } from '../data/call.js';
import type { Callable, Specific } from '../data/package.js';
import type { ApiType, Described, Signature } from '../data/types.js';
import { simple, union } from '../values/api-types.js';
import type { Value } from '../values/kind.js';
import type { Draft } from './draft.js';
import { positionalOf } from './parameters.js';

type Values = (parameter: Parameter) => Value;

function describe(variable: Variable, name: string, notes: string[] = []): Described {
  const doc = variable.doc.replace(/\s*\n\s*/g, ' ').trim();
  const sentence = doc && notes.length > 0 && !/[.!?]$/.test(doc) ? `${doc}.` : doc;
  return { name, declaration: printDeclaration(variable), doc: [sentence, ...notes].filter(Boolean).join(' ') };
}

export function resultType(
  { outputs, namesOutputs }: Pick<Call, 'outputs' | 'namesOutputs'>,
  typeOf: (parameter: Parameter) => ApiType,
): ApiType {
  const fields = outputs.map(({ name, parameter }) => ({
    name,
    type: typeOf(parameter),
    optional: parameter.optional,
  }));
  return namesOutputs ? { form: 'record', fields } : (fields[0]?.type ?? simple('void'));
}

const FLAG = union(simple('boolean'), { form: 'literal', value: 0 }, { form: 'literal', value: 1 });

/** The signature of a call, and the overloads that callers see of it. */
export function signaturesOf(
  draft: Draft,
  call: Call,
  valueFor: Values,
): Pick<Callable, 'signature' | 'overloads' | 'described'> {
  const { procedure, flags } = draft;
  const positional = positionalOf(call.parameters);
  const named = call.parameters.filter(({ input }) => input === 'option');
  const input = (parameter: Parameter, name: string): Described =>
    describe(
      parameter.variable,
      name,
      draft.notes.filter((note) => note.parameter === parameter).map(({ text }) => text),
    );
  const inputs = [
    ...positional.map((parameter) => input(parameter, parameter.name)),
    ...named.map((parameter) => input(parameter, `options.${parameter.name}`)),
    ...flags.map(({ name, doc }) => ({ name: `options.${name}`, declaration: 'logical', doc })),
  ];
  const outputs = call.outputs.map(({ name, parameter }) =>
    describe((parameter.isResult && procedure.result) || parameter.variable, name),
  );
  const signatureWith = (
    accepts: (parameter: Parameter) => ApiType,
    returns: (parameter: Parameter) => ApiType,
  ): Signature => ({
    parameters: positional.map((parameter) => ({ name: parameter.name, type: accepts(parameter) })),
    options: [
      ...named.map((parameter) => ({ name: parameter.name, type: accepts(parameter), optional: true })),
      ...flags.map(({ name }) => ({ name, type: FLAG, optional: true })),
    ],
    returns: resultType(call, returns),
    doc: procedure.doc,
    inputs,
    outputs,
  });
  const described = [
    ...inputs,
    ...outputs.filter((output) => !inputs.some(({ declaration }) => declaration === output.declaration)),
  ];

  const isSupplied = (parameter: Parameter): boolean => valueFor(parameter).supplied !== undefined;
  const unowned = (type: ApiType): ApiType => (type.form === 'owned' ? type.of : type);
  const signature = signatureWith(
    (each) => valueFor(each).accepts,
    (each) => (isSupplied(each) ? unowned(valueFor(each).returns) : valueFor(each).returns),
  );
  if (!named.some(isSupplied)) return { signature, overloads: [signature], described };
  // A call gives back the very array that it was supplied with. Tools that take one overload take the last.
  const exact = signatureWith(
    (each) =>
      isSupplied(each)
        ? union({ form: 'buffer', name: each.name, isResult: false }, each.optional && simple('boolean'))
        : valueFor(each).accepts,
    (each) => (isSupplied(each) ? { form: 'buffer', name: each.name, isResult: true } : valueFor(each).returns),
  );
  const buffers = named
    .filter(isSupplied)
    .map((each) => ({ name: each.name, accepts: valueFor(each).supplied as ApiType, fresh: valueFor(each).returns }));
  return { signature, overloads: [{ ...exact, buffers }, signature], described };
}

export function specificOf(callable: Callable, { procedure, parameters, flags }: Draft, valueFor: Values): Specific {
  const positional = positionalOf(parameters);
  const rankCost = ({ rank }: Parameter): number => (rank < 0 ? 10_000 : rank > 1 ? 500 : 0);
  return {
    callable,
    name: procedure.name,
    overloads: callable.overloads.slice(0, 1),
    takes: positional.map((each) => ({
      ...valueFor(each).pattern,
      name: each.name,
      declaration: printDeclaration(each.variable),
    })),
    options: [
      ...parameters
        .filter(({ input }) => input === 'option')
        .map((each) => ({ ...valueFor(each).pattern, name: each.name })),
      ...flags.map(({ name }) => ({ name, is: 'anything' as const, rank: 0 })),
    ],
    preference: positional.reduce((sum, each) => sum + valueFor(each).preference + rankCost(each), 0),
  };
}
