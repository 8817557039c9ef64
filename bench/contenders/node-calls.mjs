// One contender's short calls, in a process of their own. Prints nanoseconds for each piece of work, as JSON.
// Usage: node node-calls.mjs FOLDER fbind|koffi|Node-API
import assert from 'node:assert/strict';
import { bindingOf } from './bindings.mjs';
import { best } from './timing.mjs';

const [folder, contender] = process.argv.slice(2);
const { add, dot, twice, twice_into, sum_of, iterate, point } = bindingOf(contender, folder);

const CALLBACKS = 10_000;

const x8 = Float64Array.of(1, 2, 3, 4, 5, 6, 7, 8);
const [x1000, y1000] = [new Float64Array(1000).fill(1), new Float64Array(1000)];
const same = (x) => x;
// An array that is left as it was would not be copied back.
const touch = (x, y) => {
  y[0] = x[0];
};
const results = {};
// Results go here, so that V8 cannot leave out the work of making them.
const sink = { number: 0.5, array: x8 };

// Each loop is written out, since a shared one would make V8 stop inlining the call.
results.scalars = best((count) => {
  for (let i = 0; i < count; i++) sink.number = add(1.5, 2.25);
});
assert.equal(sink.number, 3.75);

results.dot = best((count) => {
  for (let i = 0; i < count; i++) sink.number = dot(x8, x8);
});
assert.equal(sink.number, 204);

results.newArray = best((count) => {
  for (let i = 0; i < count; i++) sink.array = twice(x8);
});
assert.equal(sink.array[7], 16);

results.intoBuffer = best((count) => {
  for (let i = 0; i < count; i++) twice_into(x1000, y1000);
});
assert.equal(y1000[999], 2);

results.callback =
  best((count) => {
    for (let i = 0; i < count; i++) sink.number = sum_of(same, CALLBACKS);
  }) / CALLBACKS;
assert.equal(sink.number, (CALLBACKS * (CALLBACKS + 2)) / 2);

if (iterate) {
  results.arrayCallback =
    best((count) => {
      for (let i = 0; i < count; i++) iterate(touch, CALLBACKS);
    }) / CALLBACKS;
  assert.equal(
    iterate((x, y) => y.set(x), 3),
    3,
  );
}

if (point) {
  const object = new point();
  results.method = best((count) => {
    for (let i = 0; i < count; i++) sink.number = object.shifted(2.25);
  });
  assert.equal(sink.number, 3.75);
  results.component = best((count) => {
    for (let i = 0; i < count; i++) sink.number = object.x;
  });
  assert.equal(sink.number, 1.5);
}

console.log(JSON.stringify(results));
