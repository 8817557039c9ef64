// Runs the commands in each example's README, and checks what they print against mathematics.
import { once } from 'node:events';
import { cpSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { execa } from 'execa';
import { expect, onTestFinished, test } from 'vitest';
import { inBrowser } from '../support/browser.js';
import { MPI_ENV, Project, ROOT } from '../support/project.js';

/** A copy of the example at its place in a checkout, and the commands of its README. */
function example(name: string): { project: Project; folder: string; commands: string[][] } {
  const project = new Project();
  const folder = `examples/${name}`;
  const isSource = (path: string): boolean => path === join(ROOT, folder) || basename(path).includes('.');
  cpSync(join(ROOT, folder), project.path(folder), { recursive: true, filter: isSource });
  for (const shared of ['bin', 'node_modules']) symlinkSync(join(ROOT, shared), project.path(shared));
  const lines = /```sh\n([^`]*)\n```/.exec(project.read(`${folder}/README.md`))?.[1]?.split('\n') ?? [];
  return { project, folder, commands: lines.map((line) => line.split(' ')) };
}

async function outputOf(name: string): Promise<string> {
  const { project, folder, commands } = example(name);
  let printed = '';
  for (const command of commands) printed = await project.exec(command, { ...MPI_ENV, NO_COLOR: '1' }, folder);
  return printed;
}

function numbersAfter(label: string, text: string): number[] {
  const rest = text.split(label)[1]?.split('\n')[0] ?? '';
  return Array.from(rest.matchAll(/-?\d[\d.]*(e-?\d+)?/g), ([number]) => Number(number));
}

test('orbit: the bodies come back, with their energy', async () => {
  const printed = await outputOf('orbit');
  const side = Math.hypot(0.97000436, 0.24308753);
  const energy = 0.75 * Math.hypot(0.93240737, 0.86473146) ** 2 - 2.5 / side;
  expect(numbersAfter('started:', printed)[0]).toBeLessThan(1e-6);
  expect(numbersAfter('Energy:', printed)).toEqual([expect.closeTo(energy, 8), expect.closeTo(energy, 8)]);
  expect(printed).toMatch(/FortranError: .*every mass must be positive/);
});

test('blackbody: the area is that of Stefan and Boltzmann, and the best temperature is stationary', async () => {
  const printed = await outputOf('blackbody');
  expect(numbersAfter('curve:', printed)[0]).toBeCloseTo(Math.PI ** 4 / 15, 9);
  // The share's derivative is zero where u^4/(e^u - 1) is the same at both ends of the band.
  const [kelvin = 0] = numbersAfter('Best temperature:', printed);
  const [violet = 0, red = 0] = [380, 750]
    .map((nm) => 1.438776877e7 / (nm * kelvin))
    .map((u) => u ** 4 / Math.expm1(u));
  expect(violet / red).toBeCloseTo(1, 4);
});

test('circuit: it passes strict TypeScript, and obeys the laws of series and parallel', async () => {
  const printed = await outputOf('circuit');
  const omega = 2 * Math.PI * 4000;
  const [coil, tuner] = [omega * 0.01, -1 / (omega * 1e-7)];
  const milliamperes = [coil + tuner, (coil * tuner) / (coil + tuner)].map((x) => 1000 / Math.hypot(50, x));
  expect(Array.from(printed.matchAll(/ 4 kHz +(\S+)/g), ([, text]) => text)).toEqual(
    milliamperes.map((value) => value.toFixed(3)),
  );
  expect(printed).toContain('re: 75,');
});

test('mpi: two ranks cool the rod as the exact solution does', async () => {
  const printed = await outputOf('mpi');
  expect(printed).toContain('on 2 ranks');
  expect(numbersAfter('\n0.100', printed)[0]).toBeCloseTo((2 / Math.PI) * Math.exp(-0.1 * Math.PI ** 2), 4);
});

test('server: each request gets its own answer, whatever the others do', async () => {
  const { project, folder, commands } = example('server');
  await project.exec(commands[0] ?? [], {}, folder);
  const server = execa('node', ['main.mjs'], { cwd: project.path(folder), env: { PORT: '0' }, reject: false });
  onTestFinished(() => void server.kill());
  const address = /http\S+/.exec(String(await once(server.stdout, 'data')))?.[0];
  const get = async (query: string) => {
    const response = await fetch(`${address}/flood?${query}`);
    return { status: response.status, ...(await response.json()) };
  };

  // Half of 2^k runs off on the first day, and the rest halves until it is less than 1.
  const powers = [1, 2, 3, 4, 5, 6, 7, 8];
  const [stuck, ...answers] = await Promise.all([
    get('share=0&rain=8'),
    ...powers.map((k) => get(`share=0.5&rain=${2 ** k}`)),
  ]);
  expect(answers).toEqual(powers.map((k) => ({ status: 200, peak: 2 ** (k - 1), daysToDry: k })));
  expect(stuck.status).toBe(504);
  expect(await get('share=2&rain=8')).toEqual({ status: 400, error: expect.stringContaining('SHARE MUST BE') });
  expect((await get('share=0.5&rain=wet')).status).toBe(400);
  const crowd = await Promise.all(Array.from({ length: 30 }, () => get('share=0.5&rain=8,12')));
  expect(new Set(crowd.map(({ status, peak }) => `${status} ${peak}`))).toEqual(new Set(['200 8', '503 undefined']));
});

test('ripples: the page is dark where the two paths differ by half a wave, and a slider moves the slits', async () => {
  const { project, folder, commands } = example('ripples');
  await project.exec(commands[0] ?? [], {}, folder);
  // The slits are 50 cells apart in column 112, and the wavelength is 14.
  const watcher = `<script type="module">
    const frame = () => new Promise(requestAnimationFrame);
    const green = (x, y) => document.querySelector('canvas').getContext('2d').getImageData(x, y, 1, 1).data[1];
    const swing = (y) => {
      const row = Array.from({ length: 14 }, (_, i) => green(305 + i, y));
      return Math.max(...row) - Math.min(...row);
    };
    await frame();
    const [axis, node] = [0, 200 * Math.tan(Math.asin(7 / 50))].map((offset) => swing(Math.round(134.5 + offset)));
    const before = green(110, 134);
    Object.assign(document.querySelector('[name=spacing]'), { value: 0 }).dispatchEvent(new Event('input'));
    await frame().then(frame);
    fetch('/result', { method: 'POST', body: JSON.stringify({ axis, node, before, after: green(110, 134) }) });
  </script>`;
  project.write({ [`${folder}/watched.html`]: project.read(`${folder}/index.html`) + watcher });
  const { axis, node, before, after } = JSON.parse(await inBrowser(project.path(folder), 'watched.html'));
  expect(node).toBeLessThan(axis / 4);
  expect([before, after === before]).toEqual([190, false]);
});
