/** Picks the specific procedure of a generic, by the count, rank and type of its arguments. */
import { depthOf, isView } from '../arrays/sources.js';
import { show } from '../errors.js';
import { type Fields, isPlain, keysOf } from '../objects/components.js';
import { handleIn } from '../objects/handles.js';
import { Choice, type Form, UNREMEMBERED } from './choices.js';
import { areInRange, areWhole, cost, NO, type Pattern, type Unchecked, wantedBy } from './patterns.js';

export type { Pattern } from './patterns.js';

export interface Specific {
  call: (...values: never[]) => unknown;
  callAsync?: (...values: never[]) => unknown;
  signature: string;
  /** Set where another takes the same, and `{ specificName }` tells them apart. */
  name?: string;
  takes: Pattern[];
  /** `specificName` is among them if the specific accepts that key itself. */
  options?: Record<string, Pattern>;
}

/** A form that does not take some arguments, and why. */
interface Misfit {
  signature: string;
  fault: string;
}

/** How well a specific takes some arguments. */
interface Fit {
  specific: Specific;
  total: number;
  unchecked: Unchecked;
  /** Why it does not take them. */
  fault: string | undefined;
}

/** How many choices a generic works out before it forgets them, so that ever new arguments do not fill the memory. */
const MOST_REMEMBERED = 1000;

/** Where the numbers are too large for every form, the first one's `RangeError` says which. */
function bestOf(ranked: Fit[]): Specific | undefined {
  const best = ranked.find(({ unchecked }) => areInRange(unchecked));
  return (best ?? ranked.find(({ unchecked }) => areWhole(unchecked)))?.specific;
}

function fitOf(specific: Specific, values: unknown[], hidden: number, isAsync: boolean): Fit {
  const { takes, options = {}, name } = specific;
  const fit: Fit = { specific, total: 0, unchecked: [], fault: undefined };
  const add = (value: unknown, pattern: Pattern, argument: string): void => {
    if (fit.fault) return;
    fit.total += cost(value, pattern, fit.unchecked);
    if (fit.total === NO) fit.fault = `${argument} must be ${wantedBy(pattern)}`;
  };
  const named = values[takes.length];
  if (values.length < takes.length || values.length > takes.length + 1 || (named !== undefined && !isPlain(named))) {
    const count = takes.length - hidden;
    const rest = Object.keys(options).length > 0 ? ', and then an object of options' : '';
    return { ...fit, fault: `takes ${count} argument${count === 1 ? '' : 's'}${rest}` };
  }
  for (const [i, pattern] of takes.entries())
    add(values[i], pattern, i < hidden ? 'this' : (pattern.name ?? `argument ${i + 1 - hidden}`));
  for (const key of keysOf(named)) {
    const value = named?.[key];
    if (key === 'specificName') {
      if (value !== undefined && value !== name) fit.fault ??= name ? 'is not the one named' : 'takes no specificName';
    } else if (Object.hasOwn(options, key)) {
      if (value !== undefined) add(value, options[key], key);
    } else if (!isAsync || key !== 'abortSignal') {
      fit.fault ??= `has no option '${key}'`;
    }
  }
  return fit;
}

/** What calls a specific with the arguments that chose it. */
function formOf({ takes, options = {} }: Specific, call: Form, values: unknown[]): Form {
  const named = values[takes.length] as Fields | undefined;
  if (!named || !('specificName' in named) || 'specificName' in options) return call;
  if (keysOf(named).length === 1) return (...given) => call(...given.slice(0, takes.length));
  return (...given) => {
    const { specificName: _, ...others } = given[takes.length] as Fields;
    return call(...given.with(takes.length, others));
  };
}

/** A value as a refusal shows it: with what a generic goes by. */
function described(value: unknown, isOption = false): string {
  if (handleIn(value)) return show(value);
  if (isView(value))
    return `${isPlain(value) ? 'a view' : show(value)} of rank ${value.shape?.length} over ${show(value.data)}`;
  if (Array.isArray(value)) {
    const depth = depthOf(value);
    let first: unknown = value;
    for (let level = 0; level < depth; level++) first = (first as unknown[])[0];
    return `an array of rank ${depth}${first === undefined ? '' : ` that starts with ${show(first)}`}`;
  }
  if (isOption || !isPlain(value)) return show(value);
  const entries = Object.entries(value).map(([key, option]) => `${key}: ${described(option, true)}`);
  return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
}

export class Generic {
  private list: Specific[] | (() => Specific[]);
  choices: Choice = new Choice();
  private remembered = 0;

  /** The specifics are listed at the first call, when every class exists. Messages leave out `hidden` arguments: a method's object. */
  constructor(
    private readonly name: string,
    private readonly hidden: number,
    list: () => Specific[],
  ) {
    this.list = list;
  }

  /** The function that takes these arguments. The caller calls it, so that each generic has a call site of its own. */
  choose(...values: unknown[]): Form {
    // V8 makes no array of `values` so long as it is only indexed and spread, so it is never passed on whole.
    let choice = this.choices;
    for (let i = 0; i < values.length; i++) choice = choice.after(values[i]);
    return choice.form ?? this.find(...values) ?? this.refuseEach(...values);
  }

  /** Like `choose`, but gives null in place of a refusal. */
  find(...values: unknown[]): Form | null {
    let choice = this.choices;
    for (let i = 0; i < values.length; i++) choice = choice.after(values[i]);
    return choice.form !== undefined ? choice.form : this.learn(choice, ...values);
  }

  private fits(values: unknown[], isAsync: boolean): Fit[] {
    if (typeof this.list === 'function') this.list = this.list();
    return this.list.map((specific) => fitOf(specific, values, this.hidden, isAsync));
  }

  /** The specifics that may take the arguments, the best first. */
  private ranked(values: unknown[], isAsync: boolean): Fit[] {
    return this.fits(values, isAsync)
      .filter(({ fault }) => !fault)
      .sort((a, b) => a.total - b.total);
  }

  private learn(choice: Choice, ...values: unknown[]): Form | null {
    const ranked = this.ranked(values, false);
    const best = bestOf(ranked);
    const form = best ? formOf(best, best.call as Form, values) : null;
    // A choice that rests on the numbers in a typed array does not hold for its whole class.
    if (choice !== UNREMEMBERED && !ranked[0]?.unchecked.length) {
      choice.form = form;
      if (best?.call === form) choice.specific = (this.list as Specific[]).indexOf(best);
    }
    if (++this.remembered > MOST_REMEMBERED) [this.choices, this.remembered] = [new Choice(), 0];
    return form;
  }

  private refuseEach(...values: unknown[]): never {
    return this.refuse(values);
  }

  /** Shows what came, and then each form with what is wrong. `other` is one more form, which is no specific. */
  refuse(values: unknown[], other?: Misfit, isAsync = false): never {
    // An elemental procedure has a form for scalars and one for arrays, and the latter takes all that the former does.
    const faults = new Map<string, string>();
    for (const { specific, fault = 'takes whole numbers only' } of this.fits(values, isAsync)) {
      const { signature, name } = specific;
      faults.set(name ? `${signature}, with specificName '${name}'` : signature, fault);
    }
    if (other) faults.set(other.signature, other.fault);
    const came = values.slice(this.hidden).map((value) => described(value));
    const forms = Array.from(faults, ([signature, fault]) => `\n  ${signature}: ${fault}`);
    throw new TypeError(`${this.name} has no form that takes (${came.join(', ')}). It has:${forms.join('')}`);
  }

  async callAsync(values: unknown[]): Promise<unknown> {
    const best = bestOf(this.ranked(values, true));
    return best ? formOf(best, best.callAsync as Form, values)(...values) : this.refuse(values, undefined, true);
  }
}
