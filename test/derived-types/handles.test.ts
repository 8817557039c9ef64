import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { buildInto, root, scratchFolder, toolEnv, wrap } from '../support/helpers.js';

const folder = scratchFolder();
execFileSync('gfortran', ['-c', '-fPIC', join(root, 'fixtures/handles/library.f90')], { cwd: folder, env: toolEnv });
const sources = ['private.f90', 'parameterised.f90', 'lending.f90', 'spans.f'].map((file) => `handles/${file}`);
const { m, log } = await wrap(sources, `-I${folder}`, join(folder, 'library.o'));

describe('a private type', () => {
  test('goes in and out in every way, with a state of its own', () => {
    const [first, second] = [m.issue(1), m.issued(2)];
    first.stamp(10);
    m.same(second).stamp(20);
    expect([m.worth(first), m.worth(second), m.total([first, second])]).toEqual([11, 22, 3]);
    expect([m.worth(m.renumber(null, 3)), m.worth(m.renumber(first, 4))]).toEqual([3, 14]);
    expect(m.cutof(m.cutkey(5))).toBe(5);
  });

  test('shows nothing, and only Fortran makes one', () => {
    const ticket = m.issue(1);
    expect([ticket.number, m.ticket, JSON.stringify(ticket)]).toEqual([undefined, 30, '{}']);
    expect(() => new ticket.constructor()).toThrow(/opaque/);
    for (const wrong of [m.red, { number: 1 }, 3]) expect(() => m.worth(wrong)).toThrow(TypeError);
  });

  test('is finalised once', () => {
    const ticket = m.issue(9);
    const copy = m.renumber(ticket.clone(), 10);
    ticket.dispose();
    ticket.dispose();
    expect([m.tickets.voided[8], m.tickets.voided[9], m.worth(copy)]).toEqual([1, 0, 10]);
    expect(() => m.worth(ticket)).toThrow(TypeError);
  });

  test('can be that of a constant, a variable, a component and an argument of a callback', () => {
    m.tickets.current = m.blue;
    const { paint } = new m.wall({ paint: m.red });
    expect([m.red, m.tickets.current, paint].map((each) => m.code_of(each))).toEqual([1, 2, 1]);
    expect(m.with_blue((colour) => 10 * m.code_of(colour))).toBe(20);
  });

  test('keeps the public components that a variable of it shows', () => {
    m.tickets.limits.high = 6;
    expect([m.tickets.limits.low, m.span(m.tickets.limits)]).toEqual([1, 5]);
  });

  test('stays hidden from other modules', () => {
    expect(m.clashes()).toBe(30 + 400 + 9);
  });

  test('is refused where another build compiles its module', async () => {
    const said = await buildInto(join(scratchFolder(), 'm'), 'handles/private.f90', '--no-compile');
    expect(said).toMatch(/private to a module that fbind does not compile itself/);
  });
});

describe('a type from a compiled module', () => {
  test('is returned, taken and finalised once', () => {
    const book = m.bind_book(3);
    expect([m.words(book), m.books_shredded()]).toEqual([6, 0]);
    expect(() => m.level_of(book)).toThrow(TypeError);
    book.dispose();
    book.dispose();
    expect(m.books_shredded()).toBe(1);
  });

  test('may be bind(c), or abstract', () => {
    expect(m.level_of(m.above(m.lending.top))).toBe(4);
    expect(m.child_speed(m.new_reader(12).clone())).toBe(12);
  });
});

describe('a parameterised type', () => {
  test('has a class for each kind', () => {
    const fine = m.place(0.1);
    expect([fine.x, m.coarse(fine).x, m.distance(m.place(3))]).toEqual([0.1, Math.fround(0.1), 5]);
    expect(m.sum_x([m.place(1), m.place(2).clone()])).toBe(3);
    expect(() => m.distance(m.coarse(fine))).toThrow(TypeError);
  });

  test('starts with its kinds set and nothing allocated', () => {
    const series = m.start();
    series.clone().terms[0] = 1;
    expect(series.terms).toEqual(Float64Array.of(8, 8));
  });

  test('may be sized by a kind, and then cannot be a variable', () => {
    expect(m.far_corner().at).toEqual(Int32Array.of(4, 5, 6));
    expect(log).toMatch(/origin is not wrapped: gfortran does not set up a variable/);
  });

  test('has lengths of its own', () => {
    const [short, long] = [m.count_up(2), m.count_up(4)];
    expect([m.row_sum(short), long.cells, long.tag]).toEqual([3, Int32Array.of(1, 2, 3, 4), -4]);
    expect(m.doubled(long)).toBe(long);
    m.ones(short);
    expect([short, long, m.sevens(3)].map((each) => m.row_sum(each))).toEqual([2, 20, 42]);
    expect(m.visit(long, (row) => row.cells[3])).toBe(8);
    long.dispose();
    expect(() => m.row_sum(long)).toThrow(TypeError);
  });

  test('has to have the length that is declared', () => {
    expect(m.third(m.count_up(3))).toBe(3);
    expect(() => m.third(m.count_up(2))).toThrow(/length n/);
  });

  test('with a length cannot be in an array', () => {
    expect(log).toMatch(/many is not wrapped: rows is an array of a type that a parameter sizes/);
  });
});

test('a sequence or bind(c) type that procedures define for themselves is a class', () => {
  const span = m.around(1, 2);
  expect([span.ends[0].at, span.units, m.width(span)]).toEqual([-1, 'metres', 8]);
  expect(m.width({ ends: [{ at: 1 }, new m.mark({ at: 4 })] })).toBe(6);
  expect(m.twice({ a: 1, b: 2 })).toBe(6);
});
