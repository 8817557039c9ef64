/**
 * The overloads of a generic. TypeScript takes the first that fits, and a call the form that costs least. So each
 * overload returns whatever a form that can win on its arguments does, and narrow ones, on which few can, come first.
 */
import type { Generic, Specific } from '../data/package.js';
import type { ApiType, Field, Pattern, Signature } from '../data/types.js';
import { union } from '../values/api-types.js';
import { joined, type Part, split, whole } from './argument-types.js';
import { costOf, NO } from './costs.js';

type Form = Generic['specifics'][number];

/** Another form, which returns something else. It wins a tie if it `isEarlier`. */
interface Rival {
  takes: Pattern[];
  returns: ApiType;
  result: string;
  isEarlier: boolean;
}

/** The parts of each argument that an overload takes. */
type Narrowing = Part[][];

/** How many arguments get a turn at being widened first. */
const MOST_TURNS = 3;
const TOLERANCE = 1e-9;

function patternKey({ element, class: of, is, rank, flat, writable, nullable }: Pattern): string {
  const kind = element && ('kind' in element ? `${element.base}${element.kind}` : element.base);
  return [kind, of?.kind, is, rank, flat === true, writable === true, nullable === true].join();
}

/** Forms with the same key take the same arguments, and so differ only in their outputs. */
export const keyOf = ({ takes }: Specific): string => takes.map(patternKey).join(';');

const typeKey = (type: ApiType | ApiType[]): string =>
  JSON.stringify(type, (key, value) => (key === 'of' ? (value.kind ?? value.trampoline ?? value) : value));

/** Works out, for the forms of one generic, which can win against which. */
class Contest {
  private readonly patterns = new Map<string, Pattern>();
  private readonly leads = new Map<Part, Map<Pattern, number>>();
  private readonly wholes = new Map<string, Part>();
  private readonly entries: { form: Form; key: string; takes: Pattern[]; result: string }[];

  constructor(forms: Form[]) {
    const shared = (pattern: Pattern): Pattern => {
      const key = patternKey(pattern);
      if (!this.patterns.has(key)) this.patterns.set(key, pattern);
      return this.patterns.get(key) as Pattern;
    };
    this.entries = forms.map((form) => ({
      form,
      key: keyOf(form),
      takes: form.takes.map(shared),
      result: typeKey(form.callable.signature.returns),
    }));
  }

  /** The most by which `other` takes a value of `part` more cheaply than `own`, whose part it is. */
  private lead(part: Part, own: Pattern, other: Pattern): number {
    if (own === other) return 0;
    const known = this.leads.get(part) ?? new Map<Pattern, number>();
    this.leads.set(part, known);
    if (!known.has(other)) {
      const taken = part.samples.filter((sample) => costOf(sample, other) < NO);
      known.set(other, Math.max(...taken.map((sample) => costOf(sample, own) - costOf(sample, other))));
    }
    return known.get(other) as number;
  }

  private winners(takes: Pattern[], narrowing: Narrowing, rivals: Rival[]): Rival[] {
    return rivals.filter((rival) => {
      let total = 0;
      for (const [i, parts] of narrowing.entries()) {
        let most = -NO;
        for (const part of parts)
          most = Math.max(most, this.lead(part, takes[i] as Pattern, rival.takes[i] as Pattern));
        if (most === -NO) return false;
        total += most;
      }
      return total > (rival.isEarlier ? -TOLERANCE : TOLERANCE);
    });
  }

  /** Adds to `start` each part that lets no further result in, beginning with the argument `first`. */
  private widened(takes: Pattern[], start: Narrowing, all: Narrowing, first: number, rivals: Rival[]): Narrowing {
    const results = new Set(this.winners(takes, start, rivals).map(({ result }) => result));
    const others = rivals.filter(({ result }) => !results.has(result));
    const narrowing = [...start];
    for (const turn of all.keys()) {
      const i = (first + turn) % all.length;
      narrowing[i] = (all[i] as Part[]).filter(
        (part) => this.winners(takes, narrowing.with(i, [part]), others).length === 0,
      );
    }
    return narrowing;
  }

  /** What stands for one signature of a form, each with the number of other results that it may have. */
  overloadsFor(form: Form, signature: Signature): { signature: Signature; doubt: number }[] {
    const place = this.entries.findIndex((entry) => entry.form === form);
    const { key, takes, result } = this.entries[place] as (typeof this.entries)[number];
    const which = form.overloads.indexOf(signature);
    const candidates = this.entries.flatMap((other, index): Rival[] => {
      if (other.key === key || other.result === result || other.takes.length !== takes.length) return [];
      const { overloads, callable } = other.form;
      const counterpart = overloads.length > 1 && form.overloads.length > 1 ? overloads[which] : undefined;
      return [{ ...other, returns: (counterpart ?? callable.signature).returns, isEarlier: index < place }];
    });
    if (candidates.length === 0) return [{ signature, doubt: 0 }];

    const patterns = [...this.patterns.values()];
    const wholes = takes.map((pattern, i): Part[] => {
      const [id, { type }] = [patternKey(pattern), signature.parameters[i] as Field];
      if (!this.wholes.has(id)) this.wholes.set(id, whole(type, pattern, patterns));
      return [this.wholes.get(id) as Part];
    });
    const rivals = this.winners(takes, wholes, candidates);
    const overload = (narrowing: Narrowing): { signature: Signature; doubt: number } => {
      const others = new Map(this.winners(takes, narrowing, rivals).map((each) => [each.result, each.returns]));
      const parameters = signature.parameters.map((field, i) =>
        narrowing[i]?.[0] === wholes[i]?.[0] ? field : { ...field, type: joined(narrowing[i] as Part[]) },
      );
      const returns = union(signature.returns, ...others.values());
      return { signature: { ...signature, parameters, returns }, doubt: others.size };
    };

    const telling = [...takes.keys()].filter((i) => rivals.some((rival) => rival.takes[i] !== takes[i]));
    const splits = takes.map((pattern, i) =>
      telling.includes(i)
        ? split((signature.parameters[i] as Field).type, pattern, patterns)
        : { parts: wholes[i] as Part[], usual: wholes[i] as Part[] },
    );
    const all = splits.map(({ parts }) => parts);
    const narrowings = [0, 1, 2].flatMap((choice) => {
      const start = splits.map(({ usual }) => [usual[choice] ?? (usual[0] as Part)]);
      return telling.slice(0, MOST_TURNS).map((first) => this.widened(takes, start, all, first, rivals));
    });
    const widest = overload(wholes);
    return [...narrowings.map(overload).filter(({ doubt }) => doubt < widest.doubt), widest];
  }
}

export function overloadsOf({ specifics, hidden }: Generic): Signature[] {
  const contest = new Contest(specifics);
  const sorted = specifics.toSorted((a, b) => a.preference - b.preference);
  const unnamed = sorted.flatMap((form) => {
    const deprecated = form.needsName
      ? `Other forms take the same arguments. Choose with specificName, as in { specificName: '${form.name}' }.`
      : undefined;
    return form.overloads
      .flatMap((each) => contest.overloadsFor(form, each))
      .map(({ signature, doubt }) => ({ signature: { ...signature, deprecated }, doubt }));
  });
  const named = sorted.flatMap(({ overloads, needsName, name }) => {
    const naming: Field = { name: 'specificName', type: { form: 'literal', value: name } };
    return needsName ? overloads.map((each) => ({ ...each, options: [naming, ...each.options] })) : [];
  });
  return [...unnamed.sort((a, b) => a.doubt - b.doubt).map(({ signature }) => signature), ...named].map((each) => ({
    ...each,
    parameters: each.parameters.slice(hidden),
    inputs: each.inputs.slice(hidden),
  }));
}
