// Usage: RUNTIME tour.mjs FOLDER. Uses each part of the package of fixtures/instances/lake.f90, and prints what it saw.
import { pathToFileURL } from 'node:url';

const m = await import(pathToFileURL(`${process.argv[2]}/index.js`));
const { createInstance, createPool } = await import(pathToFileURL(`${process.argv[2]}/instance.js`));
const codeOf = (work) =>
  (async () => work())().then(
    () => 'none',
    ({ code }) => code,
  );

// Bun cannot interrupt WebAssembly, so there the call only waits.
const canSpin = !(process.versions.bun && m.FortranBackend === 'wasm');
const neverEnding = ({ spin, total }) => (canSpin ? spin() : total(() => new Promise(() => {}), 1));

const [data, gate] = [Float64Array.of(1, 2), new m.sluice({ rate: 2 })];
m.add(data, 1);
m.record(5);
m.lake.history[0] += 1;

let printed = '';
const one = await createInstance({ files: { n: '4' }, stdout: (text) => (printed += text), stderr: 'ignore' });
const pool = createPool({ size: 1 });
await one.exports.say('é', 1);
const seen = {
  backend: m.FortranBackend,
  values: [[...data], m.echo(0, 2n, 1, true, 'é').text, m.lake.history[0]],
  objects: [gate.drain(3), m.kind_of(gate)],
  callbacks: [m.total((t) => t * t, 3), await m.totalAsync((t) => t, 3)],
  stopped: await codeOf(() => m.add(data, -1)),
  instance: [printed, await one.exports.read_file('n'), await one.exports.total(async (t) => one.exports.square(t), 2)],
  stuck: await codeOf(() => pool.run(({ exports }) => neverEnding(exports), { timeout: 50 })),
  fresh: await pool.run(({ exports }) => exports.record(1)),
};
await Promise.all([one.close(), pool.close()]);
console.log(JSON.stringify(seen));
