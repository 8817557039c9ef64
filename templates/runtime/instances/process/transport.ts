import type { Transport } from '../transport.js';
import { ProcessChild } from './child.js';

export const processTransport: Transport = {
  launch(options, events) {
    const { cwd } = options;
    if (
      cwd !== undefined &&
      !process.getBuiltinModule('node:fs').statSync(cwd, { throwIfNoEntry: false })?.isDirectory()
    )
      throw new RangeError(`an instance's cwd must be a folder, got ${JSON.stringify(cwd)}`);
    return new ProcessChild(options, events);
  },
  write: (stream, bytes) => void process[stream].write(bytes),
  createContext: () => new (process.getBuiltinModule('node:async_hooks').AsyncLocalStorage)(),
  cores: () => process.getBuiltinModule('node:os').availableParallelism(),
};
