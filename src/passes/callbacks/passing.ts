import type { Expression } from '../../tree/expression.js';
import type { Procedure, Variable } from '../../tree/nodes.js';
import type { Scope } from '../../tree/scope.js';
import { type Body, type Call, dummyFor, type Target } from '../bodies/step.js';
import { Graph } from '../graph.js';
import type { Names } from '../names/names.js';
import type { Project } from '../project.js';

/** The procedures that some arguments are known to be, on one path of calls. */
type Bindings = Map<Variable, Procedure[]>;

/** Where a procedure argument goes. */
export interface Trail {
  /** The calls of it that have no interface to go by. */
  calls: Call[];
  /** The arguments and pointers that it becomes, itself first. */
  variables: Set<Variable>;
  /** It also goes where it cannot be followed. */
  isLost: boolean;
}

/** Of paths with different bindings to one argument. Past it, a trail is followed as if nothing were bound. */
const MOST_PATHS = 200;

/**
 * Follows procedures as they are passed on. Solvers hand their own routines down beside the user's, and call the
 * user's only inside those, so each caller is followed with the routines that it gives.
 */
export class Passing {
  private readonly calledAt = new Graph<Variable, Call>();
  private readonly passedAt = new Graph<Variable, Call>();
  private readonly pointers = new Graph<Variable>();
  private readonly escaping = new Set<Variable>();
  /** For an argument, all the procedures that any caller among the sources gives for it. */
  private readonly given = new Graph<Variable, Procedure>();
  private readonly numbers = new Map<Variable | Procedure, number>();

  constructor(
    private readonly project: Project,
    private readonly names: Names,
    bodies: Body[],
  ) {
    const steps = bodies.flatMap((body) => body.steps);
    const calls = steps.flatMap((step) => step.calls);
    for (const call of calls) {
      if (call.variable && call.targets.length === 0) this.calledAt.add(call.variable, call);
      for (const { variable, whole } of call.passes)
        if (whole && variable.dimensions.length === 0) this.passedAt.add(variable, call);
    }
    for (const { variable, pointer } of steps.flatMap((step) => step.addresses)) {
      if (pointer) this.pointers.add(variable, pointer);
      else this.escaping.add(variable);
    }
    this.findGiven(
      calls.filter(({ targets }) =>
        targets.some(({ procedure }) => procedure.arguments.some((dummy) => this.isProcedure(dummy))),
      ),
    );
  }

  private isProcedure(variable: Variable): boolean {
    return variable.type.base === 'procedure' || this.isCalled(variable);
  }

  isCalled(variable: Variable): boolean {
    return this.calledAt.next(variable).length > 0;
  }

  /** The procedures that the sources give for an argument. */
  givenFor(dummy: Variable): Procedure[] {
    return this.given.next(dummy);
  }

  /** The variable that a call passes by its name at a position. */
  variableAt({ scope, arguments: list }: Call, position: number): Variable | undefined {
    const actual = list[position]?.value;
    return actual?.kind === 'name' ? this.names.variable(scope, actual.name) : undefined;
  }

  private findGiven(calls: Call[]): void {
    const goesTo = new Graph<Variable | Procedure>();
    for (const { targets, scope, arguments: list } of calls) {
      for (const [position, actual] of list.entries()) {
        const source = this.sourceOf(actual.value, scope);
        for (const dummy of targets.map((target) => dummyFor(target, actual, position)))
          if (source && dummy && this.isProcedure(dummy)) goesTo.add(source, dummy);
      }
    }
    for (const source of goesTo.sources()) {
      if (source.node !== 'Procedure') continue;
      for (const dummy of goesTo.reach([source])) if (dummy.node !== 'Procedure') this.given.add(dummy, source);
    }
  }

  /** The procedure that an actual argument names, or the variable that may hold one. */
  private sourceOf(actual: Expression, scope: Scope): Procedure | Variable | undefined {
    if (actual.kind !== 'name') return undefined;
    const { project, names } = this;
    const variable = names.variable(scope, actual.name);
    if (variable?.node === 'Variable' && project.declarationOf(variable)?.external)
      return project.externals.get(variable.name) ?? variable;
    const procedure = variable ? undefined : names.procedure(scope, actual.name);
    return procedure ? (project.definitions.get(procedure) ?? procedure) : variable;
  }

  private targetsOf({ variable, targets }: Call, bindings: Bindings): Target[] {
    const known = variable ? (bindings.get(variable) ?? this.givenFor(variable)) : [];
    return [...targets, ...known.map((procedure) => ({ procedure }))];
  }

  /** What the callee's arguments are bound to. An internal procedure also sees those of its host. */
  private bind(call: Call, target: Target, outer: Bindings): Bindings {
    const isInternal = this.project.scopeOf(target.procedure)?.host?.kind === 'procedure';
    const bindings: Bindings = new Map(isInternal ? outer : []);
    for (const [position, actual] of call.arguments.entries()) {
      const [source, dummy] = [this.sourceOf(actual.value, call.scope), dummyFor(target, actual, position)];
      const procedures = source?.node === 'Procedure' ? [source] : source && outer.get(source);
      if (dummy && procedures) bindings.set(dummy, procedures);
    }
    return bindings;
  }

  private keyOf(bindings: Bindings): string {
    const number = (node: Variable | Procedure): number =>
      this.numbers.get(node) ?? this.numbers.set(node, this.numbers.size).size - 1;
    return [...bindings].map(([dummy, procedures]) => [dummy, ...procedures].map(number).join()).join(';');
  }

  /** The dummies that a call gives a variable for. */
  private dummiesFor(variable: Variable, call: Call, target: Target): Variable[] {
    return call.arguments.flatMap((actual, position) =>
      this.variableAt(call, position) === variable ? (dummyFor(target, actual, position) ?? []) : [],
    );
  }

  /** With `byName`, what a call gives for several dummies goes only to the one of its own name, if there is one. */
  follow(starts: Variable[], byName = false): Trail {
    const seen = new Map<Variable, Set<string>>();
    const paths: [Variable, Bindings][] = [];
    const visit = (variable: Variable, given: Bindings): void => {
      const keys = seen.get(variable) ?? new Set();
      const bindings: Bindings = keys.size < MOST_PATHS ? given : new Map();
      const key = this.keyOf(bindings);
      if (!keys.has(key)) paths.push([variable, bindings]);
      seen.set(variable, keys.add(key));
    };
    for (const start of starts) visit(start, new Map());
    let isLost = false;
    for (const [variable, bindings] of paths) {
      isLost ||= this.escaping.has(variable);
      for (const pointer of this.pointers.next(variable)) visit(pointer, bindings);
      for (const call of this.passedAt.next(variable)) {
        const targets = this.targetsOf(call, bindings);
        // A procedure that the caller is free to choose may do anything with it.
        isLost ||=
          targets.length === 0 ||
          (call.variable !== undefined && call.targets.length === 0 && !bindings.has(call.variable));
        for (const target of targets) {
          const dummies = this.dummiesFor(variable, call, target);
          const namesake = byName && dummies.find(({ name }) => name === variable.name);
          for (const dummy of namesake ? [namesake] : dummies) visit(dummy, this.bind(call, target, bindings));
        }
      }
    }
    const variables = new Set(seen.keys());
    return { calls: [...variables].flatMap((variable) => this.calledAt.next(variable)), variables, isLost };
  }
}
