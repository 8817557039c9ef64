/** Assigning to a name that it lacks throws, and `console.log` shows values. */
export function frozenMembers<T extends object>(members: T): T {
  const inspect = Symbol.for('nodejs.util.inspect.custom');
  const shown = (): object => Object.fromEntries(Object.entries(members).filter(([name]) => !name.endsWith('Async')));
  return Object.freeze(Object.defineProperty(members, inspect, { value: shown }));
}

/** A Fortran module or a common block. */
export function namespace<T extends object>(members: T): T {
  // V8 keeps a literal with accessors as a hash table, and inlines none of them, unless it has been a prototype.
  Object.create(frozenMembers(members));
  return members;
}
