import { CAUSE_RUNTIME } from '../../../../src/frame.js';

/** Thrown through Fortran's frames, to the call that it ends. */
export class Failure {
  constructor(
    readonly cause: number,
    readonly text: string,
    readonly number?: number,
  ) {}
}

/** The failure that an engine's trap stands for. Each engine has its own words. */
export function failureOf(thrown: unknown, hasLeftStack: boolean): Failure {
  if (thrown instanceof Failure) return thrown;
  const { name = '', message = String(thrown) } = Object(thrown) as Partial<Error>;
  if (hasLeftStack || /call stack|too much recursion/i.test(message))
    return new Failure(CAUSE_RUNTIME, 'the stack overflowed, as it does in endless recursion');
  if (/by zero/i.test(message)) return new Failure(CAUSE_RUNTIME, 'integer division by zero');
  const hint = 'Fortran may have used something that is not allocated, associated or present';
  return new Failure(CAUSE_RUNTIME, name === 'RuntimeError' ? `${message}: ${hint}` : message);
}
