import type { Location } from '../diagnostics.js';
import type { Scope } from '../parse/scope.js';
import { type Expression, integerLiteral, mapOperands } from '../tree/expression.js';
import { newArgument, newProcedure, newVariable } from '../tree/new-nodes.js';
import type { Dimension, Intent, Procedure, Type, Variable } from '../tree/nodes.js';
import { printDimension, printType } from '../tree/print.js';
import type { Call } from './bodies.js';
import { constantExtent } from './evaluate.js';
import { attempt, Unknown } from './probe.js';
import type { Resolver } from './resolver.js';

/** A call of a procedure whose interface is not declared. */
export interface Site {
  call: Call;
  scope: Scope;
  location: Location;
}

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

function rootOf(e: Expression): Expression {
  return e.kind === 'component' ? rootOf(e.parent) : e;
}

/** Works out an interface from calls, under Fortran's rules for the types of their arguments. */
export class InterfaceInference {
  constructor(
    private readonly resolver: Resolver,
    /** Variables that are assigned to, and so may no longer be the size that an array was given. */
    private readonly changing: Set<Variable>,
  ) {}

  private show(e: Expression, scope: Scope): Shown {
    if (e.kind === 'unparsed' && /^\*\d/.test(e.text)) return { type: { base: 'label' }, dimensions: [], intent: 'in' };
    const { type, dimensions } = this.resolver.typeOf(e, scope);
    const root = rootOf(e);
    const variable =
      root.kind === 'name' || root.kind === 'call' ? this.resolver.names.variable(scope, root.name) : undefined;
    const isVariable =
      root.kind === 'name' || (variable !== undefined && (variable.dimensions.length > 0 || type.base === 'character'));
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
  private translate(dimensions: Dimension[], { call, scope }: Site, position: number, names: string[]): Dimension[] {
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

  private resultType({ call, scope }: Site): Type {
    const variable = this.resolver.names.variable(scope, call.name);
    const declared = variable && this.resolver.typed(variable).type;
    if (declared && declared.base !== 'procedure') return declared;
    return declared?.interface.result?.type ?? this.resolver.implicitly(call.name, scope);
  }

  /** Throws `Unknown` when the calls do not tell, or disagree. */
  infer(declaredName: string, location: Location, sites: [Site, ...Site[]]): Procedure {
    const [first] = sites;
    const where = (site: Site): string => `${site.location.file}:${site.location.line}`;
    const conflict = (site: Site, what: string): Unknown =>
      new Unknown(`its calls at ${where(first)} and ${where(site)} differ in ${what}`);
    const table = sites.map((site) => {
      if (site.call.isFunction !== first.call.isFunction) throw conflict(site, 'whether it is a function');
      if (site.call.arguments.length !== first.call.arguments.length) throw conflict(site, 'the number of arguments');
      return site.call.arguments.map(({ value }) => this.show(value, site.scope));
    });
    const columns = first.call.arguments.map((_, position) => table.map((row) => row[position] as Shown));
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
      if (odd >= 0) throw conflict(sites[odd] as Site, `the type of argument ${position + 1}`);
      const shapes = column.map(({ dimensions }, index) =>
        this.translate(dimensions, sites[index] as Site, position, names),
      );
      const dimensions = this.chooseShape(shapes);
      const variable: Variable = { ...newArgument(names[position] ?? '', first.location, type), dimensions };
      if (type.base === 'label' || type.base === 'procedure') return variable;
      const agreed = column.every((shown) => shown.intent === intent) && (intent !== 'out' || dimensions.length === 0);
      return { ...variable, intent: agreed ? intent : 'inout', intentOrigin: 'inferred' };
    });
    if (first.call.isFunction) {
      const type = this.resultType(first);
      const odd = sites.find((site) => printType(this.resultType(site)) !== printType(type));
      if (odd) throw conflict(odd, 'the type of the result');
      procedure.result = { ...newVariable(declaredName, location), type };
    }
    return procedure;
  }
}
