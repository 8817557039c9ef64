/** Declares users' procedures in generated Fortran: for an interface body, or for a trampoline. */
import type { Expression } from '../tree/expression.js';
import type { Dimension, Procedure, Type, Variable } from '../tree/nodes.js';
import { printExpression } from '../tree/print.js';
import type { Context } from './context.js';
import { fortranType, isIntrinsic } from './intrinsics.js';
import type { FortranPiece } from './model.js';
import { indent } from './names.js';
import { Refusal, refuse } from './refusal.js';

export interface Scope {
  context: Context;
  piece: Pick<FortranPiece, 'imports'>;
}

export function rankOf({ dimensions }: Variable): number {
  return dimensions[0]?.kind === 'assumed-rank' ? -1 : dimensions.length;
}

/** `(:, :)` for rank 2, and nothing for a scalar. */
export function colons(rank: number): string {
  return rank === 0 ? '' : `(${Array(rank).fill(':').join(', ')})`;
}

export function derivedTypeName({ context, piece }: Scope, type: Extract<Type, { base: 'derived' }>): string {
  const path = context.paths.get(type.definition) ?? refuse(`the type ${type.definition.name} is private`);
  return `${type.polymorphic ? 'class' : 'type'}(${context.use(piece, path)})`;
}

/** The same expression, with the local names that the piece has for module entities and for dummy arguments. */
function localise(
  scope: Scope,
  expression: Expression,
  dummies: ReadonlyMap<string, string>,
  inSignature = false,
): Expression {
  const each = (inner: Expression): Expression => localise(scope, inner, dummies, inSignature);
  const nameOf = ({ name, target }: { name: string; target?: Procedure | Variable }): string | undefined => {
    const path = target && (scope.context.paths.get(target) ?? refuse(`${name} is private`));
    return path ? scope.context.use(scope.piece, path) : dummies.get(name);
  };
  switch (expression.kind) {
    case 'signature':
      return localise(scope, expression.parsed ?? refuse('it is C'), dummies, true);
    case 'name':
      return { kind: 'name', name: nameOf(expression) ?? refuse(`${expression.name} is not an argument`) };
    case 'call':
      if (inSignature && !['min', 'max', 'abs'].includes(expression.name)) refuse('it is C');
      return {
        kind: 'call',
        name: nameOf(expression) ?? expression.name,
        arguments: expression.arguments.map((a) => ({ ...a, value: each(a.value) })),
      };
    case 'component':
      return {
        ...expression,
        parent: each(expression.parent),
        arguments: expression.arguments?.map((a) => ({ ...a, value: each(a.value) })),
      };
    case 'range': {
      const [lower, upper, step] = [expression.lower, expression.upper, expression.step].map(
        (part) => part && each(part),
      );
      return { kind: 'range', lower, upper, step };
    }
    case 'array':
      return { kind: 'array', elements: expression.elements.map(each) };
    case 'unary':
      return { ...expression, operand: each(expression.operand) };
    case 'binary':
      if (inSignature && !['+', '-', '*', '/', '**'].includes(expression.operator)) refuse('it is C');
      return { ...expression, left: each(expression.left), right: each(expression.right) };
    case 'conditional':
    case 'cast':
    case 'unparsed':
      return refuse('it is not plain Fortran');
    default:
      return expression;
  }
}

/** Declares the dummy arguments and the result of one procedure. */
export class Declarer {
  readonly names = new Map<string, string>();

  constructor(
    private readonly scope: Scope,
    private readonly procedure: Procedure,
    rename?: (variable: Variable, index: number) => string,
  ) {
    procedure.arguments.forEach((variable, index) => {
      this.names.set(variable.name, rename?.(variable, index) ?? variable.declaredName);
    });
  }

  nameOf(variable: Variable): string {
    return variable.type.base === 'label' ? '*' : (this.names.get(variable.name) ?? 'fbind_result');
  }

  /** Nothing where the expression cannot be written here. */
  bound(expression: Expression): string | undefined {
    try {
      return printExpression(localise(this.scope, expression, this.names));
    } catch (error) {
      if (error instanceof Refusal) return undefined;
      throw error;
    }
  }

  private boundOrUnknown(variable: Variable, expression: Expression): string {
    const text = this.bound(expression);
    if (text === undefined && variable === this.procedure.result)
      refuse('the size of its result depends on something private');
    return text ?? 'fbind_unknown';
  }

  private dimension(variable: Variable, dimension: Dimension): string {
    if (dimension.kind === 'assumed-rank') return '..';
    const lower = dimension.lower ? `${this.boundOrUnknown(variable, dimension.lower)}:` : '';
    if (dimension.kind === 'assumed-shape') return lower || ':';
    return lower + (dimension.kind === 'explicit' ? this.boundOrUnknown(variable, dimension.upper) : '*');
  }

  type(variable: Variable): string {
    const { type } = variable;
    if (type.base === 'derived') return derivedTypeName(this.scope, type);
    if (type.base === 'unlimited') return 'class(*)';
    if (!isIntrinsic(type))
      return refuse(variable.problem ?? `${variable.name} is of a type that cannot be declared`, variable.location);
    if (type.base !== 'character') return fortranType(type);
    if (type.length === 'assumed' && variable === this.procedure.result)
      return fortranType(type, String(this.scope.context.options.defaultStringLength));
    return fortranType(
      type,
      type.length === 'assumed' ? '*' : type.length === 'deferred' ? ':' : this.boundOrUnknown(variable, type.length),
    );
  }

  shape(variable: Variable): string {
    return variable.dimensions.length === 0
      ? ''
      : `(${variable.dimensions.map((each) => this.dimension(variable, each)).join(', ')})`;
  }

  /** With all that makes up its characteristics, where `exact`; an intent matters to nothing but the compiler's checks. */
  declare(variable: Variable, exact: boolean): string {
    const attributes: string[] = [...variable.attributes].filter(
      (each) => !['save', 'parameter', 'protected'].includes(each),
    );
    if (variable === this.procedure.result)
      return `${[this.type(variable), ...attributes.filter((each) => each !== 'target')].join(', ')} :: fbind_result${this.shape(variable)}`;
    if (variable.type.base === 'procedure' && exact && !variable.type.implicit)
      return interfaceBlock(this.scope, variable.type.interface, this.nameOf(variable), true)
        .join('; ')
        .replace(/^abstract /, '');
    if (variable.type.base === 'procedure')
      return `${['procedure()', ...attributes].join(', ')} :: ${this.nameOf(variable)}`;
    // The caller deallocates an allocatable that is intent(out).
    const matters =
      variable.intent === 'out' && (variable.attributes.has('allocatable') || variable.type.base === 'derived');
    if (variable.intent && (matters || (exact && variable.intentOrigin === 'declared')))
      attributes.push(`intent(${variable.intent})`);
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
    return [
      ...all.filter(({ type }) => type.base !== 'label').sort((a, b) => weight(a) - weight(b)),
      ...(result ? [result] : []),
    ];
  }

  heading(name: string, prefix: string, suffix: string): string {
    const { arguments: all, result } = this.procedure;
    const list = all.map((variable) => this.nameOf(variable)).join(', ');
    return `${prefix}${result ? 'function' : 'subroutine'} ${name}(${list})${result ? ' result(fbind_result)' : ''}${suffix}`;
  }

  ending(): string {
    return `end ${this.procedure.result ? 'function' : 'subroutine'}`;
  }
}

export function fortranString(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** An interface block for an external procedure, or an abstract one that a dummy procedure has to match exactly. */
export function interfaceBlock(scope: Scope, procedure: Procedure, name: string, abstract: boolean): string[] {
  const declarer = new Declarer(scope, procedure);
  const { bindName, prefixes } = procedure;
  const suffix = bindName === undefined ? '' : abstract ? ' bind(c)' : ` bind(c, name=${fortranString(bindName)})`;
  const body = ['import', ...declarer.ordered().map((variable) => declarer.declare(variable, abstract))];
  const heading = declarer.heading(name, abstract && prefixes.has('pure') ? 'pure ' : '', suffix);
  return [
    abstract ? 'abstract interface' : 'interface',
    ...indent([heading, ...indent(body), declarer.ending()]),
    'end interface',
  ];
}
