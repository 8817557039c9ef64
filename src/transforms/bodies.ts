import type { Location } from '../diagnostics.js';
import { type Action, readAction } from '../parse/action.js';
import type { Scope } from '../parse/scope.js';
import { namesIn } from '../parse/text.js';
import type { Statement } from '../source/statement.js';
import { type CallArgument, type Expression, operands } from '../tree/expression.js';
import type { Variable } from '../tree/nodes.js';
import { type Callee, Callees, dummyFor } from './callees.js';
import { ADDRESS_TAKING, COARRAY_INTRINSICS, INQUIRIES, INTRINSIC_SUBROUTINES } from './intrinsics.js';
import type { Names } from './names.js';
import type { Project } from './project.js';
import type { Resolver } from './resolver.js';

/** A variable, or a part of it. */
export interface Access {
  variable: Variable;
  whole: boolean;
}

/** A variable given to a procedure. `dummies` is empty when the procedure is not known. */
export interface Pass extends Access {
  dummies: Variable[];
}

export interface Call extends Omit<Callee & { kind: 'procedure' }, 'kind'> {
  name: string;
  arguments: CallArgument[];
  passes: Pass[];
  isFunction: boolean;
}

/** What one statement does to the declared variables. Those that are only passed on are in its calls alone. */
export interface Step extends Pick<Action, 'flow' | 'labels'> {
  location: Location;
  label?: number;
  guarded: boolean;
  reads: Variable[];
  writes: Access[];
  calls: Call[];
  /** Variables whose address is taken, with the pointer that gets it if that is a plain one. */
  addresses: { variable: Variable; pointer?: Variable }[];
  /** Where the value of a `c_funptr` goes: to another, or to a procedure pointer. Either may be a component. */
  copies?: [from: Variable, to: Variable][];
}

export interface Body {
  scope: Scope;
  steps: Step[];
  prints: boolean;
  usesImages: boolean;
  /** It mentions something of a module that is not among the sources. */
  usesForeign: boolean;
}

class BodyReader {
  readonly body: Body;
  private readonly aliases = new Map<string, Variable[]>();
  private readonly statementFunctions = new Set<string>();
  private step!: Step;

  constructor(
    private readonly scope: Scope,
    private readonly project: Project,
    private readonly names: Names,
    private readonly callees: Callees,
  ) {
    this.body = { scope, steps: [], prints: false, usesImages: false, usesForeign: false };
  }

  private namelist(name: string): string[] | undefined {
    return this.scope.namelists.get(name) ?? this.scope.host?.namelists.get(name);
  }

  /** What a name stands for: its variable, the selector of an `associate`, or the members of a namelist. */
  private accesses(name: string, whole: boolean): Access[] {
    const meaning = this.names.lookup(this.scope, name)[0];
    if (meaning?.node === 'Foreign' && !meaning.modules[0]?.startsWith('iso_')) this.body.usesForeign = true;
    const own =
      meaning && 'type' in meaning ? [{ variable: meaning, whole: whole && !this.scope.constructNames.has(name) }] : [];
    const members = this.namelist(name)?.flatMap((member) => this.names.variable(this.scope, member) ?? []);
    const others = members ?? this.aliases.get(name);
    return others ? [...own, ...others.map((variable) => ({ variable, whole: false }))] : own;
  }

  private readAll(list: CallArgument[] | undefined): void {
    for (const { value } of list ?? []) this.read(value);
  }

  /** Notes all that an expression reads and calls, except the variable that it designates, which is returned. */
  private designate(e: Expression, isStatement = false): Access[] {
    if (e.kind === 'name' && !isStatement) return this.accesses(e.name, true);
    if (e.kind === 'unparsed') return namesIn(e.text).flatMap((name) => this.accesses(name, false));
    if (e.kind === 'component') {
      const object = this.designate(e.parent).map(({ variable }) => ({ variable, whole: false }));
      const callee = e.arguments || isStatement ? this.callees.ofComponent(e.name, isStatement) : undefined;
      if (callee?.kind !== 'procedure') {
        this.readAll(e.arguments);
        return object;
      }
      const passed = callee.targets.flatMap(({ procedure, pass }) =>
        procedure.arguments.filter(({ name }) => name === pass),
      );
      const { passes } = this.call(e.name, callee, e.arguments ?? [], isStatement);
      passes.push(...object.map((access) => ({ ...access, dummies: passed })));
    } else if (e.kind === 'call' || e.kind === 'name') {
      const list = e.kind === 'call' ? e.arguments : [];
      const callee: Callee = this.statementFunctions.has(e.name)
        ? { kind: 'data' }
        : this.callees.of(e.name, list, this.scope, isStatement);
      if (callee.kind === 'procedure') this.call(e.name, callee, list, isStatement);
      else if (callee.kind === 'intrinsic') this.intrinsic(e.name, list);
      else if (callee.kind === 'constructor') for (const { value } of list) this.takeAddress(value);
      else {
        this.readAll(list);
        return this.accesses(e.name, false);
      }
    } else {
      for (const operand of operands(e)) if (operand) this.read(operand);
    }
    return [];
  }

  private read(e: Expression): void {
    for (const { variable } of this.designate(e)) this.step.reads.push(variable);
  }

  private write(e: Expression): void {
    if (e.kind !== 'cast') {
      this.step.writes.push(...this.designate(e));
      return;
    }
    const isNamelist = e.operand.kind === 'name' && this.namelist(e.operand.name) !== undefined;
    for (const access of this.designate(e.operand)) {
      const base = this.project.declarationOf(access.variable)?.type?.base;
      if (e.type === 'unit' ? base === 'character' : isNamelist) this.step.writes.push(access);
      else this.step.reads.push(access.variable);
    }
  }

  private takeAddress(e: Expression, pointer?: Variable): void {
    for (const { variable } of this.designate(e)) {
      this.step.reads.push(variable);
      this.step.addresses.push({ variable, pointer });
    }
  }

  /** Notes that `to` gets the address in `from`, if that is a `c_funptr`. */
  private copyFunptr(from: Expression, to: Expression): boolean {
    const source = this.callees.funptr(from, this.scope);
    if (!source) return false;
    const target = this.callees.innermost(to, this.scope);
    if (target) this.step.copies = [...(this.step.copies ?? []), [source, target]];
    this.takeAddress(from, to.kind === 'name' ? target : undefined);
    return true;
  }

  private intrinsic(name: string, list: CallArgument[]): void {
    const [from, to] = list[0]?.keyword === 'fptr' ? list.toReversed() : list;
    if (name === 'c_f_procpointer' && from && to) this.copyFunptr(from.value, to.value);
    if (COARRAY_INTRINSICS.has(name)) this.body.usesImages = true;
    const firstWritten = INTRINSIC_SUBROUTINES.get(name) ?? Number.POSITIVE_INFINITY;
    for (const [position, { value }] of list.entries()) {
      if (ADDRESS_TAKING.has(name)) this.takeAddress(value);
      else if (
        position === 0 &&
        INQUIRIES.has(name) &&
        value.kind === 'name' &&
        this.scope.declarations.has(value.name)
      )
        continue;
      else if (position < firstWritten) this.read(value);
      else
        this.step.writes.push(
          ...this.designate(value).map((access) => ({ ...access, whole: access.whole && list.length === 1 })),
        );
    }
  }

  private call(name: string, callee: Callee & { kind: 'procedure' }, list: CallArgument[], isStatement: boolean): Call {
    if (COARRAY_INTRINSICS.has(name)) this.body.usesImages = true;
    const { targets, variable, external } = callee;
    const passes = list.flatMap((actual, position) => {
      const dummies = targets.flatMap((target) => dummyFor(target, actual, position) ?? []);
      const funptr = actual.value.kind === 'component' && this.callees.funptr(actual.value, this.scope);
      if (funptr) for (const dummy of dummies) this.step.copies = [...(this.step.copies ?? []), [funptr, dummy]];
      return this.designate(actual.value).map(({ variable: passed, whole }) => ({ variable: passed, whole, dummies }));
    });
    // Only a call with no interface to go by needs its arguments later, and a large library has very many others.
    const call = {
      name,
      targets,
      variable,
      external,
      arguments: targets.length > 0 ? [] : list,
      passes,
      isFunction: !isStatement,
    };
    this.step.calls.push(call);
    return call;
  }

  private assign({ target, value, pointer }: NonNullable<Action['assignment']>): void {
    if (
      target.kind === 'call' &&
      !pointer &&
      this.callees.of(target.name, target.arguments, this.scope, false).kind !== 'data'
    ) {
      this.statementFunctions.add(target.name);
      this.read(value);
      return;
    }
    if (pointer)
      this.takeAddress(value, target.kind === 'name' ? this.names.variable(this.scope, target.name) : undefined);
    else if (!this.copyFunptr(value, target)) this.read(value);
    this.write(target);
  }

  add({ text, location, label }: Statement): void {
    const action = readAction(text.toLowerCase());
    const { flow, labels, guard } = action;
    this.step = {
      flow,
      labels,
      location,
      label,
      guarded: guard !== undefined,
      reads: [],
      writes: [],
      calls: [],
      addresses: [],
    };
    this.body.steps.push(this.step);
    this.body.prints ||= action.prints ?? false;
    this.body.usesImages ||= /^sync(?:all|images|memory)(?:$|\()/i.test(text);
    for (const [name, selector] of action.aliases ?? []) {
      const variables = this.designate(selector).map(({ variable }) => variable);
      this.aliases.set(name, [...new Set([...(this.aliases.get(name) ?? []), ...variables])]);
      this.scope.constructNames.add(name);
    }
    if (guard) this.read(guard);
    for (const e of action.reads) this.read(e);
    for (const e of action.writes) this.write(e);
    if (action.assignment) this.assign(action.assignment);
    if (action.call) this.step.writes.push(...this.designate(action.call, true));
  }
}

/** Reads the executable statements of every procedure, and the sample calls of every signature. */
export function readBodies(project: Project, names: Names, resolver: Resolver): { bodies: Body[]; examples: Body[] } {
  const callees = new Callees(project, names, resolver);
  const read = (scope: Scope, statements: Statement[]): Body => {
    const reader = new BodyReader(scope, project, names, callees);
    for (const statement of statements) reader.add(statement);
    return reader.body;
  };
  const procedures = project.scopes.filter(({ kind, interfaceKind }) => kind === 'procedure' && !interfaceKind);
  return {
    bodies: procedures.filter(({ origin }) => origin !== 'signature').map((scope) => read(scope, scope.body)),
    examples: procedures.filter(({ examples }) => examples.length > 0).map((scope) => read(scope, scope.examples)),
  };
}

/** Each variable that a step gives to a procedure. */
export function passesOf(step: Step): Pass[] {
  return step.calls.length === 1 ? (step.calls[0]?.passes ?? []) : step.calls.flatMap(({ passes }) => passes);
}
