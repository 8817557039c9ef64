import { acceptedType, type IntrinsicType, intrinsicOf, isIntrinsic, returnedType, storageOf } from './intrinsics.js';
import type { Signature } from './model.js';
import { quoted } from './names.js';
import type { Wrapper } from './wrapper.js';

/** The forms that take just what another takes. They differ in their outputs, so a caller has to choose by name. */
export function lookalikes(forms: Wrapper[]): Wrapper[] {
  const takes = forms.map(({ positional }) => positional.map(({ value }) => value.pattern.join()).join(';'));
  return forms.filter((_, i) => takes.indexOf(takes[i] as string) !== takes.lastIndexOf(takes[i] as string));
}

/** The overloads that name a form. */
function namedOverloads(form: Wrapper, isAsync: boolean, skipped: number): Signature[] {
  const naming = `{ specificName: ${quoted(form.specificName)} }`;
  return overloadsOf(form, isAsync, skipped).map(({ parameters, ...rest }) => {
    const others = parameters.find(({ name }) => name === 'options');
    const options = { name: 'options', type: others ? `${naming} & ${others.type}` : naming };
    return { ...rest, parameters: [...parameters.filter((each) => each !== others), options] };
  });
}

/** The overloads of one form. An elemental one gives a vector for vectors. */
export function overloadsOf(form: Wrapper, isAsync: boolean, skipped: number): Signature[] {
  const plan = isAsync ? form.async : form.sync;
  const whole = { ...plan, parameters: plan.parameters.slice(skipped), doc: isAsync ? '' : plan.doc };
  const arrays = form.positional.slice(skipped);
  if (!arrays.some(({ parameter }) => parameter.elemental)) return [whole];
  const parameters = whole.parameters.map((each, index) => {
    const parameter = arrays[index]?.parameter;
    if (!parameter || !isIntrinsic(parameter.variable.type)) return each;
    const { type } = parameter.variable;
    const data = /, ([^,]+)>$/.exec(acceptedType(type, 1, parameter.writable, false))?.[1];
    return {
      ...each,
      type: [intrinsicOf(type).accepts, `readonly (${intrinsicOf(type).accepts})[]`, ...(data ? [data] : [])].join(
        ' | ',
      ),
    };
  });
  let { returns } = whole;
  for (const {
    variable: { type },
  } of form.outputs)
    if (isIntrinsic(type))
      returns = returns.replace(`${returnedType(type, 1)} | ${returnedType(type, -1)}`, returnedType(type, 1));
  return [{ ...whole, parameters, returns }, whole];
}

/** The overloads of a form, for typed arrays that need no conversion. None where it converts no array. */
function ownKindOverloads(form: Wrapper, isAsync: boolean, skipped: number): Signature[] {
  const converting = /\$\.(NumberArray|TypedArray)\b/;
  const narrowed = (parameter: Signature['parameters'][number], index: number): Signature['parameters'][number] => {
    const { variable, rank, elemental } = form.positional[skipped + index]?.parameter ?? {};
    const dtype = variable && isIntrinsic(variable.type) && intrinsicOf(variable.type).dtype;
    if (!dtype || !converting.test(parameter.type)) return parameter;
    const data = storageOf(dtype);
    const isNested = /Tensor|AnyRank/.test(parameter.type);
    const forms = [
      ...(rank === 1 || !isNested ? [data] : []),
      ...(elemental && !isNested ? [] : [`$.StridedView<${data}>`]),
    ];
    return {
      ...parameter,
      type: [...forms, ...(elemental ? [intrinsicOf(variable.type as IntrinsicType).accepts] : [])].join(' | '),
    };
  };
  return overloadsOf(form, isAsync, skipped)
    .filter(({ parameters }) => parameters.some(({ name, type }) => name !== 'options' && converting.test(type)))
    .map((each) => ({ ...each, parameters: each.parameters.map(narrowed) }));
}

export function overloads(forms: Wrapper[], isAsync: boolean, skipped = 0): Signature[] {
  const weight = ({ positional }: Wrapper): number =>
    positional.reduce(
      (sum, { parameter, value }) =>
        sum + value.preference + (parameter.rank < 0 ? 10_000 : 0) + (parameter.rank > 1 ? 500 : 0),
      0,
    );
  const sorted = forms.toSorted((a, b) => weight(a) - weight(b));
  const isOfScalars = ({ positional }: Wrapper): boolean => positional.every(({ parameter }) => parameter.rank === 0);
  const [ofScalars, ofArrays] = [sorted.filter(isOfScalars), sorted.filter((form) => !isOfScalars(form))];
  const all = (some: Wrapper[]): Signature[] => some.flatMap((form) => overloadsOf(form, isAsync, skipped));
  // A typed array picks its own kind, though another form could convert it.
  const exact = ofArrays.length > 1 ? ofArrays.flatMap((form) => ownKindOverloads(form, isAsync, skipped)) : [];
  const named = lookalikes(sorted).flatMap((form) => namedOverloads(form, isAsync, skipped));
  return [...all(ofScalars), ...exact, ...all(ofArrays), ...named];
}
