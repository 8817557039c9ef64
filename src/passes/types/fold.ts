import { type Expression, integerLiteral, mapOperands, rootName, subexpressions } from '../../tree/expression.js';
import type { Procedure } from '../../tree/nodes.js';
import { printExpression } from '../../tree/print.js';
import type { Declaration, Scope } from '../../tree/scope.js';
import { isIntrinsicFunction } from '../names/intrinsics.js';
import type { Names } from '../names/names.js';
import type { Project } from '../project.js';
import type { Evaluator, Typed } from './evaluate.js';
import type { ExpressionTyper } from './expression-type.js';
import type { Prober } from './probe.js';
import { attempt, Unknown } from './unknown.js';

function countersIn(e: Expression): Set<string> {
  return new Set([...subexpressions(e)].flatMap((part) => (part.kind === 'implied-do' ? part.control.counter : [])));
}

/** Whether it is a module's variable that shares no storage, and is not named for C. */
function hasOwnSymbol({ variable, scope, inCommon, isBound }: Declaration): boolean {
  const isShared = inCommon || scope.equivalences.flat().some((e) => rootName(e) === variable.name);
  return scope.module !== undefined && !isShared && !isBound;
}

/** Turns the constant parts of expressions into literals, with the compiler's help where that is needed. */
export class Folder {
  constructor(
    private readonly project: Project,
    private readonly names: Names,
    private readonly evaluator: Evaluator,
    private readonly prober: Prober,
    private readonly typer: (scope: Scope) => ExpressionTyper,
  ) {}

  private typeOf(e: Expression, scope: Scope): Typed {
    return this.typer(scope).of(e);
  }

  /** The value of what Fortran requires to be an integer constant, such as a kind. */
  integer(e: Expression, scope: Scope): bigint {
    const value = attempt(() => this.evaluator.evaluate(e, scope));
    if (typeof value === 'bigint') return value;
    const counters = countersIn(e);
    for (const part of subexpressions(e)) {
      if (part.kind === 'name' && !counters.has(part.name) && this.names.lookup(scope, part.name).length === 0)
        throw new Unknown(
          `'${part.name}' is not declared${scope.origin === 'signature' ? '; add the source of the module that has it, or a parameter' : ''}`,
        );
    }
    return this.prober.valueOf(e, scope);
  }

  private mayBeConstant(e: Expression, scope: Scope): boolean {
    const counters = countersIn(e);
    return [...subexpressions(e)].every((part) => {
      if (part.kind !== 'name' && part.kind !== 'call') return part.kind !== 'unparsed';
      if (counters.has(part.name)) return true;
      const [meaning] = this.names.lookup(scope, part.name);
      if (!meaning) return part.kind === 'call' && isIntrinsicFunction(part.name);
      return meaning.node === 'Foreign' || ('attributes' in meaning && meaning.attributes.has('parameter'));
    });
  }

  /** A bound or a length. What stays a name is an argument, or has its `target`. */
  specification(e: Expression, scope: Scope, isInteger = true): Expression {
    if (e.kind === 'integer') return integerLiteral(e.value);
    if (e.kind === 'unparsed') throw new Unknown(`the expression '${e.text.slice(0, 200)}' cannot be read`);
    const variable = e.kind === 'name' ? this.names.variable(scope, e.name) : undefined;
    if (variable?.node === 'Argument' && scope.declarations.has(variable.name)) return e;
    const value = attempt(() => this.evaluator.evaluate(e, scope));
    if (typeof value === 'bigint') return integerLiteral(value);
    if (typeof value === 'boolean') return { kind: 'logical', value };
    if (typeof value === 'string') return { kind: 'string', value };
    if (this.mayBeConstant(e, scope)) {
      const typed = isInteger ? undefined : attempt(() => this.typeOf(e, scope));
      const foreign = e.kind === 'name' && !variable;
      if (isInteger || foreign || (typed?.type.base === 'integer' && typed.dimensions.length === 0)) {
        return integerLiteral(this.integer(e, scope));
      }
    }
    if (e.kind === 'implied-do') throw new Unknown(`its size depends on the loop '${printExpression(e)}'`);
    const folded = mapOperands(e, (operand) => this.specification(operand, scope, false));
    return folded.kind === 'name' || folded.kind === 'call' ? this.withTarget(folded, scope) : folded;
  }

  private calling(e: Expression & { kind: 'call' }, target: Procedure): Expression {
    const { host, interfaceKind, separate } = this.project.scopeOf(target) ?? {};
    if (host?.module && (!interfaceKind || separate)) target.linkedIn = host.name;
    return { ...e, target };
  }

  private withTarget(e: Expression & { kind: 'name' | 'call' }, scope: Scope): Expression {
    const meanings = this.names.lookup(scope, e.name);
    const [meaning] = meanings;
    const declaration = meaning && 'type' in meaning ? this.project.declarationOf(meaning) : undefined;
    if (declaration && !declaration.intrinsic) {
      const { variable, initializer, inCommon } = declaration;
      if (variable.node === 'Argument' && declaration.scope === scope) return e;
      const isConstant = variable.attributes.has('parameter');
      const literal = e.kind === 'name' && isConstant ? initializer : undefined;
      if (literal?.kind === 'real') {
        const { type } = this.typeOf(e, scope);
        const written = this.typeOf(literal, declaration.scope).type;
        if ('kind' in type && 'kind' in written && type.base === 'real' && type.kind === written.kind) {
          return this.specification(literal, declaration.scope, false);
        }
      }
      if (isConstant && declaration.shape) variable.values ??= this.evaluator.integers(declaration);
      if (hasOwnSymbol(declaration)) variable.linkedIn = declaration.scope.name;
      if (isConstant || inCommon || declaration.scope.module) return { ...e, target: variable };
    }
    if (e.kind === 'call') {
      const procedure = meanings.find((candidate) => candidate.node === 'Procedure');
      if (procedure && !meanings.some(({ node }) => node === 'Interface')) return this.calling(e, procedure);
      const candidates = meaning?.node === 'Interface' ? this.typer(scope).candidates(e, meanings) : [];
      if (isIntrinsicFunction(e.name) && candidates.length === 0) return e;
      // One that takes only intrinsic types may still lose to the intrinsic of its name, by rank.
      const [only, other] = candidates;
      if (
        only &&
        !other &&
        (!isIntrinsicFunction(e.name) || only.arguments.some(({ type }) => type.base === 'derived'))
      )
        return this.calling({ ...e, name: only.name }, only);
    }
    throw new Unknown(`its size depends on '${e.name}', which cannot be reached from outside`);
  }

  /** An initial value, with as many of its named constants replaced as need no compiler. */
  initializer(e: Expression, scope: Scope, counters = countersIn(e)): Expression {
    const value =
      e.kind === 'name' && !counters.has(e.name) ? attempt(() => this.evaluator.evaluate(e, scope)) : undefined;
    return typeof value === 'bigint'
      ? integerLiteral(value)
      : mapOperands(e, (operand) => this.initializer(operand, scope, counters));
  }
}
