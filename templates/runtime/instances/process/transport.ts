import { nodeServices, requireFolder } from '../node.js';
import type { Transport } from '../transport.js';
import { ProcessChild } from './child.js';

export function createProcessTransport(): Transport {
  return {
    ...nodeServices,
    launch(options, events) {
      requireFolder(options.cwd);
      return new ProcessChild(options, events);
    },
  };
}
