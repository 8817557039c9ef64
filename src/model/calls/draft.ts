/** A call while the kinds of its values add their steps to it. */
import type { Expression } from '../../tree/expression.js';
import type { Procedure, Type } from '../../tree/nodes.js';
import { printExpression } from '../../tree/print.js';
import type { Context } from '../context.js';
import type { Callee, Parameter, Slot } from '../data/call.js';
import { type Formula, literal, operation } from '../data/formula.js';
import type { Preparing, Receiving, Sending, Settling } from '../data/steps.js';
import { unlessRefused } from '../refusal.js';
import { evaluateInFortran } from './evaluation.js';
import { Translator } from './formulas.js';
import { FrameLayout } from './frame.js';
import { type Need, needsOf, type Pending } from './order.js';
import { evaluateInC } from './signature-code.js';

export class Draft {
  readonly frame = new FrameLayout();
  readonly pending: Pending[] = [];
  readonly send: Sending[] = [];
  readonly receive: Receiving[] = [];
  readonly settle: Settling[] = [];
  readonly flags: { name: string; doc: string }[] = [];
  /** Remarks for the documentation. */
  readonly notes: { parameter: Parameter; text: string }[] = [];
  /** What stands in for each size that the caller may leave out. */
  readonly sizes = new Map<Parameter, () => Formula>();
  /** The outputs that it allocates by an extent that Fortran works out. */
  readonly evaluated: Parameter[] = [];
  private readonly evaluations = new Map<string, Formula>();
  readonly byName: Map<string, Parameter>;

  constructor(
    readonly context: Context,
    readonly label: string,
    readonly procedure: Procedure,
    readonly callee: Callee,
    readonly parameters: Parameter[],
    readonly isElemental: boolean,
    /** Whether Fortran picks the procedure by the ranks of its arguments. */
    readonly isThroughGeneric: boolean,
    /** Whether it takes in order the outputs whose extents Fortran works out. */
    readonly isFilling: boolean,
  ) {
    this.byName = new Map(parameters.filter(({ isResult }) => !isResult).map((each) => [each.variable.name, each]));
  }

  /** Whether it reads or writes a variable, and calls no procedure. */
  get isAccessor(): boolean {
    return this.callee.kind === 'get' || this.callee.kind === 'set' || this.callee.kind === 'count';
  }

  /** Whether its result is a constant or a protected variable, which JavaScript must not change. */
  get isReadOnly(): boolean {
    if (this.callee.kind !== 'get') return false;
    const { within, variable } = this.callee.place;
    return [...within, variable].some(({ attributes }) => attributes.has('parameter') || attributes.has('protected'));
  }

  get self(): Parameter | undefined {
    return this.parameters.find(({ isSelf }) => isSelf);
  }

  /** Adds the steps that give a parameter its value, once all is there that their formulas use. */
  prepare(parameter: Parameter, stage: Pending['stage'], steps: Preparing[], uses: (Formula | undefined)[] = []): void {
    const needs = needsIn(uses).filter(({ of }) => of !== parameter);
    const isLate = stage === 'convert' && needs.length > 0;
    this.pending.push({ steps, stage: isLate ? 'compute' : stage, needs, gives: { of: parameter, fitted: false } });
  }

  /** The slot that tells an argument that was left out from one that is null, where Fortran has to know which. */
  presenceFlag(parameter: Parameter): Slot | undefined {
    if (!parameter.optional || !parameter.nullable) return undefined;
    const slot = this.frame.flagFor(parameter, 'flag', { as: 'record' });
    this.send.push({ op: 'put-flag', parameter, slot, test: 'present' });
    return slot;
  }

  /** An extent or a length of a parameter, which Fortran works out where no formula can. */
  size(expression: Expression, of: Parameter): Formula {
    return unlessRefused(
      () => this.formula(expression, 'integer'),
      (refusal) => {
        // Fortran makes a result by itself.
        if (of.isResult || expression.kind === 'signature') throw refusal;
        const key = printExpression(expression);
        const formula = this.evaluations.get(key) ?? evaluateInFortran(this, expression);
        this.evaluations.set(key, formula);
        return formula;
      },
    );
  }

  isEvaluated(formula: Formula | undefined): boolean {
    return formula !== undefined && [...this.evaluations.values()].includes(formula);
  }

  /** An expression as a value of `type`. `rank` is that of the array whose indices it may use. */
  formula(expression: Expression, type: Type['base'], rank = 0): Formula {
    const exact = expression.kind === 'signature' ? expression.parsed : undefined;
    if (type === 'integer' && exact?.kind === 'integer' && exact.value > Number.MAX_SAFE_INTEGER)
      return literal(exact.value);
    const translate = (): Formula => {
      const translator = new Translator(this.context, this.byName);
      if (type === 'logical') return translator.truth(expression);
      const value =
        type === 'integer' || type === 'real' ? translator.number(expression) : translator.value(expression);
      if (type === 'character' && value.type === 'integer') return operation('to-letter', value.formula);
      return type === 'integer' && value.type === 'real' ? operation('trunc', value.formula) : value.formula;
    };
    return unlessRefused(translate, (refusal) => {
      if (expression.kind !== 'signature') throw refusal;
      const number = evaluateInC(this, expression, rank);
      if (type === 'logical') return operation('!=', number, literal(0));
      return type === 'character'
        ? operation('to-letter', number)
        : type === 'integer'
          ? operation('trunc', number)
          : number;
    });
  }
}

export function needsIn(formulas: (Formula | undefined)[]): Need[] {
  return formulas.flatMap((formula) => (formula ? needsOf(formula) : []));
}
