// One contender's calls with large arrays. Prints nanoseconds for each piece of work, as JSON.
// Usage: node node-large.mjs FOLDER fbind|koffi|Node-API
import assert from 'node:assert/strict';
import { bindingOf } from './bindings.mjs';
import { best } from './timing.mjs';

const [folder, contender] = process.argv.slice(2);
const { negate, corner, NDArray } = bindingOf(contender, folder);
const results = {};

const large = new Float64Array(10_000_000).fill(1);
// The first call takes a little memory, whatever its size.
negate(new Float64Array(100));
const peakBefore = process.resourceUsage().maxRSS;
negate(large);
assert.equal(large.at(-1), -1);
results.inPlace = best((count) => {
  for (let i = 0; i < count; i++) negate(large);
});
results.addedBytes = (process.resourceUsage().maxRSS - peakBefore) * 1024;

if (corner) {
  const elements = new Float64Array(4e6).map((_, i) => i);
  const rows = new NDArray(elements, [2000, 2000], [2000, 1]);
  results.rowMajor = best((count) => {
    for (let i = 0; i < count; i++) corner(rows);
  }, 8);
  assert.equal(corner(rows), 1999);
}

console.log(JSON.stringify(results));
