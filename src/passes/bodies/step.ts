/** A body as a graph of steps, each with what it does to variables. */
import type { Location } from '../../diagnostics.js';
import type { CallArgument } from '../../tree/expression.js';
import type { Procedure, Variable } from '../../tree/nodes.js';
import type { Scope } from '../../tree/scope.js';

/** A variable, or a part of it. */
export interface Access {
  variable: Variable;
  whole: boolean;
}

/** A variable given to a procedure. `dummies` is empty when the procedure is not known. */
export interface Pass extends Access {
  dummies: Variable[];
}

/** A procedure that a reference may reach. `pass` names the argument that takes the object of a binding. */
export interface Target {
  procedure: Procedure;
  pass?: string;
}

export interface Call {
  name: string;
  location: Location;
  scope: Scope;
  /** Empty for a procedure that the sources do not have. */
  targets: Target[];
  /** The argument or pointer through which it calls. */
  variable?: Variable;
  external?: boolean;
  arguments: CallArgument[];
  passes: Pass[];
  isFunction: boolean;
}

/** A statement, or the condition of a construct. Variables that are only passed on are in its calls alone. */
export interface Step {
  location: Location;
  reads: Variable[];
  writes: Access[];
  calls: Call[];
  /** Variables whose address is taken, with the pointer that gets it if that is a plain one. */
  addresses: { variable: Variable; pointer?: Variable }[];
  /** Where the value of a `c_funptr` goes: to another, or to a procedure pointer. Either may be a component. */
  copies?: [from: Variable, to: Variable][];
  /** The steps that may run next. */
  next: Step[];
}

export interface Body {
  scope: Scope;
  /** In the order of the source. A call starts at the first, and returns from the last. */
  steps: Step[];
  /** Procedures that it names without calling them. */
  mentions: Map<Procedure, Location>;
  prints: boolean;
  stops: boolean;
  usesImages: boolean;
  /** It mentions something of a module that is not among the sources. */
  usesForeign: boolean;
  /** Some statement is not understood, or jumps to no known place, so that not all paths are known. */
  hasUnknownPaths: boolean;
}

const NONE: readonly Pass[] = [];

/** Each variable that a step gives to a procedure. */
export function passesOf(step: Step): readonly Pass[] {
  return step.calls.length > 1 ? step.calls.flatMap(({ passes }) => passes) : (step.calls[0]?.passes ?? NONE);
}

/** The dummy that takes an actual argument. */
export function dummyFor(
  { procedure, pass }: Target,
  { keyword }: CallArgument,
  position: number,
): Variable | undefined {
  if (keyword) return procedure.arguments.find(({ name }) => name === keyword);
  return pass ? procedure.arguments.filter(({ name }) => name !== pass)[position] : procedure.arguments[position];
}
