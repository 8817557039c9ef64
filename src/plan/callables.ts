/** What a package exports for a procedure, a generic or a binding: a function and its asynchronous twin. */
import type { Location } from '../diagnostics.js';
import type { Procedure } from '../tree/nodes.js';
import type { Context } from './context.js';
import type { Described } from './documentation.js';
import { acceptedType, type IntrinsicType, intrinsicOf, isIntrinsic, returnedType, storageOf } from './intrinsics.js';
import type { FunctionPlan, Signature } from './model.js';
import { indent, key, quoted } from './names.js';
import type { ReferenceEntry } from './reference.js';
import { Refusal } from './refusal.js';
import { planWrapper, type Wrapper, type WrapperSpec } from './wrapper.js';

export interface Callable {
  sync: FunctionPlan;
  async: FunctionPlan;
  /** The ways to call it, for a generic to choose from. Each is a function of the package. */
  forms: Wrapper[];
  described: Described[];
}

export function signaturesOf(plan: FunctionPlan): Signature[] {
  return plan.overloads ?? [plan];
}

export function printSignature(
  name: string,
  { parameters, returns }: Pick<Signature, 'parameters' | 'returns'>,
): string {
  const list = parameters.map(
    (each) => `${each.rest ? '...' : ''}${each.name}${each.optional ? '?' : ''}: ${each.type}`,
  );
  return `${name}(${list.join(', ')})${returns ? `: ${returns}` : ''}`
    .replaceAll('$.', '')
    .replace(/ \| undefined(?=;| })/g, '')
    .replace(/\$(Components|Callback)\b/g, '$1');
}

export function callableEntry(
  kind: 'function' | 'method',
  name: string,
  callable: Callable,
  doc: string,
  location: Location,
): ReferenceEntry {
  const signatures = signaturesOf(callable.sync).map((signature) => printSignature(name, signature));
  return { kind, name, signatures, doc, parameters: callable.described, members: [], topLevel: false, location };
}

export function addFunctions(context: Context, { sync, async }: Pick<Callable, 'sync' | 'async'>): void {
  context.script.functions.push(sync, async);
}

function patternOf(fields: string[]): string {
  return `{ ${fields.join(', ')} }`;
}

/** The runtime's `Generic` for some forms; gives its identifier. `skipped` leading parameters stay out of its messages. */
export function dispatcher(context: Context, label: string, forms: Wrapper[], skipped = 0): string {
  const name = context.scriptNames.claim(`${label}$generic`);
  const specifics = forms.flatMap(({ sync, async, positional, options, described }) => {
    const declarations = positional
      .slice(skipped)
      .map(({ parameter }) => described.find((each) => each.name === parameter.given)?.declaration);
    const signature = `${label}(${[...declarations, ...(options.length > 0 ? [`{ ${options.map((each) => each.name).join(', ')} }`] : [])].join('; ')})`;
    const named =
      options.length > 0
        ? [`options: { ${options.map((each) => `${key(each.name)}: ${patternOf(each.pattern)}`).join(', ')} },`]
        : [];
    const takes = `takes: [${positional.map(({ value }) => patternOf(value.pattern)).join(', ')}],`;
    return [
      '{',
      ...indent([
        `call: ${sync.name},`,
        `callAsync: ${async.name},`,
        `signature: ${quoted(signature)},`,
        takes,
        ...named,
      ]),
      '},',
    ];
  });
  context.script.constants.push({
    name,
    type: '$.Generic',
    doc: '',
    initializer: [`new $.Generic(${quoted(label)}, ${skipped}, (): $.Specific[] => [`, ...indent(specifics), '])'],
  });
  return name;
}

/** The overloads of one form. An elemental one gives a vector for vectors. */
function overloadsOf(form: Wrapper, isAsync: boolean, skipped: number): Signature[] {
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
  return [...all(ofScalars), ...exact, ...all(ofArrays)];
}

/** One function for several forms. With `asMethod`, each form takes the object first. */
export function generic(
  context: Context,
  identifier: string,
  label: string,
  doc: string,
  forms: Wrapper[],
  asMethod: boolean,
): Callable {
  const skipped = asMethod ? 1 : 0;
  const chooser = dispatcher(context, label, forms, skipped);
  const plan = (isAsync: boolean): FunctionPlan => ({
    name: isAsync ? `${identifier}Async` : identifier,
    doc: '',
    parameters: [{ name: 'values', type: 'unknown[]', rest: true }],
    returns: isAsync ? 'Promise<unknown>' : 'unknown',
    overloads: overloads(forms, isAsync, skipped).map((each) => ({
      ...each,
      doc: isAsync ? '' : [doc, each.doc].filter(Boolean).join('\n\n'),
    })),
    body: [`return ${chooser}.${isAsync ? 'callAsync' : 'call'}(${asMethod ? '[this, ...values]' : 'values'});`],
  });
  const described = [
    ...new Map(forms.flatMap((form) => form.described).map((each) => [each.name + each.declaration, each])).values(),
  ];
  return { sync: plan(false), async: plan(true), forms, described };
}

function elementalForm(context: Context, spec: WrapperSpec): Wrapper | undefined {
  const { procedure, self } = spec;
  const inputs = procedure.arguments.filter((variable) => variable !== self?.variable && variable.intent !== 'out');
  // With a scalar object that it may change, Fortran lets no other argument be an array.
  const changesSelf =
    self !== undefined && procedure.arguments.includes(self.variable) && self.variable.intent !== 'in';
  if (!procedure.prefixes.has('elemental') || inputs.length === 0 || changesSelf) return undefined;
  try {
    const identifier = context.scriptNames.claim(`${spec.identifier}$each`);
    const form = planWrapper(context, {
      ...spec,
      identifier,
      elemental: true,
      self: self && { ...self, asThis: false },
    });
    addFunctions(context, form);
    return form;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    context.report({
      severity: 'warning',
      message: `${spec.label} takes scalars only, though it is elemental: ${error.message}`,
      location: procedure.location,
    });
    return undefined;
  }
}

/** A procedure by itself. The caller adds its functions, to the package or to a class. */
export function planCallable(context: Context, spec: WrapperSpec): Callable {
  const scalar = planWrapper(context, spec);
  const each = elementalForm(context, spec);
  if (!each) return { ...scalar, forms: [scalar] };
  const asMethod = spec.self?.asThis === true;
  const tested = [
    ...scalar.positional.filter(({ parameter }) => !parameter.isSelf).map(({ parameter }) => parameter.given),
    ...scalar.options.map(({ name }) => `options?.${name}`),
  ];
  const extend = (plan: FunctionPlan, arrays: FunctionPlan, isAsync: boolean): FunctionPlan => {
    const passed = [...(asMethod ? ['this'] : []), ...plan.parameters.map(({ name }) => `${name} as never`)];
    const body = [
      `if (${tested.map((value) => `$.isArrayLike(${value})`).join(' || ')}) return ${arrays.name}(${passed.join(', ')});`,
      ...plan.body,
    ];
    const parameters = plan.parameters.map((parameter) => ({
      ...parameter,
      type: parameter.name === 'options' ? `Record<string, unknown>` : 'unknown',
    }));
    return {
      ...plan,
      parameters,
      returns: isAsync ? 'Promise<unknown>' : 'unknown',
      body,
      overloads: [plan, ...overloadsOf(each, isAsync, asMethod ? 1 : 0)],
    };
  };
  return {
    sync: extend(scalar.sync, each.sync, false),
    async: extend(scalar.async, each.async, true),
    forms: [scalar, each],
    described: scalar.described,
  };
}

/** The first argument of a defined assignment is changed in place, whatever its intent. */
export function asAssignment(procedure: Procedure): Procedure {
  const [first, ...rest] = procedure.arguments;
  return first?.intent === 'out' && first.type.base === 'derived'
    ? { ...procedure, arguments: [{ ...first, intent: 'inout' }, ...rest] }
    : procedure;
}
