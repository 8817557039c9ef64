/** What a package exports for a procedure, a generic or a binding: a function and its asynchronous twin. */
import type { Location } from '../diagnostics.js';
import type { Procedure } from '../tree/nodes.js';
import type { Context } from './context.js';
import type { Described } from './documentation.js';
import type { FunctionPlan, Signature } from './model.js';
import { indent, key, quoted } from './names.js';
import { lookalikes, overloads, overloadsOf } from './overloads.js';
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
  context.script.wrappers.push(sync, async);
}

function patternOf(fields: string[]): string {
  return `{ ${fields.join(', ')} }`;
}

/** The runtime's `Generic` for some forms; gives its identifier. `skipped` leading parameters stay out of its messages. */
export function dispatcher(context: Context, label: string, forms: Wrapper[], skipped = 0): string {
  const name = context.scriptNames.claim(`${label}$generic`);
  const alike = lookalikes(forms);
  const specifics = forms.flatMap((form) => {
    const { sync, async, positional, options, described, specificName } = form;
    const declarations = positional
      .slice(skipped)
      .map(({ parameter }) => described.find((each) => each.name === parameter.given)?.declaration);
    const signature = `${label}(${[...declarations, ...(options.length > 0 ? [`{ ${options.map((each) => each.name).join(', ')} }`] : [])].join('; ')})`;
    const named =
      options.length > 0
        ? [`options: { ${options.map((each) => `${key(each.name)}: ${patternOf(each.pattern)}`).join(', ')} },`]
        : [];
    const takes = `takes: [${positional.map(({ parameter, value }) => patternOf([`name: ${quoted(parameter.name)}`, ...value.pattern])).join(', ')}],`;
    return [
      '{',
      ...indent([
        `call: ${sync.name},`,
        `callAsync: ${async.name},`,
        `signature: ${quoted(signature)},`,
        takes,
        ...(alike.includes(form) ? [`name: ${quoted(specificName)},`] : []),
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
  const passed = asMethod ? 'this, ...values' : '...values';
  const plan = (isAsync: boolean): FunctionPlan => ({
    name: isAsync ? `${identifier}Async` : identifier,
    doc: '',
    parameters: [{ name: 'values', type: 'unknown[]', rest: true }],
    returns: isAsync ? 'Promise<unknown>' : 'unknown',
    overloads: overloads(forms, isAsync, skipped).map((each) => ({
      ...each,
      doc: isAsync ? '' : [doc, each.doc].filter(Boolean).join('\n\n'),
    })),
    body: [isAsync ? `return ${chooser}.callAsync([${passed}]);` : `return ${chooser}.choose(${passed})(${passed});`],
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
