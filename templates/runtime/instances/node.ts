/** What both transports have of Node, and of the runtimes like it. */
import type { Services } from './transport.js';

export const nodeServices: Services = {
  write: (stream, bytes) => void process[stream].write(bytes),
  createContext: () => new (process.getBuiltinModule('node:async_hooks').AsyncLocalStorage)(),
  cores: () => process.getBuiltinModule('node:os').availableParallelism(),
};

export function requireFolder(cwd: string | undefined): void {
  const { statSync } = process.getBuiltinModule('node:fs');
  if (cwd !== undefined && !statSync(cwd, { throwIfNoEntry: false })?.isDirectory())
    throw new RangeError(`an instance's cwd must be a folder, got ${JSON.stringify(cwd)}`);
}
