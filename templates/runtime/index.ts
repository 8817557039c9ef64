/** The runtime, as generated wrappers see it. */
export * from '../../src/frame.js';
export * from './arguments/arguments.js';
export * from './arguments/conversion.js';
export * from './arguments/modes.js';
export * from './arguments/operand.js';
export * from './arguments/outputs.js';
export * from './arguments/records.js';
export * from './arguments/remembered.js';
export * from './arrays/ndarray.js';
export * from './arrays/results.js';
export * from './arrays/sources.js';
export { recycleData } from './arrays/temporaries.js';
export * from './arrays/views.js';
export * from './assets.js';
export * from './bridge.js';
export * from './callbacks/addresses.js';
export * from './callbacks/borrowing.js';
export * from './callbacks/callbacks.js';
export * from './callbacks/outputs.js';
export * from './callbacks/returned-arrays.js';
export * from './calls/arithmetic.js';
export { isComplexLiteral } from './calls/choices.js';
export * from './calls/deferred.js';
export * from './calls/elemental.js';
export * from './calls/generics.js';
export * from './calls/jobs.js';
export * from './calls/options.js';
export * from './dispose-key.js';
export * from './errors.js';
export * from './frame.js';
export { createEitherHost, createNativeHost, createWasmHost, host } from './host.js';
export { wasmSettings } from './hosts/wasm/settings.js';
export {
  type Assignable,
  createInstance,
  type InstanceOf,
  type RemoteObject,
  type RemoteUnits,
} from './instances/caller/instance.js';
export * from './instances/caller/pool.js';
export * from './instances/caller/run-program.js';
export type { InstanceOptions, Output } from './instances/caller/settings.js';
export { createEitherTransport, createProcessTransport, createWorkerTransport } from './instances/chosen-transport.js';
export * from './instances/process/parent.js';
export * from './instances/worker/parent.js';
export * from './namespace.js';
export * from './objects/object-arrays.js';
export * from './objects/object-loans.js';
export * from './objects/object-values.js';
export * from './objects/objects.js';
export * from './objects/references.js';
export * from './objects/retention.js';
export * from './programs.js';
export * from './units.js';
export * from './values/elements.js';
export * from './values/pointers.js';
export * from './values/scalars.js';
export * from './values/strings.js';
export * from './values/text.js';
export type * from './values/types.js';
export * from './values/unlimited.js';
export * from './values/wide-reals.js';
