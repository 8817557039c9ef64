import { boundsOf, type CallArgument, type Expression, operands, rootName, wordsIn } from '../../tree/expression.js';
import type { Variable } from '../../tree/nodes.js';
import type { Scope } from '../../tree/scope.js';
import type { Action } from '../../tree/statement.js';
import { ADDRESS_TAKING, COARRAY_INTRINSICS, INQUIRIES, isWrittenBy } from '../names/intrinsics.js';
import type { Names } from '../names/names.js';
import type { Project } from '../project.js';
import type { Callee, Callees } from './callees.js';
import { type Access, type Body, type Call, dummyFor, type Step } from './step.js';

export interface Surroundings {
  project: Project;
  names: Names;
  callees: Callees;
}

const ALWAYS_SET = new Set(['iostat', 'stat', 'newunit', 'size', 'id']);
const SET_ON_FAILURE = new Set(['iomsg', 'errmsg']);
const ITEMS_SET_BY = new Set(['read', 'allocate', 'deallocate', 'nullify']);

/** Notes in a step which variables its expressions read, write and pass on. */
export class Accesses {
  constructor(
    private readonly step: Step,
    private readonly scope: Scope,
    private readonly body: Body,
    private readonly around: Surroundings,
  ) {}

  private namelist(name: string): Variable[] | undefined {
    for (let scope: Scope | undefined = this.scope; scope; scope = scope.host) {
      const [members, where] = [scope.namelists.get(name), scope];
      if (members) return members.flatMap((member) => this.around.names.variable(where, member) ?? []);
    }
    return undefined;
  }

  /** What a name stands for: its variable, that of its selector, or the members of a namelist. */
  private named(name: string, whole: boolean, scope = this.scope): Access[] {
    const { names, project } = this.around;
    const [meaning] = names.lookup(scope, name);
    if (meaning?.node === 'Variable' && scope.kind === 'construct') {
      const { selector, scope: own } = project.declarationOf(meaning) ?? {};
      const root = selector && rootName(selector);
      if (selector) return root === undefined ? [] : this.named(root, false, own?.host);
    }
    if (meaning && 'type' in meaning) return [{ variable: meaning, whole }];
    if (meaning?.node === 'Foreign' && !meaning.modules[0]?.startsWith('iso_')) this.body.usesForeign = true;
    if (meaning?.node === 'Procedure' && !this.body.mentions.has(meaning))
      this.body.mentions.set(meaning, this.step.location);
    return this.namelist(name)?.map((variable) => ({ variable, whole: false })) ?? [];
  }

  private readAll(list: CallArgument[] | undefined): void {
    for (const { value } of list ?? []) this.read(value);
  }

  private component(e: Expression & { kind: 'component' }, isStatement: boolean): Access[] {
    const object = this.designate(e.parent).map(({ variable }) => ({ variable, whole: false }));
    const callee =
      e.name && (e.arguments || isStatement) ? this.around.callees.ofComponent(e, this.scope, isStatement) : undefined;
    if (callee?.kind !== 'procedure') {
      this.readAll(e.arguments);
      return object;
    }
    const dummies = callee.targets.flatMap(({ procedure, pass }) =>
      procedure.arguments.filter(({ name }) => name === pass),
    );
    const { passes } = this.call(e.name, callee, e.arguments ?? [], isStatement);
    passes.push(...object.map((access) => ({ ...access, dummies })));
    return [];
  }

  private reference(name: string, list: CallArgument[], isStatement: boolean): Access[] {
    const callee = this.around.callees.of(name, list, this.scope, isStatement);
    if (callee.kind === 'procedure') this.call(name, callee, list, isStatement);
    else if (callee.kind === 'intrinsic') this.intrinsic(name, list);
    else if (callee.kind === 'constructor') for (const { value } of list) this.takeAddress(value);
    else {
      this.readAll(list);
      return this.named(name, false);
    }
    return [];
  }

  /** Notes all that an expression reads and calls, except the variable that it designates, which is returned. */
  private designate(e: Expression, isStatement = false): Access[] {
    if (e.kind === 'name') return isStatement ? this.reference(e.name, [], true) : this.named(e.name, true);
    if (e.kind === 'call') return this.reference(e.name, e.arguments, isStatement);
    if (e.kind === 'component') return this.component(e, isStatement);
    if (e.kind === 'unparsed') this.doubt(e.text);
    for (const operand of operands(e)) if (operand) this.read(operand);
    return [];
  }

  read(e: Expression): void {
    for (const { variable } of this.designate(e)) this.step.reads.push(variable);
  }

  write(e: Expression, isCertain = true): void {
    for (const { variable, whole } of this.designate(e)) this.step.writes.push({ variable, whole: whole && isCertain });
  }

  /** Text that is not understood may do anything with what it names, as if it had the address. */
  doubt(text: string): void {
    for (const name of wordsIn(text)) this.takeAddress({ kind: 'name', name });
  }

  private takeAddress(e: Expression, pointer?: Variable): void {
    for (const { variable } of this.designate(e)) {
      this.step.reads.push(variable);
      this.step.addresses.push({ variable, pointer });
    }
  }

  private copy(from: Variable, to: Variable): void {
    this.step.copies = [...(this.step.copies ?? []), [from, to]];
  }

  /** Notes that `to` gets the address in `from`, if that is a `c_funptr`. */
  private copyFunptr(from: Expression, to: Expression): boolean {
    const { callees } = this.around;
    const source = callees.funptr(from, this.scope);
    if (!source) return false;
    const target = callees.innermost(to, this.scope);
    if (target) this.copy(source, target);
    this.takeAddress(from, to.kind === 'name' ? target : undefined);
    return true;
  }

  private intrinsic(name: string, list: CallArgument[]): void {
    const [from, to] = list[0]?.keyword === 'fptr' ? list.toReversed() : list;
    if (name === 'c_f_procpointer' && from && to) this.copyFunptr(from.value, to.value);
    if (COARRAY_INTRINSICS.has(name)) this.body.usesImages = true;
    for (const [position, { keyword, value }] of list.entries()) {
      const isInquiry = position === 0 && value.kind === 'name' && INQUIRIES.has(name);
      if (ADDRESS_TAKING.has(name)) this.takeAddress(value);
      else if (isWrittenBy(name, keyword, position)) this.write(value, list.length === 1);
      else if (!isInquiry || !this.scope.unit.declarations.has(value.name)) this.read(value);
    }
  }

  private call(name: string, callee: Callee & { kind: 'procedure' }, list: CallArgument[], isStatement: boolean): Call {
    if (COARRAY_INTRINSICS.has(name)) this.body.usesImages = true;
    const { targets, variable, external } = callee;
    const { scope, step } = this;
    const passes: Call['passes'] = [];
    for (const [position, actual] of list.entries()) {
      const dummies = targets
        .map((target) => dummyFor(target, actual, position))
        .filter((dummy) => dummy !== undefined);
      const funptr = actual.value.kind === 'component' && this.around.callees.funptr(actual.value, scope);
      if (funptr) for (const dummy of dummies) this.copy(funptr, dummy);
      if (actual.parenthesised) this.read(actual.value);
      else
        for (const { variable: passed, whole } of this.designate(actual.value))
          passes.push({ variable: passed, whole, dummies });
    }
    const call = {
      name,
      location: step.location,
      scope,
      targets,
      variable,
      external,
      arguments: list,
      passes,
      isFunction: !isStatement,
    };
    step.calls.push(call);
    return call;
  }

  callStatement(procedure: Expression): void {
    this.step.writes.push(...this.designate(procedure, true));
  }

  assignment({ target, value, pointer }: Action & { kind: 'assignment' }): void {
    const { callees, names } = this.around;
    if (target.kind === 'call' && !pointer && callees.definesStatementFunction(target, this.scope)) {
      this.read(value);
      return;
    }
    if (pointer) this.takeAddress(value, target.kind === 'name' ? names.variable(this.scope, target.name) : undefined);
    else if (!this.copyFunptr(value, target)) this.read(value);
    this.write(target);
  }

  /** An item of an input or output list. The counter of an implied do there is the variable itself. */
  private item(e: Expression, isWritten: boolean, isCertain = true): void {
    if (e.kind === 'implied-do') {
      for (const bound of boundsOf(e.control)) this.read(bound);
      this.write({ kind: 'name', name: e.control.counter }, isCertain);
      for (const element of e.elements) this.item(element, isWritten, false);
    } else if (isWritten) this.write(e, isCertain);
    else this.read(e);
  }

  private isString(e: Expression): boolean {
    const variable = this.around.callees.innermost(e.kind === 'component' && !e.name ? e.parent : e, this.scope);
    return variable !== undefined && this.around.callees.typeOf(variable)?.base === 'character';
  }

  private specifier(statement: string, { keyword = '', value }: CallArgument): void {
    const isNamelist = value.kind === 'name' && this.namelist(value.name) !== undefined;
    const isAnswer = statement === 'inquire' && keyword !== 'unit' && keyword !== 'file';
    if (keyword === 'type') for (const parameter of operands(value)) parameter && this.read(parameter);
    else if (SET_ON_FAILURE.has(keyword)) this.write(value, false);
    else if (ALWAYS_SET.has(keyword) || isAnswer || (statement === 'read' && isNamelist)) this.write(value);
    else if (statement === 'write' && keyword === 'unit' && this.isString(value)) this.write(value);
    else this.read(value);
  }

  keywordStatement({ keyword, specifiers, items }: Action & { kind: 'keyword' }): void {
    for (const specifier of specifiers) this.specifier(keyword, specifier);
    for (const item of items) this.item(item, ITEMS_SET_BY.has(keyword) || keyword === 'assign');
    this.body.prints ||= keyword === 'print' || keyword === 'write';
    this.body.usesImages ||= keyword.startsWith('sync');
  }
}
