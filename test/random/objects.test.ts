import fc from 'fast-check';
import { expect, test } from 'vitest';
import { collect, wrap } from '../support/helpers.js';
import { isLong, seed, timeout } from './settings.js';

const { m } = await wrap('properties/cells.f90');

/** What JavaScript holds, each beside what it should read. `state` is the Fortran object, which may outlive that. */
class World {
  held = [];
  parts = [];
  views = [];
  count = 0;

  add(object, state) {
    object.id = ++this.count;
    this.held.push({ object, state: { ...state, growth: 0 } });
  }
}

const totalOf = ({ size }) => size * size;

const OPERATIONS = {
  create: (world, _a, _b, n) => world.add(n % 2 ? new m.cell() : m.made(n % 4 === 0), { size: 0 }),
  clone: (world, a) => world.add(a.object.clone(), a.state),
  copy: (world, a) => world.add(m.copy_of(a.object), a.state),
  dispose(_world, a) {
    a.object.dispose();
    a.state.disposed = true;
  },
  forget: (world, a) => void world.held.splice(world.held.indexOf(a), 1),
  collect,
  regrow(_world, { object, state }, _b, n) {
    object.regrow(n);
    Object.assign(state, { size: n, growth: state.growth + 1 });
  },
  link(_world, a, b) {
    if (b.state.disposed) return expect(() => a.object.point_to(b.object)).toThrow(TypeError);
    a.object.point_to(b.object);
    a.state.link = b.state;
  },
  view(world, { object, state }) {
    if (object.data) world.views.push({ data: object.data, state, ...state });
  },
  part(world, { object, state }) {
    if (object.parts) world.parts.push({ part: object.parts.at(-1), state, ...state });
  },
  disposeInCallback(_world, { object, state }) {
    expect(object.visit(() => object.dispose())).toBe(totalOf(state));
    state.disposed = true;
  },
  async disposeInFlight(_world, { object, state }) {
    const pending = object.totalAsync();
    object.dispose();
    expect(await pending).toBe(totalOf(state));
    state.disposed = true;
  },
};

function checkAll({ held, parts, views }) {
  for (const { object, state } of held) {
    if (state.disposed) expect(() => object.total()).toThrow(TypeError);
    else
      expect([object.total(), m.linked_total(object)]).toEqual([totalOf(state), state.link ? totalOf(state.link) : -1]);
  }
  for (const { part, state, size, growth } of parts) {
    if (state.disposed || state.growth !== growth) expect(() => part.data).toThrow(TypeError);
    else expect([...part.data]).toEqual([size]);
  }
  for (const { data, state, size, growth } of views) {
    // What another object points to is freed after that one, so its views may last.
    const lengths = state.growth !== growth ? [0] : state.disposed ? [0, size] : [size];
    expect(lengths).toContain(data.length);
    if (data.length > 0) expect([...data]).toEqual(Array(size).fill(size));
  }
}

async function play(steps) {
  const world = new World();
  for (const [name, i, j, n] of steps) {
    const [a, b] = [i, j].map((index) => world.held[index % world.held.length]);
    const usable = a && (!a.state.disposed || name === 'dispose' || name === 'forget');
    await OPERATIONS[usable ? name : 'create'](world, a, b, n);
    checkAll(world);
  }
  return world.count;
}

test('objects read rightly and are finalised once, whatever is done in whatever order', { timeout }, async () => {
  const step = fc.tuple(
    fc.constantFrom(...Object.keys(OPERATIONS)),
    fc.nat(20),
    fc.nat(20),
    fc.integer({ min: 1, max: 8 }),
  );
  const property = fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 60 }), async (steps) => {
    m.cells.finalised.fill(0);
    const count = await play(steps);
    const counts = () => [...m.cells.finalised.subarray(1, count + 1)];
    for (let round = 0; round < 10 && counts().includes(0); round++) await collect();
    expect(counts()).toEqual(Array(count).fill(1));
  });
  await fc.assert(property, { seed, numRuns: isLong ? 400 : 25, endOnFailure: true });
});
