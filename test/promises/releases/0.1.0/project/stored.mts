// Written against the package that the release made with fbind.config.json.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import * as m from './stored/index.js';

const point = new m.Point({ x: 1 });
point.moveBy(2);
assert.deepEqual([point.x, new m.SquareBed(3).area()], [3, 9]);
m.Callbacks.rate = (x) => x + 1;
assert.deepEqual(m.grow(3, 0), { x: 3, y: 12 });
assert(!('spare' in m));

const { name, version } = JSON.parse(readFileSync('stored/package.json', 'utf8'));
assert.deepEqual([name, version], ['@plots/allotment', '2.3.4']);
assert.match(readFileSync('stored/allotment.md', 'utf8'), /The allotment/);
