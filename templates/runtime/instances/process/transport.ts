import { BUILT_VARIABLE } from '../../hosts/first-load.js';
import { provideAddon } from '../../hosts/napi.js';
import { nodeServices, requireFolder } from '../node.js';
import type { Transport } from '../transport.js';
import { ProcessChild } from './child.js';

export function createProcessTransport(): Transport {
  let provided: { addon: string | undefined } | undefined;
  return {
    ...nodeServices,
    launch(options, events) {
      requireFolder(options.cwd);
      // Where this fails the child tries too, and says why.
      provided ??= { addon: provideAddon() };
      const env = provided.addon ? { ...(options.env ?? process.env), [BUILT_VARIABLE]: provided.addon } : options.env;
      return new ProcessChild({ ...options, env }, events);
    },
  };
}
