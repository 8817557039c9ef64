/** The forms of a generic that plain scalars choose whatever their values, so that a call need not look them up. */
import type { CertainForm, ScalarClass, Specific } from '../data/package.js';
import type { Pattern } from '../data/types.js';
import { costOf, type Leaf, NO } from './costs.js';

/** Of each class, the value that most forms take. A form that takes the whole class takes all of it at one cost. */
const MOST_TAKEN: Record<ScalarClass, Leaf> = {
  number: { is: 'number', bytes: 1 },
  int32: { is: 'number', bytes: 1 },
  string: { is: 'string' },
  boolean: { is: 'boolean' },
};

const CLASS_OF_BASE: Partial<Record<string, ScalarClass>> = { real: 'number', character: 'string', logical: 'boolean' };

function classTakenBy({ element, rank, is }: Pattern): ScalarClass | undefined {
  if (!element || rank !== 0 || is) return undefined;
  if (element.base === 'integer') return element.kind >= 4 && !element.unsigned ? 'int32' : undefined;
  return CLASS_OF_BASE[element.base];
}

function winnerFor(classes: ScalarClass[], specifics: Specific[]): number {
  const totals = specifics.map(({ takes }) =>
    takes.length === classes.length
      ? classes.reduce((sum, each, i) => sum + costOf({ leaf: MOST_TAKEN[each], rank: 0 }, takes[i] as Pattern), 0)
      : NO,
  );
  return totals.indexOf(Math.min(...totals));
}

export function certainForms(specifics: Specific[]): CertainForm[] {
  return specifics.flatMap(({ takes }, specific) => {
    const classes = takes.flatMap((pattern) => classTakenBy(pattern) ?? []);
    return classes.length === takes.length && winnerFor(classes, specifics) === specific ? { specific, classes } : [];
  });
}
