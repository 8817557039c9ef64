import { createTransport } from '../identity.js';
import type { Transport } from './transport.js';

export { createEitherTransport } from './either.js';
export { createProcessTransport } from './process/transport.js';
export { createWorkerTransport } from './worker/transport.js';

/** One of those above, which have run by now. */
export const transport: Transport = (createTransport as () => Transport)();
