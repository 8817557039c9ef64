// Times snippets of JavaScript for race.mjs, which has the protocol. Usage: node --expose-gc node.mjs MODULE
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { createInterface } from 'node:readline';
import { setImmediate } from 'node:timers/promises';

const exported = createRequire(import.meta.url)(process.argv[2]);
const AsyncFunction = (async () => {}).constructor;
const snippets = new Map();

function cpuTime() {
  const { user, system } = process.cpuUsage();
  return (user + system) * 1e3;
}

/** Each has a loop of its own, since V8 would not inline the calls of a shared one, and a field that keeps results. */
async function define(key, { setup = '', before = '', call, value = 'r' }) {
  const awaits = /\bawait\b/.test(before + call);
  const body = `'use strict'; // ${key}: V8 would share what it learns between equal texts.
    const { ${Object.getOwnPropertyNames(exported)} } = exported;
    {
      ${setup};
      ${before};
      const $first = (${call});
      const $kept = new (class { result = $first; })();
      return {
        ${awaits ? 'async' : ''} loop($count) {
          for (let $i = 0; $i < $count; $i++) { ${before}; $kept.result = (${call}); }
        },
        async value(r = $kept.result) { return (${value}); },
      };
    }`;
  return { awaits, ...(await new AsyncFunction('exported', body)(exported)) };
}

async function collect(garbage) {
  if (garbage !== 'all') return globalThis.gc({ type: 'minor' });
  globalThis.gc();
  // Finalisers run in a later turn.
  await setImmediate();
  await setImmediate();
}

/** Nanoseconds for the calls and for collecting what they leave. The processor's time leaves out waiting for it. */
async function batch({ loop, awaits }, count, garbage) {
  const [startCpu, start] = [cpuTime(), performance.now()];
  await loop(count);
  if (garbage) await collect(garbage);
  const elapsed = (performance.now() - start) * 1e6;
  return awaits ? elapsed : Math.min(elapsed, cpuTime() - startCpu || elapsed);
}

/**
 * While other processes have their turns, the memory that V8 allocates from goes cold, and the first rows to allocate
 * would pay for that. It has two halves, so two collections lead back to the one that has just been used.
 */
async function warmYoungMemory({ loop }, count) {
  loop(count);
  await collect('young');
  await collect('young');
}

const requests = {
  async define({ key, snippet }) {
    snippets.set(key, await define(key, snippet));
  },
  value: async ({ key }) => snippets.get(key).value(),
  async time({ key, count, garbage }) {
    const snippet = snippets.get(key);
    // Clears away what other rows have left, and fills the caches again.
    await collect('young');
    if (!garbage && !snippet.awaits) await warmYoungMemory(snippet, count);
    await batch(snippet, count >> 4, garbage);
    return { idle: await batch(snippet, 0, garbage), busy: await batch(snippet, count, garbage) };
  },
};

const plain = (_, value) => (ArrayBuffer.isView(value) ? Array.from(value) : value);

for await (const line of createInterface(process.stdin)) {
  const request = JSON.parse(line);
  const reply = await requests[request.kind](request).then(
    (answer) => ({ answer }),
    (error) => ({ error: String(error) }),
  );
  writeFileSync(3, `${JSON.stringify(reply, plain)}\n`);
}
