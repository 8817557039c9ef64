#!/usr/bin/env node
import module from 'node:module';

module.enableCompileCache?.();
const { run } = await import('../dist/cli/run.js');

// While compilers run, a first signal stops them and keeps their finished work. Before that, signals are left to end
// the process, since a handler would have to wait for the parser.
const interruption = new AbortController();
const interrupt = () => interruption.abort();
function onProgress({ stage }) {
  if (stage === 'command' || interruption.signal.aborted) return;
  for (const name of ['SIGINT', 'SIGTERM']) {
    if (stage === 'read') process.off(name, interrupt);
    else if (!process.listeners(name).includes(interrupt)) process.once(name, interrupt);
  }
}
// `fbind -h stdout | head` is not an error.
process.stdout.on('error', (error) => {
  if (error.code !== 'EPIPE') throw error;
});
process.exitCode = await run(process.argv.slice(2), { signal: interruption.signal, onProgress });
