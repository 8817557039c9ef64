import type { BinaryOperator } from '../tree/expression.js';

/** Each operator of the tree from the loosest to the tightest, as C has them, with its other spellings. */
const LEVELS: [BinaryOperator, ...string[]][][] = [
  [
    ['eqv', '.eqv.'],
    ['neqv', '.neqv.', '.xor.'],
  ],
  [['||', '.or.']],
  [['&&', '.and.']],
  [['|']],
  [['^']],
  [['&']],
  [
    ['==', '.eq.'],
    ['!=', '/=', '.ne.'],
  ],
  [
    ['<', '.lt.'],
    ['<=', '.le.'],
    ['>', '.gt.'],
    ['>=', '.ge.'],
  ],
  [['<<'], ['>>'], ['//']],
  [['+'], ['-']],
  [['*'], ['/'], ['%']],
  [['**']],
];

const OPERATORS = new Map(LEVELS.flat().flatMap((spellings) => spellings.map((each) => [each, spellings[0]])));

export function binaryOperator(spelling: string): BinaryOperator | undefined {
  return OPERATORS.get(spelling.toLowerCase());
}

/** From 1 up. */
export function precedenceOf(operator: BinaryOperator): number {
  return LEVELS.findIndex((level) => level.some(([name]) => name === operator)) + 1;
}
