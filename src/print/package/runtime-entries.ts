// The files that a package's runtime is linked into. instance.js must load no Fortran, and yet have index.js's classes.
import type { RuntimeEntry } from './runtime.js';

const CLASSES = ['FortranError', 'NDArray'];
const CALLER = ['createInstance', 'createPool', 'runProgram'];
const SERVER = ['serveParentProcess'];

/** `values` and `types` are what the package's own scripts and declarations use. */
export function runtimeEntries(values: string[], types: string[], hasWasm: boolean): RuntimeEntry[] {
  const withHost = [...values, 'host'];
  return [
    ...(hasWasm ? [{ name: 'wasm-settings', values: ['wasmSettings'] }] : []),
    { name: 'shared', values: CLASSES, between: [withHost, [...CALLER, ...SERVER]] },
    { name: 'runtime', values: withHost, types },
    { name: 'instance-messages', values: [], between: [CALLER, SERVER] },
    { name: 'instance', values: [...CALLER, ...CLASSES] },
    {
      name: 'instance-process',
      values: SERVER,
      main: [
        "serveParentProcess(async () => ({ exports: await import('./index.js'), ...(await import('./runtime.js')) }));",
      ],
    },
  ];
}
