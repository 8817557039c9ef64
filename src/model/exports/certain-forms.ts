/** The forms of a generic that plain scalars choose whatever their values, so that a call need not look them up. */
import type { CertainForm, ScalarClass, Specific } from '../data/package.js';
import type { Pattern } from '../data/types.js';
import { CONVERTED, costOf, type Leaf, NO } from './costs.js';

/** Of each class, the value that most forms take. A form that takes the whole class takes all of it at one cost. */
const MOST_TAKEN: Record<ScalarClass, Leaf> = {
  number: { is: 'number', bytes: 1 },
  int32: { is: 'number', bytes: 1 },
  complex: { is: 'complex' },
  string: { is: 'string' },
  boolean: { is: 'boolean' },
};

const CLASS_OF_BASE: Partial<Record<string, ScalarClass>> = {
  real: 'number',
  complex: 'complex',
  character: 'string',
  logical: 'boolean',
};

function classTakenBy({ element, rank, is }: Pattern): ScalarClass | undefined {
  if (!element || rank !== 0 || is) return undefined;
  if (element.base === 'integer') return element.kind >= 4 && !element.unsigned ? 'int32' : undefined;
  return CLASS_OF_BASE[element.base];
}

/** `{ re, im }` may be the components of a derived type too. */
function leastCost(leaf: Leaf, pattern: Pattern | undefined): number {
  if (!pattern) return NO;
  return leaf.is === 'complex' && pattern.class ? CONVERTED : costOf({ leaf, rank: 0 }, pattern);
}

const totalOf = (leaves: Leaf[], { takes }: Specific): number =>
  leaves.reduce((sum, leaf, i) => sum + leastCost(leaf, takes[i]), 0);

const optionOf = ({ options }: Specific, key: string): Pattern | undefined => options.find(({ name }) => name === key);

/** A method's object is taken to be of the form's own type, which holds only where every other form takes that too. */
function leavesOfObject({ takes: [self] }: Specific, specifics: Specific[]): Leaf[] | undefined {
  const leaves: Leaf[] | undefined = self?.class && self.rank === 0 ? [{ is: 'object', of: self.class }] : undefined;
  return leaves && specifics.every((each) => totalOf(leaves, each) < NO) ? leaves : undefined;
}

function certainForm(own: Specific, specifics: Specific[], hidden: number): CertainForm | undefined {
  const specific = specifics.indexOf(own);
  const classes = own.takes.slice(hidden).flatMap((pattern) => classTakenBy(pattern) ?? []);
  const object = hidden > 0 ? leavesOfObject(own, specifics) : [];
  if (!object || hidden + classes.length < own.takes.length) return undefined;
  if (classes.at(-1) === 'complex' && specifics.some((each) => optionOf(each, 're'))) return undefined;

  const leaves = [...object, ...classes.map((each) => MOST_TAKEN[each])];
  const total = totalOf(leaves, own);
  const rivals = specifics.filter((each) => each !== own && totalOf(leaves, each) < NO);
  /** `saving` is the most that options could take off a rival's total, beside its own. */
  const beatsAll = (saving: (rival: Specific) => number): boolean =>
    rivals.every((rival) => {
      const lead = totalOf(leaves, rival) - saving(rival) - total;
      return rival.takes.length > leaves.length || lead > 0 || (lead === 0 && specifics.indexOf(rival) > specific);
    });
  if (!beatsAll(() => 0)) return undefined;

  const options = own.options.flatMap((pattern) => {
    const taken = pattern.name === 'specificName' ? undefined : classTakenBy(pattern);
    return taken ? { name: pattern.name, taken } : [];
  });
  const saving = (rival: Specific): number =>
    options.reduce((sum, { name, taken }) => {
      const [ours, theirs] = [own, rival].map((each) => leastCost(MOST_TAKEN[taken], optionOf(each, name)));
      return sum + Math.max((ours as number) - (theirs as number), 0);
    }, 0);
  const mayBeAnArgument = rivals.some(({ takes }) => {
    const last = takes.length === leaves.length + 1 ? takes.at(-1) : undefined;
    return last !== undefined && (last.class || last.is || last.element?.base === 'complex' || options.some(isOfView));
  });
  return { specific, classes, options: !mayBeAnArgument && beatsAll(saving) ? options : [] };
}

const isOfView = ({ name }: { name: string }): boolean => name === 'shape';

export function certainForms(specifics: Specific[], hidden: number): CertainForm[] {
  return specifics.flatMap((each) => certainForm(each, specifics, hidden) ?? []);
}
