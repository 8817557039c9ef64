/** Has Fortran work out a bound or a length that no formula can, in a call of its own ahead of the real one. */
import { type Expression, integerLiteral, mapOperands, subexpressions } from '../../tree/expression.js';
import { newArgument, newProcedure } from '../../tree/new-nodes.js';
import type { DerivedType, Procedure, Variable } from '../../tree/nodes.js';
import { componentsOf, hasPart, lineageOf, specificationsOf } from '../../tree/parts.js';
import { printExpression } from '../../tree/print.js';
import type { Hidden, Parameter } from '../data/call.js';
import { type Formula, operation } from '../data/formula.js';
import { refuse, unlessRefused } from '../refusal.js';
import { moduleSymbol } from '../symbols.js';
import { isIntrinsic } from '../values/api-types.js';
import { type CallSpec, describeCall } from './call.js';
import { type Draft, needsIn } from './draft.js';
import { declarable } from './interfaces.js';
import { namesIn } from './sizes.js';

type Reference = Extract<Expression, { kind: 'name' | 'call' }>;
type Selection = Extract<Expression, { kind: 'component' }>;

const isReference = (e: Expression): e is Reference => e.kind === 'name' || e.kind === 'call';
const isSection = (e: Reference): boolean => [...subexpressions(e)].some(({ kind }) => kind === 'range');
/** These ask nothing of the type of their argument. */
const SHAPE_INQUIRIES = ['size', 'shape', 'lbound', 'ubound'];

/** Whether the same declaration elsewhere gives the same layout. */
function canBeRedeclared(variable: Variable): boolean {
  const { problem, attributes, type } = variable;
  const isFixed = specificationsOf(variable).every(({ kind }) => kind === 'integer');
  return !problem && isFixed && !attributes.has('coarray') && type.base !== 'unknown';
}

function canBeMirrored(definition: DerivedType): boolean {
  return !hasPart(
    definition,
    ({ problem, parameters, compiledModule, components }) =>
      Boolean(problem || parameters || compiledModule) || !components.every(canBeRedeclared),
  );
}

/** Rewrites expressions so that code outside the procedure's module can hold them. */
class Exposer {
  readonly hidden: Hidden[] = [];
  readsState = false;

  constructor(private readonly draft: Draft) {}

  expose(e: Expression, asksShape = false): Expression {
    if (e.kind === 'signature' || e.kind === 'unparsed') refuse(`${e.text} is not Fortran`);
    if (e.kind === 'component') return this.selection(e, asksShape);
    const isInquiry = e.kind === 'call' && !e.target && SHAPE_INQUIRIES.includes(e.name);
    const made = mapOperands(e, (operand) => this.expose(operand, isInquiry));
    if (!isReference(made) || !made.target) return made;
    const { target } = made;
    this.readsState ||=
      target.node === 'Procedure' ? target.effects?.sharedState !== false : !target.attributes.has('parameter');
    if (this.draft.context.paths.has(target)) return made;
    if (target.node === 'Procedure') return { ...made, name: this.functionFor(target), target: undefined };
    if (target.type.base === 'derived' && !asksShape) refuse(`${target.name} is private`);
    return this.variableFor(made, target);
  }

  private add(key: Variable | Procedure, describe: (name: string) => Hidden): string {
    const known = this.hidden.find(({ of }) => of === key);
    if (known) return known.name;
    const made = describe(`fbind_hidden_${this.hidden.length + 1}`);
    this.hidden.push(made);
    return made.name;
  }

  /** Compilers export all that a public interface mentions, for callers that have to work out a result's shape. */
  private symbolOf(of: Variable | Procedure): string {
    if (!of.linkedIn) refuse(`${of.name} is private`);
    const sort = of.node === 'Procedure' ? 'procedure' : of.attributes.has('parameter') ? 'constant' : 'variable';
    return moduleSymbol(this.draft.context.options.vendor, of.linkedIn, of.declaredName, sort);
  }

  private functionFor(of: Procedure): string {
    if (of.problem) refuse(`${of.name} cannot be called: ${of.problem}`);
    const declared = declarable(this.draft.context, of, true);
    const symbol = of.bindName ?? (of.linkedIn ? this.symbolOf(of) : undefined);
    return this.add(of, (name) => ({ is: 'function', of, declared, symbol, name: symbol ? name : of.declaredName }));
  }

  private variableFor(e: Reference, of: Variable): Expression {
    const { type, values } = of;
    if (values)
      return { ...e, name: this.add(of, (name) => ({ is: 'constant', of, name, values })), target: undefined };
    // A constant has a symbol only for the sake of elements that are picked at run time.
    if (of.attributes.has('parameter') && !(e.kind === 'call' && namesIn(e).length > 0 && !isSection(e)))
      refuse(`${of.name} is private`);
    const hasOwnLength = type.base === 'character' && type.length === 'deferred';
    const isPlain = isIntrinsic(type) ? !hasOwnLength : type.base === 'derived' && canBeMirrored(type.definition);
    if (!isPlain || !canBeRedeclared(of)) refuse(`${of.name} is private`);
    const symbol = this.symbolOf(of);
    const locate = (): string => this.draft.context.symbol(`locate_${of.name}`);
    const box = this.add(of, (name) => ({ is: 'variable', of, name, symbol, locator: locate() }));
    const subscripts = e.kind === 'call' ? e.arguments : undefined;
    return { kind: 'component', parent: { kind: 'name', name: box }, name: 'value', arguments: subscripts };
  }

  /** `a%b%c`. Where a part is private, the object is seen through a mirror: the same type with no private part. */
  private selection(e: Selection, asksShape: boolean): Expression {
    const chain: Selection[] = [];
    let root: Expression = e;
    for (; root.kind === 'component'; root = root.parent) chain.unshift(root);
    if (!isReference(root)) return refuse(`${printExpression(e)} cannot be worked out ahead of the call`);
    const variable = root.target ?? this.draft.byName.get(root.name)?.variable;
    if (!variable || variable.node === 'Procedure') return refuse(`${root.name} is not an object`);
    this.readsState = true;
    let secret = root.target && !this.draft.context.paths.has(variable) ? root.name : undefined;
    let type: Variable['type'] | undefined = variable.type;
    for (const { name } of chain) {
      if (type?.base !== 'derived') continue;
      const definition: DerivedType = type.definition;
      const component = componentsOf(definition).find((each) => each.name === name);
      const binding = lineageOf(definition).flatMap(({ bindings }) => bindings.filter((each) => each.name === name))[0];
      if ((component ?? binding)?.access === 'private') secret ??= name;
      type = component?.type;
    }
    const isData = type && (isIntrinsic(type) || (asksShape && type.base !== 'procedure'));
    if (secret && !isData) refuse(`${secret} is private`);
    const start = secret ? this.mirrored(root, variable, secret) : this.expose(root);
    return chain.reduce((parent: Expression, part) => {
      const subscripts = part.arguments?.map((each) => ({ ...each, value: this.expose(each.value) }));
      return { ...part, parent, arguments: subscripts };
    }, start);
  }

  private mirrored(root: Reference, of: Variable, secret: string): Expression {
    if (root.target) return this.variableFor(mapOperands(root, (each) => this.expose(each)) as Reference, of);
    const { type } = of;
    const isKnown = type.base === 'derived' && canBeMirrored(type.definition);
    if (!isKnown || of.dimensions.length > 0) return refuse(`${secret} is private`);
    const { definition } = type;
    return { kind: 'name', name: this.add(of, (name) => ({ is: 'object', of, name, definition })) };
  }

  /** An argument as the evaluation takes it: as it is declared, but only to be read. */
  input({ variable, optional, allocated, name }: Parameter): Variable {
    const { type, dimensions, intentOrigin } = variable;
    if (optional) refuse(`${name} may be absent`);
    if (allocated && (!isIntrinsic(type) || (type.base === 'character' && typeof type.length === 'string')))
      refuse(`${name} is an output`);
    const length = type.base === 'character' && type.length;
    const own = typeof length === 'object' ? this.expose(length) : 'assumed';
    return {
      ...newArgument(variable.name, variable.location, type.base === 'character' ? { ...type, length: own } : type),
      dimensions: dimensions.map((each) => {
        if (each.kind === 'assumed-rank') return each;
        const lower = each.lower && this.expose(each.lower);
        return each.kind === 'explicit' ? { ...each, lower, upper: this.expose(each.upper) } : { ...each, lower };
      }),
      intent: 'in',
      intentOrigin,
    };
  }
}

/** The arguments that an expression mentions, and those that their own bounds do. */
function parametersIn(draft: Draft, expression: Expression): Parameter[] {
  const found = new Set<Parameter>();
  const visit = (e: Expression): void => {
    for (const parameter of namesIn(e).flatMap((name) => draft.byName.get(name) ?? [])) {
      if (found.has(parameter)) continue;
      found.add(parameter);
      specificationsOf(parameter.variable).forEach(visit);
    }
  };
  visit(expression);
  return draft.parameters.filter((each) => found.has(each));
}

/** An element outside a table would be whatever lies beside it. */
function checkSubscripts(draft: Draft, expression: Expression): void {
  for (const e of subexpressions(expression)) {
    if (e.kind !== 'call' || !e.target || e.target.node === 'Procedure') continue;
    for (const [axis, dimension] of e.target.dimensions.entries()) {
      const index = e.arguments[axis]?.value;
      if (!index || index.kind === 'integer' || dimension.kind !== 'explicit') continue;
      const { lower = integerLiteral(1), upper } = dimension;
      const isInside: Expression = {
        kind: 'binary',
        operator: '&&',
        left: { kind: 'binary', operator: '>=', left: index, right: lower },
        right: { kind: 'binary', operator: '<=', left: index, right: upper },
      };
      const test = unlessRefused(
        () => draft.formula(isInside, 'logical'),
        () => undefined,
      );
      if (!test) continue;
      const check = { op: 'check', site: `${draft.label}: ${printExpression(e)}`, test } as const;
      const steps = [{ ...check, text: printExpression(isInside) }];
      draft.pending.push({ stage: 'check', needs: needsIn([test]), steps });
    }
  }
}

export function evaluateInFortran(draft: Draft, expression: Expression): Formula {
  const { context, procedure, label } = draft;
  const { name, location } = procedure;
  const exposer = new Exposer(draft);
  const value = exposer.expose(expression);
  const used = parametersIn(draft, expression);
  const declared: Procedure = {
    ...newProcedure(name, location),
    arguments: used.map((each) => exposer.input(each)),
    result: newArgument('fbind_value', location, { base: 'integer', kind: 8 }),
  };
  for (const { type } of declared.arguments) {
    if (type.base === 'derived' && !context.paths.has(type.definition))
      refuse(`the type ${type.definition.name} is private`);
  }
  // The call checks its arrays by their bounds as they are written, and takes every size from its caller.
  const inputs = declared.arguments.map((each, i): Variable => {
    const { type, dimensions } = (used[i] as Parameter).variable;
    const hasFormula = type.base === 'character' && typeof type.length === 'object';
    return { ...each, type: hasFormula ? type : each.type, dimensions, rules: { required: true } };
  });
  const spec: CallSpec = {
    name: `${name}_extent`,
    label,
    procedure: { ...declared, arguments: inputs },
    callee: { kind: 'expression', value, declared, hidden: exposer.hidden },
    turn: exposer.readsState || used.some(({ variable }) => !isIntrinsic(variable.type)) ? 'shared' : 'any-time',
    isInternal: true,
  };
  // Where the compiler rejects this shim, the procedure itself can still be called.
  const callee = context.about(`${name}'s ${printExpression(expression)}`, location, () => describeCall(context, spec));
  checkSubscripts(draft, expression);
  const operands = used.map((of): Formula => ({ is: isIntrinsic(of.variable.type) ? 'value' : 'object', of }));
  return operation('to-number', { is: 'call', callee: context.add(callee), operands });
}
