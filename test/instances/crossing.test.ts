// The package's API is the same in an instance, except that everything gives a promise.
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, describe, expect, test } from 'vitest';
import { collect } from '../support/helpers.js';
import { api, instance, local } from './lake.js';

const { NDArray, FortranError } = api;
const shared = await api.createInstance();
afterAll(() => shared.close());
const m = shared.exports;

test('instance.js has the classes of index.js, and an instance has its names', async () => {
  expect([NDArray, FortranError]).toEqual([local.NDArray, local.FortranError]);
  expect(Object.keys(m).sort()).toEqual(Object.keys(local).sort());
  expect([await m.depth, await m.lake.depth, await m.squareAsync(3)]).toEqual([12, 12, 9]);
});

describe('values', () => {
  test.each([Number.NaN, -0, Number.NEGATIVE_INFINITY, 0.1])('scalars cross exactly, with %s', async (x) => {
    expect(await m.echo(x, 2n ** 62n, { re: 1, im: 2 }, true, 'é日')).toEqual({
      x,
      big: 2n ** 62n - 1n,
      z: { re: 1, im: -2 },
      flag: false,
      text: 'é日!',
    });
  });

  test('arrays that Fortran writes are copied back, in every form', async () => {
    const [whole, list] = [Float64Array.of(1, 2, 3, 4), [1, 2]];
    await m.add(whole.subarray(1, 3), 10);
    await m.add(list, 1);
    await m.add({ data: whole, shape: [2], stride: [-3], offset: 3 }, 100);
    expect([[...whole], list]).toEqual([
      [101, 12, 13, 104],
      [2, 3],
    ]);
  });

  test('two calls that fill parts of one array do not undo each other', async () => {
    const data = new Float64Array(4);
    await Promise.all([0, 1].map((offset) => m.add(new NDArray(data, [2], [2], offset), offset + 1)));
    expect([...data]).toEqual([1, 2, 1, 2]);
  });

  test('an array is copied when the call is made', async () => {
    const a = new NDArray(Float64Array.of(1, 2, 3, 4), [1, 2], undefined, 0, 'complex128');
    const result = m.flipped(a);
    a.data.fill(0);
    expect((await result).toArray()).toEqual([[{ re: 1, im: 2 }], [{ re: 3, im: 4 }]]);
    expect([...a.data]).toEqual([0, 0, 0, 0]);
  });

  test("a caller's buffer comes back as itself, and a large result whole", async () => {
    const y = new Float64Array(3);
    expect(await m.squares(3, { y })).toBe(y);
    expect([...y]).toEqual([1, 4, 9]);
    const large = new Float64Array(1_000_000).fill(2);
    await m.add(large, 1);
    expect(large.every((value) => value === 3)).toBe(true);
    expect(await m.squares(0)).toEqual(new Float64Array(0));
  });

  test('pointers and units are handles', async () => {
    expect(await m.at_address(await m.cell_address())).toBe(41);
    const own = await instance({ files: { 'n.txt': '17\n' } });
    const unit = await own.exports.FortranUnit.open('n.txt', { action: 'read' });
    expect(await own.exports.read_number(await unit.number)).toBe(17);
    await unit.close();
  });

  test('errors keep their class and fields, and what was written before them', async () => {
    const a = Float64Array.of(1);
    const error = await m.add(a, -3).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(FortranError);
    expect({ ...error, message: error.message }).toMatchObject({ code: 'STOP', stopCode: 5, message: 'add: STOP 5' });
    expect(a[0]).toBe(-2);
    await expect(m.square('a')).rejects.toThrow(new TypeError('square: t must be a number, got the string "a"'));
    await expect(m.squares(1.5)).rejects.toThrow(RangeError);
    await expect(m.square(1, { misspelt: 1 })).rejects.toThrow("no option 'misspelt'");
  });
});

describe('objects', () => {
  test('have their classes, methods, parts and identity', async () => {
    const own = await instance();
    const { gate, sluice, kind_of, lake } = own.exports;
    const made = await new sluice({ rate: 2, spare: { rate: 5 } });
    expect([made instanceof gate, gate === lake.gate, await gate.doubled(4)]).toEqual([true, true, 8]);
    expect([await made.drain(3), await (await made.spare).rate]).toEqual([4, 5]);
    expect(await made.spare).toBe(await made.spare);
    await own.assign(made, { rate: 7 });
    expect(await (await made.clone()).toJSON()).toMatchObject({ rate: 7 });
    expect(await Promise.all([1, 'a', made].map((each) => kind_of(each)))).toEqual([1, 2, 3]);
    expect(await own.exports.read_secret(await own.exports.make_secret())).toBe(9);
  });

  test('cannot be assigned to directly, and say how', async () => {
    const made = await new m.gate();
    expect(() => Object.assign(made, { rate: 1 })).toThrow('instance.assign(owner, { rate: value })');
    expect(() => Object.assign(made, { rat: 1 })).toThrow(TypeError);
    await expect(shared.assign(m.lake, { depth: 1 })).rejects.toThrow(TypeError);
    await expect(shared.assign({}, { level: 1 })).rejects.toThrow("one of the instance's namespaces or objects");
  });

  test("belong to their own instance's state", async () => {
    const own = await instance();
    const made = await new own.exports.gate();
    await expect(m.kind_of(made)).rejects.toThrow('of another instance');
    await expect(m.kind_of(new local.gate())).rejects.toThrow('not of this instance');
    await own.reset();
    await expect(made.drain(1)).rejects.toThrow('from before the instance was reset');
    expect((await new own.exports.gate()) instanceof made.constructor).toBe(true);
  });

  test('are freed when disposed of, and when dropped', async () => {
    const { tracked, burden, lake } = (await instance()).exports;
    const loaded = async () => {
      const made = await new tracked();
      await burden(made, 10);
      return made;
    };
    const [kept, disposed] = [await loaded(), await loaded()];
    await disposed[Symbol.asyncDispose]();
    expect(await lake.finalised).toBe(1);
    for (let i = 0; i < 20; i++) await loaded();
    await expect.poll(() => collect().then(() => lake.finalised), { timeout: 60_000 }).toBe(21);
    expect((await kept.load).length).toBe(10);
  });

  test('that are large and dropped do not fill the memory, with no collection asked for', async () => {
    const { tracked, burden } = (await instance({ memoryLimit: 2 ** 29 })).exports;
    const twice = async () => {
      for (let i = 0; i < 128; i++) await burden(await new tracked(), 2 ** 20);
    };
    await expect(twice()).resolves.toBeUndefined();
  });
});

describe('callbacks', () => {
  test('fill arrays, return them, and get the objects that the caller passed', async () => {
    expect(await m.field_sum(async (x, y) => y.set(x.map((each) => 2 * each)), 3000)).toBe(3000 * 3001);
    expect(await m.field_sum((x) => x, 3)).toBe(6);
    const [made, seen] = [await new m.gate(), []];
    await m.inspect((which) => shared.assign(which, { rate: seen.push(which) + 10 }), made);
    expect([seen[0] === made, await made.rate]).toEqual([true, 11]);
  });

  test("can be the package's own procedures, or be stored", async () => {
    expect(await m.total(m.square, 3)).toBe(14);
    const tripled = async (t) => 3 * t;
    await m.keep(tripled);
    await collect();
    for (let i = 0; i < 600; i++) await m.total((t) => t + i, 1);
    expect([await m.kept(2), await m.lake.source]).toEqual([6, tripled]);
  });

  test.each([new Error('mine'), 'text', undefined])('throw %s as it is', async (thrown) => {
    const failure = m.total(() => Promise.reject(thrown), 1);
    expect(await failure.then(String, (error) => [error])).toEqual([thrown]);
  });

  test("run their own calls ahead of those that wait, and no other's", async () => {
    const { total, record, lake } = (await instance()).exports;
    let started = () => {};
    const inside = new Promise((resolve) => {
      started = resolve;
    });
    const outer = total(async (t) => {
      started();
      await sleep(20);
      record(t);
      return total(async () => record(10 * t), 1);
    }, 2);
    const early = record(100);
    await inside;
    await Promise.all([outer, early, record(200)]);
    expect([...(await lake.history)]).toEqual([1, 10, 2, 20, 100, 200]);
  });
});
