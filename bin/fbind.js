#!/usr/bin/env node
process.getBuiltinModule?.('node:module').enableCompileCache?.();
const { run } = await import('../dist/command/run.js');

// While compilers run, a first signal stops them and keeps their finished work. Before that, signals are left to end
// the process, since a handler would have to wait for the parser.
const interruption = new AbortController();
const interrupt = () => interruption.abort();
function handleSignals(stage) {
  if (stage === 'command' || interruption.signal.aborted) return;
  for (const name of ['SIGINT', 'SIGTERM']) {
    if (stage === 'read') process.off(name, interrupt);
    else if (!process.listeners(name).includes(interrupt)) process.once(name, interrupt);
  }
}

// Node 20 optimises so eagerly that two fifths of a run's work would go into code that is about to end, and it waits
// for the parser to be optimised before it exits.
const SHORT_RUN = '--interrupt-budget=500000 --wasm-tiering-budget=100000000 --no-parallel-scavenge';

function tuneForShortRun() {
  const isNode20 = process.versions.node.startsWith('20.') && !process.versions.bun && !process.versions.deno;
  if (isNode20) process.getBuiltinModule('node:v8').setFlagsFromString(SHORT_RUN);
}

function onProgress({ stage }) {
  handleSignals(stage);
  if (stage === 'read') tuneForShortRun();
}

// `fbind -h stdout | head` is not an error.
process.stdout.on('error', (error) => {
  if (error.code !== 'EPIPE') throw error;
});
process.exitCode = await run(process.argv.slice(2), { signal: interruption.signal, onProgress });
