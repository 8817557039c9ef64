import type { Diagnostic } from '../../diagnostics.js';
import { type CallArgument, type Expression, integerLiteral, mapOperands, rootName } from '../../tree/expression.js';
import { newArgument, newProcedure, newVariable } from '../../tree/new-nodes.js';
import type { Dimension, Intent, Procedure, Type, Variable } from '../../tree/nodes.js';
import { printDimension, printExpression, printType } from '../../tree/print.js';
import type { Scope } from '../../tree/scope.js';
import type { Call } from '../bodies/step.js';
import { constantExtent } from '../types/evaluate.js';
import type { Resolver } from '../types/resolver.js';
import { attempt, Unknown } from '../types/unknown.js';
import type { ElementReader } from './elements.js';

/** What one call shows of one argument. */
interface Shown {
  name?: string;
  type: Type;
  dimensions: Dimension[];
  intent: Intent;
}

const ANY_SIZE: Dimension[] = [{ kind: 'assumed-size' }];

function nameOf(e: Expression): string | undefined {
  return e.kind === 'name' || e.kind === 'call'
    ? e.name
    : e.kind === 'component'
      ? e.name || nameOf(e.parent)
      : undefined;
}

/** Works out an interface from calls, under Fortran's rules for the types of their arguments. */
export class InterfaceInference {
  constructor(
    private readonly resolver: Resolver,
    private readonly elements: ElementReader,
    /** Variables that are assigned to, and so may no longer be the size that an array was given. */
    private readonly changing: Set<Variable>,
  ) {}

  private show({ value: e, parenthesised }: CallArgument, scope: Scope): Shown {
    if (e.kind === 'label') return { type: { base: 'label' }, dimensions: [], intent: 'in' };
    const { type, dimensions } = this.resolver.typeOf(e, scope);
    const root = rootName(e);
    const variable = root === undefined ? undefined : this.resolver.names.variable(scope, root);
    const isData =
      variable !== undefined && (e.kind === 'component' || variable.dimensions.length > 0 || type.base === 'character');
    const isVariable = !parenthesised && (e.kind === 'name' || isData);
    const readOnly =
      variable?.attributes.has('parameter') ||
      (variable?.intent === 'in' && (variable.intentOrigin === 'declared' || variable.dimensions.length === 0));
    const isOutput = e.kind === 'name' && variable?.intent === 'out' && dimensions.length === 0;
    return {
      name: isVariable ? nameOf(e) : undefined,
      type:
        type.base === 'character'
          ? { ...type, length: 'assumed' }
          : type.base === 'derived'
            ? { ...type, polymorphic: false }
            : type,
      dimensions,
      intent: !isVariable || readOnly ? 'in' : isOutput ? 'out' : 'inout',
    };
  }

  /** The shape of an actual argument in terms of the callback's own arguments, as far as the call gives the sizes. */
  private translate(dimensions: Dimension[], call: Call, position: number, names: string[]): Dimension[] {
    const { scope } = call;
    const isWhole = call.arguments[position]?.value.kind === 'name';
    const rename = (e: Expression): Expression => {
      if (e.kind !== 'name' && e.kind !== 'call' && e.kind !== 'component' && e.kind !== 'signature')
        return mapOperands(e, rename);
      const value = attempt(() => this.resolver.evaluator.evaluate(e, scope));
      if (typeof value === 'bigint') return integerLiteral(value);
      if (e.kind === 'call' && /^(?:max|min|abs|mod)$/.test(e.name) && !e.target) return mapOperands(e, rename);
      const at = call.arguments.findIndex(
        ({ value: actual }) => e.kind === 'name' && actual.kind === 'name' && actual.name === e.name,
      );
      const variable = e.kind === 'name' ? this.resolver.names.variable(scope, e.name) : undefined;
      if (at < 0 || (isWhole && variable && this.changing.has(variable))) throw new Unknown('the size is not passed');
      return { kind: 'name', name: names[at] ?? '' };
    };
    const translated = dimensions.map((dimension) =>
      attempt((): Dimension | undefined => {
        if (dimension.kind !== 'explicit') return undefined;
        const lower = dimension.lower && rename(dimension.lower);
        const isOne = !lower || (lower.kind === 'integer' && lower.value === 1n);
        return { kind: 'explicit', ...(isOne ? {} : { lower }), upper: rename(dimension.upper) };
      }),
    );
    const known = translated.filter((dimension) => dimension !== undefined);
    if (known.length === dimensions.length) return known;
    return known.length === dimensions.length - 1 && !translated.at(-1) ? [...known, ...ANY_SIZE] : ANY_SIZE;
  }

  /** A shape that follows the callback's sizes beats a constant one, and that beats none. */
  private chooseShape(shapes: Dimension[][]): Dimension[] {
    const worth = (shape: Dimension[]): number => {
      if (shape.at(-1)?.kind !== 'explicit') return Math.min(shape.length, 2);
      return shape.every((dimension) => constantExtent(dimension) !== undefined) ? 3 : 4;
    };
    const most = shapes.reduce((best, shape) => Math.max(best, worth(shape)), 0);
    const best = new Map(
      shapes.filter((shape) => worth(shape) === most).map((shape) => [shape.map(printDimension).join(), shape]),
    );
    return best.size === 1 ? ([...best.values()][0] ?? []) : ANY_SIZE;
  }

  private resultType({ name, scope }: Call): Type {
    const variable = this.resolver.names.variable(scope, name);
    const declared = variable && this.resolver.typed(variable).type;
    if (declared && declared.base !== 'procedure') return declared;
    return declared?.interface.result?.type ?? this.resolver.implicitly(name, scope);
  }

  /** Whether the elements that the calls pass at a position start arrays. A procedure that is given for it knows. */
  private startsArray(sites: Call[], position: number, given: Procedure[], doubts: Diagnostic[]): boolean {
    const verdict = this.elements.judge(sites, position);
    const [{ name, location, arguments: list }] = sites as [Call];
    if (!verdict) return false;
    const ranks = given.flatMap(({ arguments: dummies }) =>
      dummies.length === list.length ? (dummies[position]?.dimensions.length ?? []) : [],
    );
    if (ranks.length > 0) return ranks.some(Boolean);
    if (!verdict.isCertain) {
      const [taken, other] = verdict.startsArray
        ? ['the start of an array', 'one value']
        : ['one value', 'the start of an array'];
      const element = printExpression((list[position] as CallArgument).value);
      const message = `${name} is given ${element}, which is taken to be ${taken}, but may be ${other}`;
      doubts.push({ severity: 'warning', message, location, hint: 'a signature file can say which' });
    }
    return verdict.startsArray;
  }

  /** Throws `Unknown` when the calls do not tell, or disagree. `given` are procedures that the sources pass for it. */
  infer({ declaredName, location }: Variable, sites: Call[], given: Procedure[], doubts: Diagnostic[]): Procedure {
    const [first] = sites as [Call];
    const where = (site: Call): string => `${site.location.file}:${site.location.line}`;
    const conflict = (site: Call, what: string): Unknown =>
      new Unknown(`its calls at ${where(first)} and ${where(site)} differ in ${what}`);
    const table = sites.map((site) => {
      if (site.isFunction !== first.isFunction) throw conflict(site, 'whether it is a function');
      if (site.arguments.length !== first.arguments.length) throw conflict(site, 'the number of arguments');
      return site.arguments.map((actual) => this.show(actual, site.scope));
    });
    const columns = first.arguments.map((_, position) => table.map((row) => row[position] as Shown));
    const names: string[] = [];
    for (const [position, column] of columns.entries()) {
      const taken = [...names, declaredName.toLowerCase()];
      let name = column.find((shown) => shown.name && !taken.includes(shown.name))?.name ?? `arg${position + 1}`;
      while (taken.includes(name)) name += '_';
      names.push(name);
    }
    const procedure = newProcedure(declaredName, location);
    procedure.arguments = columns.map((column, position): Variable => {
      const [{ type, intent }] = column as [Shown];
      const odd = column.findIndex((shown) => printType(shown.type) !== printType(type));
      if (odd >= 0) throw conflict(sites[odd] as Call, `the type of argument ${position + 1}`);
      const shapes = column.map(({ dimensions }, index) =>
        this.translate(dimensions, sites[index] as Call, position, names),
      );
      const shape = this.chooseShape(shapes);
      const dimensions = shape.length === 0 && this.startsArray(sites, position, given, doubts) ? ANY_SIZE : shape;
      const variable: Variable = { ...newArgument(names[position] ?? '', first.location, type), dimensions };
      if (type.base === 'label' || type.base === 'procedure') return variable;
      const agreed = column.every((shown) => shown.intent === intent) && (intent !== 'out' || dimensions.length === 0);
      return { ...variable, intent: agreed ? intent : 'inout', intentOrigin: 'inferred' };
    });
    if (first.isFunction) {
      const type = this.resultType(first);
      const odd = sites.find((site) => printType(this.resultType(site)) !== printType(type));
      if (odd) throw conflict(odd, 'the type of the result');
      procedure.result = { ...newVariable(declaredName, location), type };
    }
    return procedure;
  }
}
