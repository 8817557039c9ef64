import { diffuse, join, leave, total } from './heat/index.js';

const POINTS = 199;
const STEPS = 4000;
const RATE = 0.25;
const dx = 1 / (POINTS + 1);

const { rank, ranks } = join();
const [first, end] = [rank, rank + 1].map((each) => Math.floor((each * POINTS) / ranks));
const u = Float64Array.from({ length: end - first }, (_, i) => Math.sin(Math.PI * (first + i + 1) * dx));

if (rank === 0) console.log(`${POINTS} points on ${ranks} ranks\ntime   heat     exact`);
for (let round = 1; round <= 4; round++) {
  diffuse(u, RATE, STEPS);
  const heat = total(u) * dx;
  const time = round * STEPS * RATE * dx ** 2;
  const exact = (2 / Math.PI) * Math.exp(-(Math.PI ** 2) * time);
  if (rank === 0) console.log(`${time.toFixed(3)}  ${heat.toFixed(5)}  ${exact.toFixed(5)}`);
}
leave();
