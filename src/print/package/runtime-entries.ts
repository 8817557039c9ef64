// The files that a package's runtime is linked into. instance.js must load no Fortran, and yet have index.js's classes.
import type { ModelOptions } from '../../model/options.js';
import type { RuntimeEntry } from './runtime.js';
import { TRACED_FILE } from './traced.js';

const CLASSES = ['FortranError', 'NDArray'];
const CALLER = ['createInstance', 'createPool', 'runProgram'];
/** The script that an instance of each backend runs, and the function that starts there. */
const SERVERS = {
  native: { name: 'instance-process', start: 'serveParentProcess' },
  wasm: { name: 'instance-worker', start: 'serveParentThread' },
};
/** A bundler makes each export a getter, which would pass for a variable of Fortran's. */
const LOAD = "async () => ({ exports: { ...(await import('./index.js')) }, ...(await import('./runtime.js')) })";

/** `values` and `types` are what the package's own scripts and declarations use. */
export function runtimeEntries(values: string[], types: string[], backends: ModelOptions['backends']): RuntimeEntry[] {
  const withHost = [...values, 'host'];
  const servers = backends.map((backend) => SERVERS[backend]);
  const starts = servers.map(({ start }) => start);
  const [first = '', ...others] = starts;
  return [
    ...(backends.includes('wasm') ? [{ name: 'wasm-settings', values: ['wasmSettings'] }] : []),
    { name: 'shared', values: CLASSES, between: [withHost, [...CALLER, ...starts]], alsoImports: [TRACED_FILE] },
    { name: 'runtime', values: withHost, types },
    { name: 'instance-shared', values: [], between: [CALLER, starts] },
    ...(others.length > 0
      ? [{ name: 'instance-server', values: [], between: [[first], others] } satisfies RuntimeEntry]
      : []),
    { name: 'instance', values: [...CALLER, ...CLASSES] },
    ...servers.map(({ name, start }) => ({ name, values: [start], main: [`${start}(${LOAD});`] })),
  ];
}
