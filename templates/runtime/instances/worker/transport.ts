import { isNodeLike } from '../../hosts/environment.js';
import { consoleStreams } from '../../hosts/wasm/system/web.js';
import { nodeServices, requireFolder } from '../node.js';
import type { Services, Transport } from '../transport.js';
import { WorkerChild } from './child.js';

function webServices(): Services {
  const lines = consoleStreams();
  return {
    write: (stream, bytes) => lines[stream](bytes),
    createContext: () => undefined,
    cores: () => (globalThis as { navigator?: { hardwareConcurrency?: number } }).navigator?.hardwareConcurrency ?? 2,
  };
}

export function createWorkerTransport(): Transport {
  return {
    ...(isNodeLike() ? nodeServices : webServices()),
    launch(options, events) {
      if (isNodeLike()) requireFolder(options.cwd);
      else if (options.cwd !== undefined) throw new TypeError('an instance in a browser has no cwd: give it files');
      return new WorkerChild(options, events);
    },
  };
}
