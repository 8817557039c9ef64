/** The runtime, as generated wrappers see it. */
import { addon } from './addon.js';
import { onCallback } from './callbacks.js';
import { errorFor } from './errors.js';
import { mailbox } from './frame.js';
import { onFinished } from './jobs.js';
import { onLost } from './regions.js';
import { onSettle } from './settling.js';

addon.attach(mailbox, onCallback, errorFor, onLost, onSettle, onFinished);

export * from './arithmetic.js';
export * from './callbacks.js';
export * from './elements.js';
export * from './errors.js';
export * from './frame.js';
export * from './generics.js';
export * from './inputs.js';
export * from './jobs.js';
export * from './keeping.js';
export * from './loans.js';
export * from './namespace.js';
export * from './ndarray.js';
export * from './object-arrays.js';
export * from './object-values.js';
export * from './objects.js';
export * from './operand.js';
export * from './options.js';
export * from './pointers.js';
export * from './results.js';
export * from './scalars.js';
export * from './sources.js';
export * from './strings.js';
export type * from './types.js';
export * from './units.js';
export * from './unlimited.js';
export * from './vectors.js';
export * from './views.js';
export * from './wide-reals.js';
