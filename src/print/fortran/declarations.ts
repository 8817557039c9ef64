/** Declares users' procedures: in an interface body, or as a trampoline. The model has made them fit to be declared. */
import { UNKNOWN_BOUND } from '../../model/calls/interfaces.js';
import { namesIn } from '../../model/calls/sizes.js';
import type { IntrinsicType } from '../../model/data/types.js';
import { type Expression, mapOperands } from '../../tree/expression.js';
import type { Dimension, Procedure, TypeParameterValue, Variable } from '../../tree/nodes.js';
import { specificationsOf } from '../../tree/parts.js';
import { printExpression } from '../../tree/print.js';
import { indent } from '../lines.js';
import type { Piece } from './scope.js';
import { intrinsicType, quoted } from './syntax.js';

export const RESULT = 'fbind_result';

/** Declares the dummy arguments and the result of one procedure. */
export class Declarer {
  private readonly names: Map<string, string>;

  constructor(
    private readonly piece: Piece,
    private readonly procedure: Procedure,
    rename = (variable: Variable, _index: number): string => variable.declaredName,
  ) {
    this.names = new Map(procedure.arguments.map((variable, index) => [variable.name, rename(variable, index)]));
  }

  nameOf(variable: Variable): string {
    if (variable.type.base === 'label') return '*';
    return variable === this.procedure.result ? RESULT : (this.names.get(variable.name) as string);
  }

  private localised(expression: Expression): Expression {
    if (expression === UNKNOWN_BOUND) return { kind: 'name', name: 'fbind_unknown' };
    if (expression.kind === 'signature') return this.localised(expression.parsed as Expression);
    const made = mapOperands(expression, (operand) => this.localised(operand));
    if (made.kind !== 'name' && made.kind !== 'call') return made;
    const isOwn = !made.target || this.procedure.arguments.some((variable) => variable === made.target);
    return {
      ...made,
      name: isOwn || !made.target ? (this.names.get(made.name) ?? made.name) : this.piece.nameOf(made.target),
    };
  }

  expression(expression: Expression): string {
    return printExpression(this.localised(expression));
  }

  private dimension(dimension: Dimension): string {
    if (dimension.kind === 'assumed-rank') return '..';
    const lower = dimension.lower ? `${this.expression(dimension.lower)}:` : '';
    if (dimension.kind === 'assumed-shape') return lower || ':';
    return lower + (dimension.kind === 'explicit' ? this.expression(dimension.upper) : '*');
  }

  private length(value: TypeParameterValue): string {
    return value === 'assumed' ? '*' : value === 'deferred' ? ':' : this.expression(value);
  }

  type({ type }: Variable): string {
    if (type.base === 'derived')
      return this.piece.objectType(type, (_, index) => this.length(type.parameters?.[index] ?? 'assumed'));
    if (type.base === 'unlimited') return 'class(*)';
    if (type.base === 'procedure') return 'procedure()';
    if (type.base !== 'character') return this.piece.valueType(type as IntrinsicType);
    return intrinsicType(type, this.length(type.length));
  }

  shape({ dimensions }: Variable): string {
    return dimensions.length === 0 ? '' : `(${dimensions.map((each) => this.dimension(each)).join(', ')})`;
  }

  /** With all that makes up its characteristics, where `exact`; an intent matters to nothing but the compiler's checks. */
  declare(variable: Variable, exact: boolean, ...extra: string[]): string {
    const { type, intent } = variable;
    const isResult = variable === this.procedure.result;
    const dropped = ['save', 'parameter', 'protected', ...(isResult ? ['target'] : [])];
    const attributes = new Set([...[...variable.attributes].filter((each) => !dropped.includes(each)), ...extra]);
    if (attributes.has('pointer')) attributes.delete('target');
    // The caller deallocates an allocatable that is intent(out).
    const matters = intent === 'out' && (attributes.has('allocatable') || type.base === 'derived');
    if (
      intent &&
      !isResult &&
      type.base !== 'procedure' &&
      (matters || (exact && variable.intentOrigin === 'declared'))
    )
      attributes.add(`intent(${intent})`);
    return `${[this.type(variable), ...attributes].join(', ')} :: ${this.nameOf(variable)}${this.shape(variable)}`;
  }

  /** Each after those that its bounds may mention. */
  ordered(): Variable[] {
    const { arguments: all, result } = this.procedure;
    const isPlain = ({ dimensions, type }: Variable): boolean => dimensions.length === 0 && type.base !== 'character';
    const isFree = ({ dimensions, type }: Variable): boolean =>
      dimensions.every((each) => each.kind !== 'explicit' || each.upper.kind === 'integer') &&
      (type.base !== 'character' || typeof type.length === 'string' || type.length.kind === 'integer');
    const weight = (variable: Variable): number => (isPlain(variable) ? 0 : isFree(variable) ? 1 : 2);
    const [seen, ordered] = [new Set<Variable>(), [] as Variable[]];
    const add = (variable: Variable): void => {
      if (seen.has(variable)) return;
      seen.add(variable);
      const mentioned = specificationsOf(variable).flatMap(namesIn);
      all.filter(({ name }) => mentioned.includes(name)).forEach(add);
      ordered.push(variable);
    };
    const dummies = all.filter(({ type }) => type.base !== 'label');
    dummies.sort((a, b) => weight(a) - weight(b)).forEach(add);
    return [...ordered, ...(result ? [result] : [])];
  }

  /** The whole procedure, around its body. */
  around(body: string[], name: string, prefix: string, suffix: string): string[] {
    const { arguments: all, result } = this.procedure;
    const [unit, list] = [result ? 'function' : 'subroutine', all.map((variable) => this.nameOf(variable)).join(', ')];
    return [
      `${prefix}${unit} ${name}(${list})${result ? ` result(${RESULT})` : ''}${suffix}`,
      ...indent(body),
      `end ${unit}`,
    ];
  }
}

/** An interface block for an `external` procedure, or one that an `abstract` interface or a `dummy` has to match exactly. */
export function interfaceBlock(
  piece: Piece,
  procedure: Procedure,
  name: string,
  of: 'external' | 'abstract' | 'dummy',
): string[] {
  const declarer = new Declarer(piece, procedure);
  const { bindName, prefixes } = procedure;
  const exact = of !== 'external';
  const declarations = declarer.ordered().flatMap((variable) => {
    const { type } = variable;
    const hasInterface = exact && type.base === 'procedure' && !type.implicit && variable !== procedure.result;
    return hasInterface
      ? interfaceBlock(piece, type.interface, declarer.nameOf(variable), 'dummy')
      : declarer.declare(variable, exact);
  });
  const suffix = bindName === undefined ? '' : exact ? ' bind(c)' : ` bind(c, name=${quoted(bindName)})`;
  const body = declarer.around(['import', ...declarations], name, exact && prefixes.has('pure') ? 'pure ' : '', suffix);
  return [of === 'abstract' ? 'abstract interface' : 'interface', ...indent(body), 'end interface'];
}
