/** One function for several forms. */
import type { Location } from '../../diagnostics.js';
import type { Context } from '../context.js';
import type { Callable, Generic, Specific } from '../data/package.js';
import { simple } from '../values/api-types.js';
import { certainForms } from './certain-forms.js';
import { keyOf, overloadsOf } from './overloads.js';

const takesHandle = ({ takes }: Specific): boolean =>
  takes.some(({ element }) => element?.base === 'integer' && element.handle);

/** A number is an integer before it is a handle of MPI's, and `a.opSub(b)` is `a - b` before it is `b - a`. */
const givesWay = (form: Specific): boolean => takesHandle(form) || form.isReversed === true;

export function genericOf(label: string, forms: Specific[], hidden: number): Generic {
  // Of two that fit alike, the first wins.
  const specifics = forms.toSorted((a, b) => Number(givesWay(a)) - Number(givesWay(b)));
  const keys = specifics.map(keyOf);
  // An elemental procedure is two forms of one name.
  const isRivalled = (form: Specific, i: number): boolean =>
    specifics.some(
      (other, j) => other.name !== form.name && keys[j] === keys[i] && (givesWay(form) || !givesWay(other)),
    );
  const named = specifics.map((each, i) => ({ ...each, needsName: isRivalled(each, i) }));
  return { label, hidden, specifics: named, certain: certainForms(specifics, hidden) };
}

export function warnOfLookalikes(context: Context, { label, specifics }: Generic, location: Location): void {
  const names = [...new Set(specifics.filter((form) => form.needsName && !form.isReversed).map(({ name }) => name))];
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
