/** The procedure that Fortran calls in place of a JavaScript function, as the steps of its callback add to it. */
import type { Callback, Parameter, Slot } from '../../model/data/call.js';
import { isIntrinsic } from '../../model/values/api-types.js';
import { Declarer } from './declarations.js';
import { type Library, Piece } from './scope.js';

export class Trampoline extends Piece {
  readonly declarer: Declarer;
  readonly locals: string[] = [];
  readonly before: string[] = [];
  readonly after: string[] = [];
  /** For the arguments that are not declared just as the interface has them. */
  private readonly declarations = new Map<string, string>();

  constructor(
    library: Library,
    readonly callback: Callback,
    name: string,
    place: Piece['place'],
  ) {
    super(library, name, place, callback.subject);
    this.declarer = new Declarer(
      this,
      callback.declared,
      (variable, index) => `a${index + 1}_${variable.name.replace(/\W/g, '_').slice(0, 40)}`,
    );
  }

  dummy({ variable }: Parameter): string {
    return this.declarer.nameOf(variable);
  }

  redeclare(parameter: Parameter, declaration: string): void {
    this.declarations.set(this.dummy(parameter), declaration);
  }

  /** One slot of the frame, and the frame from that slot on. */
  at(slot: Slot, offset = 0): string {
    return `frame(${slot.at + offset + 1})`;
  }

  from(slot: Slot): string {
    return `frame(${slot.at + 1}:)`;
  }

  /** `number` gives that of the callback's stub. */
  finish(number: string): void {
    const { declared, parameters, frame, send, receive } = this.callback;
    const { declarer } = this;
    const declarations = declarer.ordered().map((variable) => {
      const byValue =
        variable.rules.c &&
        variable.dimensions.length === 0 &&
        variable !== declared.result &&
        variable.type.base !== 'character';
      return (
        this.declarations.get(declarer.nameOf(variable)) ??
        declarer.declare(variable, false, ...(byValue ? ['value'] : []))
      );
    });
    // Assigning or freeing an object may run a procedure that calls back too, and so needs the shared frame.
    const mayShare = parameters.every(({ variable }) => isIntrinsic(variable.type));
    const shared = [
      `real(c_double), target :: own_frame(${frame.size})`,
      'real(c_double), pointer, contiguous :: frame(:)',
      `call c_f_pointer(fbind_frame(own_frame), frame, [${frame.size}])`,
    ];
    // An argument that is never mentioned would draw a warning.
    const unused = parameters.filter(
      (parameter) => ![...send, ...receive].some((step) => step.parameter === parameter),
    );
    const body = [
      ...declarations,
      ...this.locals,
      'integer(c_int) :: callback',
      ...(mayShare ? shared : [`real(c_double) :: frame(${frame.size})`]),
      `callback = ${number}`,
      ...unused.map((parameter) => `if (.false.) call fbind_lend(${this.dummy(parameter)}, frame, fbind_whole)`),
      ...this.before,
      `call fbind_call_back(callback, frame, ${frame.size}_c_int)`,
      ...this.after,
    ];
    this.lines = declarer.around(body, this.name, 'recursive ', declared.bindName === undefined ? '' : ' bind(c)');
  }
}
