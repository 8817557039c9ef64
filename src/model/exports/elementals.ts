/** A procedure with, if it is elemental, its form for arrays. */
import { type CallSpec, describeCall } from '../calls/call.js';
import { positionalOf } from '../calls/parameters.js';
import { resultType } from '../calls/signature.js';
import type { Context } from '../context.js';
import type { Call, Parameter } from '../data/call.js';
import type { Callable, Mapped, Specific } from '../data/package.js';
import type { ApiType, Field, Pattern, Signature } from '../data/types.js';
import { acceptedData, isIntrinsic, listsOf, owned, returnedType, union } from '../values/api-types.js';
import { isScalar } from '../values/scalar.js';

const takesArrays = ({ isSelf, allocated }: Parameter): boolean => !isSelf && !allocated;

/** What Fortran changes in an array is changed in place, and not returned. */
function outputsOf({ outputs: all }: Call): Pick<Call, 'outputs' | 'namesOutputs'> {
  const outputs = all.filter(({ parameter }) => parameter.allocated);
  return { outputs, namesOutputs: outputs.length > 1 || outputs.some(({ parameter }) => parameter.optional) };
}

const withoutTypedArrays = (type: ApiType): ApiType =>
  type.form === 'union' ? union(...type.of.filter(({ form }) => form !== 'typed-array')) : type;

/** A typed array of one element is an array like any other here, and never stands for a scalar. */
function forScalars(signature: Signature): Signature {
  const narrowed = (field: Field): Field => ({ ...field, type: withoutTypedArrays(field.type) });
  return { ...signature, parameters: signature.parameters.map(narrowed), options: signature.options.map(narrowed) };
}

/** The scalar form's signature, for vectors or for arrays of any rank. */
function signatureFor(context: Context, { signature }: Callable, call: Call, isVector: boolean): Signature {
  const widened = (field: Field): Field[] => {
    const parameter = call.parameters.find(({ name }) => name === field.name);
    if (parameter?.allocated) return parameter.optional ? [{ ...field, type: { form: 'boolean' } }] : [];
    if (!parameter || parameter.isSelf) return [field];
    const { type } = parameter.variable;
    const data = isIntrinsic(type) ? acceptedData(type, parameter.writable) : undefined;
    const values = withoutTypedArrays(field.type);
    return [
      { ...field, type: isVector ? union(values, listsOf(values, 1, true), data) : { form: 'any-rank', values, data } },
    ];
  };
  const gathered = ({ variable: { type } }: Parameter): ApiType => {
    if (isIntrinsic(type)) return owned(union(returnedType(type, 1), !isVector && returnedType(type, -1)));
    const of: ApiType =
      type.base === 'derived' ? { form: 'object', of: context.classOf(type.definition) } : { form: 'unknown' };
    return isVector ? listsOf(of, 1) : { form: 'nested', of };
  };
  const [parameters, options] = [signature.parameters.flatMap(widened), signature.options.flatMap(widened)];
  return { ...signature, parameters, options, returns: resultType(outputsOf(call), gathered) };
}

/** JavaScript calls the scalar form for each element. */
function mapped(context: Context, scalar: Callable, call: Call, name: string): Callable {
  const describe = (parameter: Parameter, key = parameter.name): Mapped => {
    const { variable, writable, isSelf } = parameter;
    const { type } = variable;
    return {
      name: key,
      type: isIntrinsic(type) ? type : type.base === 'derived' ? context.classOf(type.definition) : undefined,
      isArray: takesArrays(parameter),
      changes: writable && !isSelf && !parameter.allocated,
    };
  };
  const { outputs, namesOutputs } = outputsOf(call);
  const body = {
    does: 'map' as const,
    label: call.label,
    scalar,
    takes: positionalOf(call.parameters).map((each) => describe(each)),
    options: call.parameters
      .filter(({ input, allocated, optional }) => input === 'option' && (!allocated || optional))
      .map((each) => describe(each)),
    outputs: outputs.map(({ name: key, parameter }) => describe(parameter, key)),
    namesOutputs: [call.namesOutputs, namesOutputs] as [boolean, boolean],
  };
  return { ...scalar, name, body };
}

function arrayForm(context: Context, spec: CallSpec, scalar: Callable, call: Call): Callable {
  const name = `${spec.name}_each`;
  const isNumeric = (parameter: Parameter): boolean =>
    isScalar(parameter) && Object.values(parameter.variable.rules).every((rule) => !rule);
  const loopsInC = spec.callee.kind !== 'c' && call.parameters.every((each) => each.isSelf || isNumeric(each));
  const made = loopsInC ? describeCall(context, { ...spec, name, each: call }) : mapped(context, scalar, call, name);
  const overloads = [true, false].map((isVector) => signatureFor(context, scalar, call, isVector));
  const form: Callable = { ...made, signature: overloads[1] as Signature, overloads };
  const anyRank = <T extends Pattern & { name: string }>(pattern: T): T =>
    call.parameters.some((each) => each.name === pattern.name && takesArrays(each))
      ? { ...pattern, rank: -1 }
      : pattern;
  const own = scalar.specifics[0] as Specific;
  form.specifics = [
    {
      ...own,
      callable: form,
      overloads,
      takes: own.takes.map(anyRank),
      options: own.options.map(anyRank),
      preference: own.preference + 10_000,
    },
  ];
  return context.add(form);
}

/** A method that passes its object, or just its arguments, on to a function. */
export function forwarding(name: string, to: Callable, passesThis: boolean): Callable {
  const shown = (signature: Signature): Signature => {
    const skipped = passesThis ? 1 : 0;
    return { ...signature, parameters: signature.parameters.slice(skipped), inputs: signature.inputs.slice(skipped) };
  };
  return {
    ...to,
    name,
    body: { does: 'forward', to, passesThis },
    signature: shown(to.signature),
    overloads: to.overloads.map(shown),
  };
}

/** The caller adds the function to the package, or to a class. */
export function describeCallable(context: Context, spec: CallSpec): Callable {
  const { procedure, self } = spec;
  const hasInputs = procedure.arguments.some((variable) => variable !== self?.variable && variable.intent !== 'out');
  // With a scalar object that it may change, Fortran lets no other argument be an array.
  const changesSelf =
    self !== undefined && procedure.arguments.includes(self.variable) && self.variable.intent !== 'in';
  if (!procedure.prefixes.has('elemental') || !hasInputs || changesSelf) return describeCall(context, spec);
  if (self?.asThis) {
    const free = describeCallable(context, { ...spec, name: spec.label, self: { ...self, asThis: false } });
    return forwarding(spec.name, context.add(free), true);
  }
  const scalar = describeCall(context, spec);
  if (scalar.body.does !== 'call') return scalar;
  const each = arrayForm(context, spec, scalar, scalar.body.call);
  scalar.body.each = each;
  scalar.specifics = [
    ...scalar.specifics.map((own) => ({ ...own, overloads: own.overloads.map(forScalars) })),
    ...each.specifics,
  ];
  scalar.overloads = [...scalar.overloads.map(forScalars), ...each.overloads];
  return scalar;
}
