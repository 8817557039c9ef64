/** A Fortran module or a common block. Assigning to a name that it lacks throws, and `console.log` shows values. */
export function namespace<T extends object>(members: T): T {
  const inspect = Symbol.for('nodejs.util.inspect.custom');
  const shown = (): object => Object.fromEntries(Object.entries(members).filter(([name]) => !name.endsWith('Async')));
  return Object.freeze(Object.defineProperty(members, inspect, { value: shown }));
}
