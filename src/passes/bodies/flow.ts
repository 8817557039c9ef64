/** Turns the statements of a body into steps, joined as control can pass between them. */
import type { Location } from '../../diagnostics.js';
import { boundsOf, type Expression, subexpressions } from '../../tree/expression.js';
import type { Declaration, Scope } from '../../tree/scope.js';
import { type Branch, expressionsOf, type Statement } from '../../tree/statement.js';
import { hasBody } from '../project.js';
import { Accesses, type Surroundings } from './accesses.js';
import type { Body, Step } from './step.js';

/** A construct that `exit` can leave. A loop has a `head`, to which `cycle` goes. */
interface Enclosing {
  name?: string;
  head?: Step;
  exits: Step[];
}

const FAILURES = new Set(['err', 'end', 'eor']);

/** The labels at which a statement goes on if it fails, or if a subroutine takes an alternate return. */
function sideExits(statement: Statement): number[] {
  if (statement.kind === 'keyword')
    return statement.specifiers.flatMap(({ keyword = '', value }) =>
      FAILURES.has(keyword) && value.kind === 'integer' ? Number(value.value) : [],
    );
  const list =
    statement.kind === 'call' && 'arguments' in statement.procedure ? statement.procedure.arguments : undefined;
  return list?.flatMap(({ value }) => (value.kind === 'label' ? value.label : [])) ?? [];
}

/** The bounds and the length of a local variable, which are worked out on entry. */
function sizesOf({ shape = [], type, variable, scope }: Declaration): Expression[] {
  if (variable.node === 'Argument' || variable === scope.procedure?.result) return [];
  const bounds = shape.flatMap((dimension) =>
    dimension.kind === 'explicit' ? [dimension.lower, dimension.upper] : [],
  );
  return [...bounds, type?.length]
    .filter((size) => typeof size === 'object')
    .filter((size) => [...subexpressions(size)].some(({ kind }) => kind === 'name'));
}

class FlowBuilder {
  private readonly body: Body;
  /** The steps from which control falls to the next one. */
  private open: Step[] = [];
  private readonly labels = new Map<number, Step>();
  private readonly jumps: [from: Step[], labels: number[] | 'any'][] = [];
  private readonly returns: Step[] = [];
  private readonly enclosing: Enclosing[] = [];

  constructor(
    scope: Scope,
    private readonly around: Surroundings,
  ) {
    const facts = { prints: false, stops: false, usesImages: false, usesForeign: false, hasUnknownPaths: false };
    this.body = { scope, steps: [], mentions: new Map(), ...facts };
  }

  private add(location: Location): Step {
    const step: Step = { location, reads: [], writes: [], calls: [], addresses: [], next: [] };
    for (const from of this.open) from.next.push(step);
    this.open = [step];
    this.body.steps.push(step);
    return step;
  }

  private step(location: Location, scope: Scope, reads: Expression[] = []): Accesses {
    const accesses = new Accesses(this.add(location), scope, this.body, this.around);
    for (const e of reads) accesses.read(e);
    return accesses;
  }

  /** Takes the open steps, so that nothing falls through. */
  private leave(): Step[] {
    const { open } = this;
    this.open = [];
    return open;
  }

  private statements(list: Statement[], host: Scope): void {
    const scope = host.constructs.get(list) ?? host;
    if (scope !== host) this.enter(scope);
    for (const statement of list) {
      if (statement.label !== undefined) this.labels.set(statement.label, this.add(statement.location));
      this.statement(statement, scope);
    }
  }

  private enter(scope: Scope): void {
    this.step(scope.location, scope, [...scope.declarations.values()].flatMap(sizesOf));
  }

  private within(construct: Enclosing, build: () => void): void {
    this.enclosing.push(construct);
    build();
    this.enclosing.pop();
    this.open = this.open.concat(construct.exits);
  }

  /** `where` may pass over some elements whichever branches it has. */
  private branches(branches: Branch[], scope: Scope, kind: 'if' | 'where' | 'select'): void {
    const ends: Step[][] = [];
    for (const { location, tests, body } of branches) {
      if (kind !== 'select' && tests.length > 0) this.step(location, scope, tests);
      const before = this.open;
      this.statements(body, scope);
      ends.push(this.open);
      this.open = before;
    }
    const isExhaustive = kind !== 'where' && branches.some(({ tests }) => tests.length === 0);
    this.open = (isExhaustive ? ends : [this.open, ...ends]).flat();
  }

  /** Any loop is taken to be one that may not run at all. */
  private loop(statement: Statement & { kind: 'do' }, scope: Scope): void {
    const { location, name, controls, concurrent, test, body } = statement;
    const accesses = this.step(location, scope, controls.flatMap(boundsOf));
    // The indices of `do concurrent` and `forall` are their own.
    for (const { counter } of concurrent ? [] : controls) accesses.write({ kind: 'name', name: counter });
    this.step(location, scope.constructs.get(body) ?? scope, test ? [test] : []);
    const [head] = this.open as [Step];
    this.within({ name, head, exits: [] }, () => {
      this.statements(body, scope);
      for (const last of this.leave()) last.next.push(head);
      this.open = [head];
    });
  }

  private exit({ kind, construct }: Statement & { kind: 'exit' | 'cycle' }): void {
    const target = this.enclosing.findLast(({ name, head }) => (construct ? name === construct : head));
    for (const from of this.leave()) {
      if (kind === 'exit' && target) target.exits.push(from);
      else if (target?.head) from.next.push(target.head);
      else this.body.hasUnknownPaths = true;
    }
  }

  private simple(statement: Statement & { kind: 'assignment' | 'call' | 'keyword' }, scope: Scope): void {
    const labels = sideExits(statement);
    // A statement that jumps on failure may have set nothing.
    if (labels.length > 0) this.jumps.push([this.open, labels]);
    const accesses = this.step(statement.location, scope);
    if (statement.kind === 'assignment') accesses.assignment(statement);
    else if (statement.kind === 'call') accesses.callStatement(statement.procedure);
    else {
      accesses.keywordStatement(statement);
      if (statement.keyword === 'return') this.returns.push(...this.leave());
      else if (statement.keyword.endsWith('stop')) [this.body.stops, this.open] = [true, []];
    }
  }

  private statement(statement: Statement, scope: Scope): void {
    const { location } = statement;
    switch (statement.kind) {
      case 'assignment':
      case 'call':
      case 'keyword':
        this.simple(statement, scope);
        break;
      case 'if':
      case 'where':
      case 'select':
        if (statement.kind === 'select') this.step(location, scope, [statement.selector]);
        this.within({ name: statement.name, exits: [] }, () =>
          this.branches(statement.branches, scope, statement.kind),
        );
        break;
      case 'do':
        this.loop(statement, scope);
        break;
      case 'go to':
        this.step(location, scope, expressionsOf(statement));
        this.jumps.push([
          statement.form === 'computed' ? this.open : this.leave(),
          statement.labels.length > 0 ? statement.labels : 'any',
        ]);
        break;
      case 'exit':
      case 'cycle':
        this.exit(statement);
        break;
      case 'entry':
        this.open = [...this.open, this.body.steps[0] as Step];
        break;
      case 'unread':
        this.step(location, scope).doubt(statement.text);
        this.body.hasUnknownPaths = true;
        break;
      default:
        this.step(location, scope, expressionsOf(statement));
        this.within({ name: statement.name, exits: [] }, () => this.statements(statement.body, scope));
    }
  }

  build(statements: Statement[]): Body {
    const { body } = this;
    this.enter(body.scope);
    this.statements(statements, body.scope);
    this.open = this.open.concat(this.returns);
    this.add(body.scope.location);
    for (const [sources, labels] of this.jumps) {
      for (const target of labels === 'any' ? this.labels.values() : labels.map((label) => this.labels.get(label))) {
        if (target) for (const from of sources) from.next.push(target);
        else body.hasUnknownPaths = true;
      }
    }
    return body;
  }
}

/** Follows the executable statements of every procedure, and the sample calls of every signature. */
export function followBodies(around: Surroundings): { bodies: Body[]; examples: Body[] } {
  const { scopes } = around.project;
  const procedures = scopes.filter(({ kind, interfaceKind }) => kind === 'procedure' && !interfaceKind);
  const follow = (scope: Scope, statements: Statement[]): Body => new FlowBuilder(scope, around).build(statements);
  return {
    bodies: scopes.filter(hasBody).map((scope) => follow(scope, scope.body)),
    examples: procedures.filter(({ examples }) => examples.length > 0).map((scope) => follow(scope, scope.examples)),
  };
}
