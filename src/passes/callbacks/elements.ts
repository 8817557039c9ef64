/**
 * `call f(work(k))` may pass one value, or the array that starts there. The call alone cannot tell, so this weighs
 * what the rest of the body does with that element.
 */
import { type CallArgument, type Expression, operands, subexpressions } from '../../tree/expression.js';
import type { Variable } from '../../tree/nodes.js';
import { printExpression } from '../../tree/print.js';
import type { Scope } from '../../tree/scope.js';
import { expressionsOf, statementsIn } from '../../tree/statement.js';
import { type Body, type Call, dummyFor } from '../bodies/step.js';
import type { Resolver } from '../types/resolver.js';
import { attempt } from '../types/unknown.js';

type Element = Expression & { kind: 'call' };

export interface Verdict {
  startsArray: boolean;
  isCertain: boolean;
}

/** What a body shows of its array elements. */
interface Uses {
  /** Names that go up or down by one. */
  counters: Set<string>;
  /** The elements that are read or assigned as values, and those given for an array of a known procedure, as text. */
  asValues: Map<string, Element>;
  asArrays: Set<string>;
}

/** The terms of a sum, whatever their signs. */
function termsOf(e: Expression): Expression[] {
  if (e.kind === 'unary') return termsOf(e.operand);
  return e.kind === 'binary' && (e.operator === '+' || e.operator === '-') ? [e.left, e.right].flatMap(termsOf) : [e];
}

const isVariable = ({ kind }: Expression): boolean => kind === 'name' || kind === 'component';

/** The variables among the terms of a subscript, such as `k` and `state%start`. */
const namesIn = (subscript: CallArgument | undefined): string[] =>
  (subscript ? termsOf(subscript.value) : []).filter(isVariable).map(printExpression);

const isOne = (e: Expression | undefined): boolean => !e || termsOf(e).map(printExpression).join() === '1';

function usesIn({ scope, steps }: Body): Uses {
  const uses: Uses = { counters: new Set(), asValues: new Map(), asArrays: new Set() };
  const actuals = new Set<Expression>();
  for (const { targets, arguments: list } of steps.flatMap(({ calls }) => calls)) {
    for (const [position, actual] of list.entries()) {
      const ranks = targets.map((target) => dummyFor(target, actual, position)?.dimensions.length);
      if (!ranks.includes(0)) actuals.add(actual.value);
      if (actual.value.kind === 'call' && ranks.some(Boolean)) uses.asArrays.add(printExpression(actual.value));
    }
  }
  for (const statement of statementsIn(scope.body)) {
    const parts = expressionsOf(statement).flatMap((e) => [...subexpressions(e)]);
    const controls = [
      ...(statement.kind === 'do' ? statement.controls : []),
      ...parts.flatMap((e) => (e.kind === 'implied-do' ? e.control : [])),
    ];
    for (const { counter, step } of controls) if (isOne(step)) uses.counters.add(counter);
    for (const e of parts) if (e.kind === 'call' && !actuals.has(e)) uses.asValues.set(printExpression(e), e);
    if (statement.kind !== 'assignment' || !isVariable(statement.target)) continue;
    const terms = termsOf(statement.value);
    if (terms.length !== 2) continue;
    const [target, texts] = [printExpression(statement.target), terms.map(printExpression)];
    if (texts.includes('1') && texts.includes(target)) uses.counters.add(target);
  }
  return uses;
}

export class ElementReader {
  private readonly uses = new Map<Scope, Uses>();

  constructor(
    private readonly resolver: Resolver,
    private readonly bodies: Map<Scope, Body>,
  ) {}

  /** The element that an actual argument is, if Fortran lets an array start there. */
  private elementIn({ scope, arguments: list }: Call, position: number): Element | undefined {
    const { value, parenthesised } = list[position] ?? {};
    if (value?.kind !== 'call' || parenthesised) return undefined;
    const variable: Variable | undefined = this.resolver.names.variable(scope, value.name);
    const isContiguous =
      variable?.attributes.has('allocatable') || variable?.dimensions.every(({ kind }) => kind !== 'assumed-shape');
    const isNumeric = variable && 'kind' in variable.type && variable.type.base !== 'character';
    return variable?.dimensions.length && isContiguous && isNumeric ? value : undefined;
  }

  private usesOf({ scope: { unit } }: Call): Uses {
    const body = this.bodies.get(unit);
    const uses =
      this.uses.get(unit) ??
      (body ? usesIn(body) : { counters: new Set<string>(), asValues: new Map(), asArrays: new Set<string>() });
    this.uses.set(unit, uses);
    return uses;
  }

  /** The calls walk through the array, or the same call also passes the element beside it. */
  private isOneOfSeveral(call: Call, element: Element): boolean {
    if (namesIn(element.arguments[0]).some((name) => this.usesOf(call).counters.has(name))) return true;
    const subscripts = ({ arguments: [first, ...rest] }: Element): string =>
      [namesIn(first), ...rest.map(({ value }) => printExpression(value))].join();
    const isPlain = ({ arguments: [first] }: Element): boolean =>
      (first ? termsOf(first.value) : []).every(
        (term) => isVariable(term) || (term.kind === 'integer' && term.value <= 3n),
      );
    return call.arguments.some(
      ({ value }) =>
        value !== element &&
        value.kind === 'call' &&
        value.name === element.name &&
        isPlain(value) &&
        isPlain(element) &&
        subscripts(value) === subscripts(element),
    );
  }

  /** The body gives the same element for an array, or counts on from it: `work(k + i - 1)`. */
  private isBase(call: Call, element: Element): boolean {
    const { asArrays, asValues, counters } = this.usesOf(call);
    const base = namesIn(element.arguments[0]);
    const countsOn = ({ name, arguments: [first] }: Element): boolean =>
      name === element.name &&
      base.every((each) => namesIn(first).includes(each)) &&
      namesIn(first).some((each) => counters.has(each));
    return asArrays.has(printExpression(element)) || (base.length > 0 && [...asValues.values()].some(countsOn));
  }

  /** An array is of use only with its size, which an integer or another array can tell. */
  private mayTellSize({ scope, arguments: list }: Call): boolean {
    return list.some(({ value }) => {
      const typed = attempt(() => this.resolver.typeOf(value, scope));
      return typed && (typed.dimensions.length > 0 || (typed.type.base === 'integer' && value.kind !== 'call'));
    });
  }

  /** For a position at which no call passes an array. Gives nothing unless all pass an element. */
  judge(calls: Call[], position: number): Verdict | undefined {
    const sites = calls.flatMap((call) => {
      const element = this.elementIn(call, position);
      return element ? [{ call, element }] : [];
    });
    if (sites.length < calls.length) return undefined;
    if (sites.some(({ call, element }) => this.isOneOfSeveral(call, element)))
      return { startsArray: false, isCertain: true };
    const isSized = calls.every((call) => this.mayTellSize(call));
    const isFunction = calls.some((call) => call.isFunction);
    if (isFunction && !isSized) return { startsArray: false, isCertain: true };
    if (sites.some(({ call, element }) => this.isBase(call, element))) return { startsArray: true, isCertain: true };
    const isValue = sites.some(({ call, element }) => this.usesOf(call).asValues.has(printExpression(element)));
    const isColumn = sites.every(({ element }) => element.arguments.length > 1 && isOne(operands(element)[0]));
    return { startsArray: isSized && !isValue && (isColumn || !isFunction), isCertain: false };
  }
}
