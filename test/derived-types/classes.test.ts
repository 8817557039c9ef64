import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { collect, wrap } from '../support/helpers.js';

const { m } = await wrap('types/zoo.f90');
const { zoo, point, animal, bird, pen, node, vec } = m;

describe('classes', () => {
  test('dispatch is left to Fortran, for private types too', () => {
    const [tweety, fish] = [m.hatch('bird'), m.hatch('fish')];
    expect([tweety.constructor, fish.constructor, m.hatch('none')]).toEqual([bird, animal, null]);
    expect([tweety.greet(), tweety.greet(2), fish.sound(), fish.clone().sound(), fish.name]).toEqual([
      'tweet',
      'tweettweet',
      'blub',
      'blub',
      'fish',
    ]);
    expect(() => fish.greet(2)).toThrow(TypeError);
    expect(tweety.clone(2)).toBe(8);
  });

  test('a class can be extended in JavaScript', () => {
    class Named extends point {
      label = 'mine';
    }
    const p = new Named({ x: 1 });
    m.nudge(p);
    expect([p.x, p.label, p instanceof Named]).toEqual([2, 'mine', true]);
  });

  test('wrong objects are refused', async () => {
    const other = (await wrap('types/zoo.f90', '--only', 'point')).m;
    expect(() => m.nudge(new other.point())).toThrow(
      'nudge: p must be a point, got a different type of that name, from outside this package',
    );
    for (const wrong of [new vec(), { x: 1 }, null, new Proxy(new point(), {})])
      expect(() => m.nudge(wrong)).toThrow(TypeError);
    expect(() => Object.assign(new point(), { z: 1 })).toThrow(TypeError);
    expect(() => new animal()).toThrow(/abstract/);
  });

  test('objects print their components', () => {
    const n = new node({ id: 1 });
    n.next = n;
    expect(JSON.stringify(n)).toBe('{"id":1,"next":"[Circular]","tag":{"data":null}}');
    expect(inspect(new point({ x: 1 }))).toBe('point { x: 1, y: 0 }');
  });

  test('operators and assignment', () => {
    const [a, b] = [new vec({ v: [1, 2] }), new vec()];
    m.opAssign(b, 3);
    expect([a.opAdd(b).v, m.opAdd(a, b).v, m.opAdd(1, a).v, a.opAdd(1).v].map((v) => [...v])).toEqual([
      [4, 5],
      [4, 5],
      [11, 12],
      [11, 12],
    ]);
    expect([m.opMul(a, b), b.stretched(2), [...b.stretched([1, 2])]]).toEqual([9, 6, [3, 6]]);
  });
});

describe('types in every position', () => {
  test('optional', () => expect([m.weigh(), m.weigh({ a: new bird() }), m.weigh({ p: {} })]).toEqual([0, 1, 2]));

  test('arrays go in, change in place and come out', () => {
    const birds = [new bird(), new bird({ legs: 8 })];
    m.tame(birds);
    expect([birds[1].name, m.sounds(birds), m.sounds([m.hatch('fish')])]).toEqual(['tame', 'tweettweettweet', 'blub']);
    expect(() => m.sounds([birds[0], m.hatch('fish')])).toThrow(/one type/);
    expect(() => m.tame([birds[0], birds[0]])).toThrow(/each object once/);
    expect(m.centroid([{ x: 2 }, new point({ y: 4 })]).toJSON()).toEqual({ x: 1, y: 2 });
    expect(m.corners(3)[2][1].toJSON()).toEqual({ x: 3, y: 2 });
    expect([m.line_up(3).map((each) => each instanceof bird && each.legs), m.line_up(0)]).toEqual([[1, 2, 3], []]);
    expect(m.shifted([[{ x: 1 }], [{ x: 2 }]], 1)[1][0].x).toBe(3);
    expect(m.shifted(m.origin, [1, 2]).map(({ y }) => y)).toEqual([3, 4]);
  });

  test('an allocatable argument may be kept, replaced or taken', () => {
    const [first, second, cage] = [new bird(), new bird({ name: 'polly' }), new pen()];
    expect([m.rebuild(first, false) === first, first.legs]).toEqual([true, 2]);
    expect([m.rebuild(first, true).sound(), m.rebuild(null, false)]).toEqual(['blub', null]);
    expect(() => first.legs).toThrow(TypeError);
    expect(m.adopt(cage, second)).toBe(null);
    second.dispose();
    expect(cage.tenant.name).toBe('polly');
  });

  test('components refer into their parent', () => {
    const cage = new pen({ gate: { x: 1 }, tenant: new bird(), guests: [m.hatch('fish')], locked: [true, false] });
    cage.posts[1][0].x = 5;
    m.pick(cage).y = 2;
    cage.posts = cage.posts.toReversed();
    expect([cage.gate.toJSON(), cage.posts[0][0].x, cage.guests[0].sound(), cage.locked]).toEqual([
      { x: 1, y: 2 },
      5,
      'blub',
      [true, false],
    ]);
    const { tenant } = cage;
    const { wings } = tenant;
    cage.tenant = tenant;
    expect([cage.tenant.legs, wings.length]).toEqual([4, 0]);
    expect(() => tenant.legs).toThrow(/is gone/);
  });

  test('module variables', () => {
    zoo.home.gate.x = 3;
    zoo.flock = [new bird({ legs: 1 }), new bird({ legs: 2 })];
    zoo.flock = [zoo.flock[1]];
    expect([zoo.home.gate.x, zoo.flock.map(({ legs }) => legs), zoo.origin.y]).toEqual([3, [2], 2]);
  });

  test('class(*)', () => {
    const values = [1, 1n, Int32Array.of(1), true, 'a', new bird(), { re: 1, im: 0 }];
    expect(values.map((x) => m.kind_name(x))).toEqual([
      'double',
      'long',
      'integer',
      'logical',
      'text a',
      'tweet',
      'other',
    ]);
    expect([m.boxed(0), m.boxed(1), m.boxed(2), m.boxed(3).sound()]).toEqual([null, 7, 'seven', 'tweet']);
    const cage = new pen({ note: 'hi' });
    expect(cage.note).toBe('hi');
    cage.note = new bird({ legs: 2 });
    expect(cage.note.legs).toBe(2);
  });

  test('a callback borrows objects, and returns them', () => {
    const kept = [];
    const total = m.visit((p, context) => {
      kept.push(p, context.wings);
      p.x = context.legs;
      return { y: 1 };
    }, new bird());
    // The context is the caller's own object, which outlasts the call.
    expect([total, kept[1].length]).toEqual([14, 2]);
    expect(() => kept[0].x).toThrow(TypeError);
  });

  test('procedure pointer components', () => {
    const cage = new pen({ rate: (x) => 2 * x });
    cage.price = (self, nights) => self.gate.x + nights;
    expect([cage.bill(3), cage.price(4), cage.rate(1), new pen().rate]).toEqual([9, 4, 2, null]);
  });
});

describe('lifetimes', () => {
  async function finalised(action) {
    await collect();
    const before = zoo.finals;
    await action();
    await collect();
    return zoo.finals - before;
  }

  test.each(['make_counted', 'poly_counted'])('the result of %s is finalised once', async (name) => {
    expect(await finalised(() => void m[name](3))).toBe(1);
    expect(await finalised(() => m[name](3)[Symbol.dispose]())).toBe(1);
  });

  test('a result that owns memory through a pointer keeps it until it is disposed of', async () => {
    const { owners } = (await wrap('types/owners.f90')).m;
    for (const name of ['plain', 'assignable', 'allocated_one', 'polymorphic', 'unlimited']) {
      const made = owners[name](7);
      expect([name, owners.live, (made.part ?? made).value]).toEqual([name, 1, 7]);
      made.dispose();
      expect(owners.live).toBe(0);
    }
  });

  test('each element of a returned array is finalised once', async () => {
    expect(await finalised(() => m.many_counted(3)[1].dispose())).toBe(3);
  });

  test('a view keeps its object alive', async () => {
    let data = null;
    expect(
      await finalised(() => {
        data = m.make_counted(2).data;
      }),
    ).toBe(0);
    expect([...data]).toEqual([2, 2]);
  });

  test('what an object points to outlives it, even when disposed of', async () => {
    const head = new node({ id: 1 });
    const make = (id) => new node({ id, tag: m.make_counted(1) });
    m.link(head, make(2));
    head.next.next = make(4);
    await collect();
    expect(await finalised(() => head.next.dispose())).toBe(0);
    expect(head.length()).toBe(7);
    expect(await finalised(() => head.dispose())).toBe(2);
  });

  test('objects that point to each other are collected', async () => {
    const cycle = () => {
      const [a, b] = [new node(), new node()];
      for (const each of [a, b]) each.tag.data = [1];
      m.link(a, b);
      m.link(b, a);
      expect(a.next).toBe(b);
    };
    expect(await finalised(cycle)).toBe(2);
  });

  test('an object that a callback disposes of lasts until the call ends', () => {
    const cage = new pen({ tenant: new bird() });
    cage.set_rate((x) => {
      cage.dispose();
      return x;
    });
    expect(cage.bill(2)).toBe(2);
    expect(() => cage.bill(2)).toThrow(/disposed/);
  });

  test('stored callbacks have a limit, and give their places back', async () => {
    const pens = [];
    const fill = () => {
      for (let i = 0; i < 20_000; i++) pens.push(new pen({ rate: () => i }));
    };
    expect(fill).toThrow(/already holds 16384 callbacks/);
    expect([pens[0].bill(1), pens[16_000].clone().bill(1)]).toEqual([0, 16_000]);
    pens.length = 0;
    await collect();
    for (let i = 0; i < 20_000; i++) new pen({ rate: () => i }).dispose();
  });
});

test("f90wrap's options, and camel case", async () => {
  const flags = [
    '--naming',
    'camel',
    '--constructor',
    'init',
    '--destructor',
    'water_tank_drain',
    '--move-methods',
    '--shorten-routine-names',
    '--skip-types',
    'left_out',
    '--prefix',
    'wrap_',
  ];
  const { m: tanks, log } = await wrap('types/tanks.f90', ...flags);
  const tank = new tanks.WaterTank(3);
  tank.cellCount = 2;
  expect([tank.fillLevel, [...tank.levels()], [...tank.levels({ cellLevels: [0, 0] })]]).toEqual([3, [3, 3], [3, 3]]);
  tank.dispose();
  expect([tanks.tanks.drained, tanks.LeftOut, tanks.topUp()]).toEqual([3, undefined, 1]);
  expect(log).toMatch(/read_left_out is not wrapped: the type left_out/);
  expect(log).toMatch(/tanks\.f90:\d+:\d+: warning: topUp is not wrapped: its name clashes/);
  expect(log).toMatch(/sized is not wrapped/);
});
