import { advance, energy, NDArray } from './orbit/index.js';

// Three equal masses that chase each other round a figure of eight.
const PERIOD = 6.32591398;
const STEPS = 200_000;
const mass = [1, 1, 1];
const start = [
  [0.97000436, -0.24308753],
  [-0.97000436, 0.24308753],
  [0, 0],
];
const x = NDArray.from(start);
const v = NDArray.from([
  [0.466203685, 0.43236573],
  [0.466203685, 0.43236573],
  [-0.93240737, -0.86473146],
]);

const before = energy(mass, x, v);
const path = advance(mass, x, v, PERIOD, STEPS); // x and v change in place

const screen = Array.from({ length: 13 }, () => Array(73).fill(' '));
const plot = ([across, up], mark) => {
  screen[Math.round(6 - 16 * up)][Math.round(36 + 32 * across)] = mark;
};
for (let step = 0; step < STEPS; step += 100) plot([path.get(step, 0), path.get(step, 1)], '·');
for (const body of x.toArray()) plot(body, '●');
console.log(`\n${screen.map((row) => row.join('').trimEnd()).join('\n')}\n`);

const gap = Math.max(...start.map(([across, up], i) => Math.hypot(x.get(i, 0) - across, x.get(i, 1) - up)));
console.log(`Three bodies, ${STEPS} steps in Fortran, one period.`);
console.log(`Distance from where they started: ${gap.toExponential(1)}`);
console.log(`Energy: ${before.toFixed(9)} before, ${energy(mass, x, v).toFixed(9)} after`);

// What would end a Fortran program is an exception here.
try {
  advance([1, 1, -1], x, v, PERIOD, STEPS);
} catch (error) {
  console.log(`With a negative mass: ${error.name}: ${error.message}`);
}
