/** The `bind(c)` subroutine through which C makes one call, as its steps add to it. */
import type { Call, Parameter, Path, Port, Slot } from '../../model/data/call.js';
import { Symbols } from '../../model/names.js';
import { indent } from '../lines.js';
import { type Library, Piece } from './scope.js';
import { colons } from './syntax.js';

/** An actual argument, and a test of whether JavaScript gave one. */
export interface Actual {
  value: string;
  present: string;
}

function declarationOf(piece: Piece, port: Port, parameter: Parameter | undefined): [type: string, shape: string] {
  const rank = parameter?.rank ?? 0;
  const optional = parameter?.optional ? ', optional' : '';
  const target = parameter?.variable.attributes.has('target') ? ', target' : '';
  switch (port.as) {
    case 'record':
      return ['real(c_double)', '(*)'];
    case 'procedure':
      return ['type(c_funptr), value', ''];
    case 'data':
      return [piece.valueType(port.type) + optional + target, `(${'1, '.repeat(rank - 1)}*)`];
    case 'descriptor':
      return [piece.valueType(port.type) + optional + target, rank < 0 ? '(..)' : colons(rank)];
    default:
      // No logical but that of one byte can be an argument of a `bind(c)` procedure.
      return [port.type.base === 'logical' ? 'type(c_ptr), value' : piece.valueType(port.type) + optional, ''];
  }
}

export class Shim extends Piece {
  readonly declarations: string[] = [];
  readonly before: string[] = [];
  readonly after: string[] = [];
  /** Frees what the results were read from. */
  readonly last: string[] = [];
  /** The procedures that it contains. */
  readonly internal: string[] = [];
  readonly actuals = new Map<Parameter, Actual>();
  /** Gives the statements that take the callee's result from an expression. */
  receive: (expression: string) => string[] = () => [];
  private readonly uses = new Set<string>();
  private readonly locals = new Symbols();
  private readonly dummies = new Map<Slot, string>();

  constructor(
    library: Library,
    readonly call: Call,
  ) {
    super(library, call.symbol, 'contains', call.subject);
    for (const slot of call.frame.slots) {
      if (slot.port)
        this.dummies.set(slot, this.declare(`a_${slot.name}`, ...declarationOf(this, slot.port, slot.parameter)));
    }
  }

  /** The dummy argument through which it sees a slot. */
  dummy(slot: Slot): string {
    return this.dummies.get(slot) as string;
  }

  local(name: string): string {
    return this.locals.claim(name);
  }

  declare(name: string, type: string, shape = ''): string {
    const local = this.local(name);
    this.declarations.push(`${type} :: ${local}${shape}`);
    return local;
  }

  /** Uses an entity under its own name, in this shim alone: an operator cannot be renamed. */
  useHere({ module, name }: Path): void {
    this.uses.add(`use ${module}, only: ${name}`);
    this.modules.push(module);
  }

  /** `flag` stands in for `present` where the value may be there and yet be null. */
  pass(parameter: Parameter, value: string, present: string, flag?: Slot): void {
    this.actuals.set(parameter, { value, present: flag ? `fbind_is_set(${this.dummy(flag)}(1))` : present });
  }

  actual(parameter: Parameter): string {
    return (this.actuals.get(parameter) as Actual).value;
  }

  /** Has the result taken by what `prepare` gives, which is asked for only if the callee is an expression. */
  receiveBy(prepare: () => Shim['receive']): void {
    this.receive = (expression) => {
      this.receive = prepare();
      return this.receive(expression);
    };
  }

  finish(statements: string[]): void {
    const body = [...this.uses, ...this.declarations, ...this.before, ...statements, ...this.after, ...this.last];
    this.lines = [
      `subroutine ${this.name}(${[...this.dummies.values()].join(', ')}) bind(c)`,
      ...indent(body),
      ...(this.internal.length > 0 ? ['contains', ...indent(this.internal)] : []),
      'end subroutine',
    ];
  }
}
