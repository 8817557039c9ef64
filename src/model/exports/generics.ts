/** One function for several forms, and the overloads that say which form a call gets. */
import type { Location } from '../../diagnostics.js';
import type { Context } from '../context.js';
import type { Callable, Generic, Specific } from '../data/package.js';
import type { ApiType, Field, Pattern, Signature } from '../data/types.js';
import { dtypeOf, listsOf, simple, union } from '../values/api-types.js';

function patternKey({ element, class: of, is, rank, flat, writable, nullable }: Pattern): string {
  const kind = element && ('kind' in element ? `${element.base}${element.kind}` : element.base);
  return [kind, of?.kind, is, rank, flat === true, writable === true, nullable === true].join();
}

/** Forms with the same key take the same arguments, and so differ only in their outputs. */
export const keyOf = ({ takes }: Specific): string => takes.map(patternKey).join(';');

const takesHandle = ({ takes }: Specific): boolean =>
  takes.some(({ element }) => element?.base === 'integer' && element.handle);

export function genericOf(label: string, forms: Specific[], hidden: number): Generic {
  // A number is an integer before it is a handle of MPI's, and of two that fit alike the first wins.
  const specifics = forms.toSorted((a, b) => Number(takesHandle(a)) - Number(takesHandle(b)));
  const keys = specifics.map(keyOf);
  const isRivalled = (form: Specific, i: number): boolean =>
    specifics.some((other, j) => j !== i && keys[j] === keys[i] && (takesHandle(form) || !takesHandle(other)));
  return { label, hidden, specifics: specifics.map((each, i) => ({ ...each, needsName: isRivalled(each, i) })) };
}

/** An argument's type without what the form would have to convert: from another kind, or only from another `family`. */
function unconverted(type: ApiType, { element }: Pattern, family: boolean): ApiType {
  const dtype = element && dtypeOf(element);
  if (!element || !dtype) return type;
  const isWide = element.base === 'integer' && element.kind >= 8;
  const dropped =
    element.base === 'integer' ? (isWide ? 'number' : 'bigint') : element.base === 'complex' ? 'number' : undefined;
  const narrow = (part: ApiType): ApiType | false => {
    if (part.form === 'union') return union(...part.of.map(narrow));
    if (part.form === 'any-typed-array' || part.form === 'any-number-array')
      return family && element.base === 'integer' ? simple('any-integer-array') : { form: 'typed-array', dtype };
    if (part.form === 'list') return isWide && listsOf(narrow(part.of) || part.of, 1, true);
    if (part.form !== 'vector' && part.form !== 'tensor' && part.form !== 'any-rank')
      return part.form !== dropped && part;
    const data = (part.data && narrow(part.data)) || simple('unknown');
    const lists = isWide && part.form === 'vector' && listsOf(simple('bigint'), 1, true);
    return union(
      part.form !== 'tensor' && data,
      { form: 'view', data },
      lists,
      part.form === 'any-rank' && narrow(part.values),
    );
  };
  return narrow(type) || type;
}

/** TypeScript takes the first overload that fits, and a call the form that converts least. */
export function overloadsOf({ specifics, hidden }: Generic): Signature[] {
  const sorted = specifics.toSorted((a, b) => a.preference - b.preference);
  const signaturesOf = ({ overloads, needsName, name }: Generic['specifics'][number]): Signature[] =>
    overloads.map((each) => ({
      ...each,
      deprecated: needsName
        ? `Other forms take the same arguments. Choose with specificName, as in { specificName: '${name}' }.`
        : undefined,
    }));
  const narrowed = (form: Generic['specifics'][number], family: boolean): Signature[] =>
    signaturesOf(form).map((each) => {
      const parameters = each.parameters.map(
        (field, i): Field => ({ ...field, type: unconverted(field.type, form.takes[i] as Pattern, family) }),
      );
      return { ...each, parameters };
    });
  const kinds = new Set(specifics.map(({ takes }) => takes.map(({ element }) => element && dtypeOf(element)).join()));
  const exact =
    kinds.size > 1 ? [false, true].flatMap((family) => sorted.flatMap((form) => narrowed(form, family))) : [];
  const named = sorted.flatMap(({ overloads, needsName, name }) => {
    const naming: Field = { name: 'specificName', type: { form: 'literal', value: name } };
    return needsName ? overloads.map((each) => ({ ...each, options: [naming, ...each.options] })) : [];
  });
  return [...exact, ...sorted.flatMap(signaturesOf), ...named].map((each) => ({
    ...each,
    parameters: each.parameters.slice(hidden),
    inputs: each.inputs.slice(hidden),
  }));
}

export function warnOfLookalikes(context: Context, { label, specifics }: Generic, location: Location): void {
  const names = [...new Set(specifics.filter(({ needsName }) => needsName).map(({ name }) => name))];
  if (names.length === 0) return;
  const message = `${label} has forms that differ only in their outputs, and takes the first unless specificName names another`;
  const shown = `${names.slice(0, 6).join(', ')}${names.length > 6 ? ', ...' : ''}`;
  context.report({
    severity: 'warning',
    message,
    location,
    hint: `pass { specificName: '${names[0]}' }; the forms are ${shown}`,
  });
}

/** With `isMethod`, each form takes the object first. */
export function describeGeneric(
  context: Context,
  { name, label, doc, location }: { name: string; label: string; doc: string; location: Location },
  specifics: Specific[],
  isMethod: boolean,
): Callable {
  const generic = genericOf(label, specifics, isMethod ? 1 : 0);
  warnOfLookalikes(context, generic, location);
  const overloads = overloadsOf(generic).map((each) => ({
    ...each,
    doc: [doc, each.doc].filter(Boolean).join('\n\n'),
  }));
  const all = specifics.flatMap(({ callable }) => callable.described);
  const described = [...new Map(all.map((each) => [each.name + each.declaration, each])).values()];
  const signature = { parameters: [], options: [], returns: simple('unknown'), doc, inputs: [], outputs: [] };
  return {
    name,
    body: { does: 'choose', generic },
    signature,
    overloads,
    hasAsync: true,
    specifics,
    described,
    location,
  };
}
