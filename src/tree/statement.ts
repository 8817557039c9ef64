import type { Location } from '../diagnostics.js';
import { boundsOf, type CallArgument, type Expression, type LoopControl } from './expression.js';

/** One arm of an `if`, a `where` or a `select`. */
export interface Branch {
  location: Location;
  /** Its condition, or the values, type or rank that it is for. Empty for `else` and for the default. */
  tests: Expression[];
  body: Statement[];
}

/** A name that `associate`, `select type` or `select rank` gives to a variable or a value. */
export interface Association {
  name: string;
  selector: Expression;
}

/** A construct may have a `name`, by which `exit` and `cycle` refer to it. */
export type Action =
  /** A statement function looks the same. */
  | { kind: 'assignment'; target: Expression; value: Expression; pointer: boolean }
  /** `procedure` is a name or a component, with the arguments if there are any. */
  | { kind: 'call'; procedure: Expression }
  /** The one-line forms have one branch. */
  | { kind: 'if' | 'where'; name?: string; branches: Branch[] }
  | {
      kind: 'select';
      name?: string;
      on: 'case' | 'type' | 'rank';
      selector: Expression;
      alias?: string;
      branches: Branch[];
    }
  /** `concurrent` stands for `forall` too, and `test` for its mask, or for the condition of `do while`. */
  | { kind: 'do'; name?: string; concurrent: boolean; controls: LoopControl[]; test?: Expression; body: Statement[] }
  | {
      kind: 'block' | 'associate' | 'critical' | 'change team';
      name?: string;
      associations: Association[];
      body: Statement[];
    }
  /**
   * `selector` picks the label: by its position if `computed`, by its sign if `arithmetic`. If `assigned`, it holds
   * the label, and an empty list allows any.
   */
  | { kind: 'go to'; form: 'plain' | 'computed' | 'arithmetic' | 'assigned'; labels: number[]; selector?: Expression }
  | { kind: 'exit' | 'cycle'; construct?: string }
  | { kind: 'entry'; name: string }
  /**
   * All others, such as `write`, `allocate`, `sync all`, `continue`, `return` and `stop`: the keyword, what its
   * parentheses hold, and what follows them. A unit or a format that stands first has its keyword filled in.
   */
  | { kind: 'keyword'; keyword: string; specifiers: CallArgument[]; items: Expression[] }
  /** What fbind could not read. */
  | { kind: 'unread'; text: string };

/** An executable statement, or a construct with all that it holds. A label on an `end` becomes a `continue`. */
export type Statement = Action & { location: Location; label?: number };

/** The lists of statements directly inside a construct. */
export function bodiesOf(statement: Statement): Statement[][] {
  if ('branches' in statement) return statement.branches.map(({ body }) => body);
  return 'body' in statement ? [statement.body] : [];
}

/** The statements and all inside them, in the order of the source. */
export function statementsIn(body: Statement[]): Statement[] {
  return body.flatMap((statement) => [statement, ...bodiesOf(statement).flatMap(statementsIn)]);
}

/** A statement's own expressions, without those of the statements inside it. */
export function expressionsOf(statement: Statement): Expression[] {
  switch (statement.kind) {
    case 'assignment':
      return [statement.target, statement.value];
    case 'call':
      return [statement.procedure];
    case 'if':
    case 'where':
      return statement.branches.flatMap(({ tests }) => tests);
    case 'select':
      return [statement.selector];
    case 'do':
      return [...statement.controls.flatMap(boundsOf), ...(statement.test ? [statement.test] : [])];
    case 'go to':
      return statement.selector ? [statement.selector] : [];
    case 'keyword':
      return [...statement.specifiers.map(({ value }) => value), ...statement.items];
    default:
      return 'associations' in statement ? statement.associations.map(({ selector }) => selector) : [];
  }
}
