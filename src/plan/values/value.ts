import type { Actual, Call, Frame } from '../call.js';
import type { Context } from '../context.js';
import type { Declarer } from '../declarations.js';
import type { FortranPiece } from '../model.js';
import type { Parameter } from '../parameters.js';
import type { Preparation } from '../preparation.js';

/** One argument or result of a call from JavaScript. */
export interface Value {
  /** Its TypeScript types, going in and coming back. */
  accepts: string;
  returns: string;
  /** The fields of the runtime's `Pattern`, by which a generic tells its specifics apart. */
  pattern: string[];
  /** Lower comes first among overloads, as it wins in a call. */
  preference: number;
  /** Adds what passes it to the call. `output` is the identifier that holds it afterwards. */
  pass(call: Call, output: string): Actual;
  /** For a result: adds what brings it back, and gives the Fortran that takes it from an expression. */
  receive(call: Call, output: string): (expression: string) => string[];
  /** What JavaScript has to keep alive where Fortran may store a pointer to it. */
  kept?: string;
}

/** The trip that a callback makes, which is a call's with the direction turned. */
export interface Callback {
  context: Context;
  frame: Frame;
  declarer: Declarer;
  piece: FortranPiece;
  declarations: string[];
  /** Fortran that fills the frame, and Fortran that reads it. */
  before: string[];
  after: string[];
  /** TypeScript that reads the frame, checks what was returned, ends loans, and writes the frame. */
  read: string[];
  check: string[];
  close: string[];
  write: string[];
}

/** One argument or result of a callback. */
export interface LentValue {
  /** The TypeScript types of what the function gets, and of what it may return for it. */
  gets: string;
  returns: string;
  /** Hands it to the function, and gives the expression for that. */
  lend(): string;
  /** Takes it from `value`. Where not `required`, undefined leaves it as it is. */
  take?(value: string, site: string, required: boolean): void;
  /** Takes it from a function's result, if that is an array. */
  takeIfArray?(value: string): void;
}

/** All about one kind of value. The first kind that claims a parameter has it. */
export interface ValueKind {
  claims(parameter: Parameter): boolean;
  plan(parameter: Parameter, preparation: Preparation): Value;
  /** `dummy` is its name in the trampoline, which this declares. */
  lend?(parameter: Parameter, callback: Callback, dummy: string): LentValue;
}

/** Tells an argument that was left out from one that is null, where Fortran has to know which. */
export function presenceFlag(
  call: Call,
  { variable, optional, nullable }: Parameter,
  isPresent: string,
): Pick<Actual, 'present' | 'branches'> {
  if (!optional || !nullable) return {};
  const slot = call.take(1);
  call.put.push(`$frame[${slot}] = ${isPresent} ? 1 : 0;`);
  return { present: `fbind_is_set(${call.record(`has_${variable.name}`, slot)}(1))`, branches: true };
}

/** `value`, except that it is undefined or null where the caller gave that. */
export function unlessMissing({ given, optional, nullable }: Parameter, value: string): string {
  const ifNull = nullable ? `${given} === null ? null : ${value}` : value;
  return optional ? `${given} === undefined ? undefined : ${ifNull}` : ifNull;
}

/** `.` or `?.`, for a member of the parameter's local. */
export function member({ local, optional, nullable }: Parameter): string {
  return `${local}${optional || nullable ? '?.' : '.'}`;
}

export function commonPattern({ rank, nullable, writable }: Parameter): string[] {
  return [
    ...(rank === 0 ? [] : [`rank: ${rank}`]),
    ...(writable ? ['writable: true'] : []),
    ...(nullable ? ['nullable: true'] : []),
  ];
}

export function orNull({ nullable }: Parameter, type: string): string {
  return nullable && !type.endsWith('| null') ? `${type} | null` : type;
}

/** The type of what comes back. Fortran has a function allocate its result, so that is not null, as a variable may be. */
export function outputType(parameter: Parameter, { origin }: Preparation, type: string): string {
  const isDefined = parameter.isResult && !origin && parameter.variable.attributes.has('allocatable');
  return isDefined ? type : orNull(parameter, type);
}

/** Whether Fortran may still point to the argument after the call. */
export function mayBeStored({ variable: { attributes, retention, type } }: Parameter): boolean {
  return (type.base === 'procedure' || attributes.has('target') || attributes.has('pointer')) && retention !== 'never';
}

/** The identifier that holds what comes back of a parameter. */
export function outputOf({ local }: Parameter): string {
  return `${local}out`;
}
