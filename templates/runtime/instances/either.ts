/** The transport of a package that has both an addon and WebAssembly: it goes by the one that index.js would load. */

import { isNodeLike } from '../hosts/environment.js';
import { addonFiles } from '../hosts/napi.js';
import { createProcessTransport } from './process/transport.js';
import type { Transport } from './transport.js';
import { createWorkerTransport } from './worker/transport.js';

export function createEitherTransport(): Transport {
  const chosen = isNodeLike() ? process.env.FBIND_BACKEND || (addonFiles().length > 0 ? 'native' : 'wasm') : 'wasm';
  return chosen === 'wasm' ? createWorkerTransport() : createProcessTransport();
}
