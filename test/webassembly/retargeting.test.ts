// One test for each rule of src/build/wasm/retarget, which fails without that rule.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Retargeting } from '../../dist/build/wasm/retarget/retarget.js';
import { wrap } from '../support/helpers.js';

const files = ['layouts.f90', 'limits.f90', 'closures.f90', 'callers.f', 'callees.f'];
const { m, dir, log } = await wrap(
  files.map((file) => `retargeting/${file}`),
  '--target=wasm',
  '--verbose',
);
const { layouts, limits, closures } = m;

describe('components', () => {
  it('gives procedure pointers the 8 bytes that flang reckons with', () => {
    expect([...layouts.component_sizes()]).toEqual([32, 32]);
    expect([...layouts.component_calls()]).toEqual([10, 7, 19, 4, 14]);
  });

  it('aligns integer(16) as flang does', () => {
    expect([...layouts.wide_components()]).toEqual([5, 9]);
  });
});

it('address constants: bindings and finalisers are found through the tables of a type', () => {
  expect(layouts.finalised_area()).toBe(309);
});

it('common blocks: each is as large as any file has it', () => {
  expect(m.blocks()).toBe(753);
});

it('allocation: a size past 4 GiB does not wrap', () => {
  expect(layouts.fill_allocated(10, 3)).toBe(2);
  expect(() => layouts.fill_allocated(2 ** 29 + 1, 3)).toThrow('allocating 4294967304 bytes');
});

it('stack: an automatic array past 4 GiB does not wrap', () => {
  expect(layouts.fill_automatic(10, 3)).toBe(2);
  expect(() => layouts.fill_automatic(2 ** 29 + 4, 3)).toThrow(/stack/i);
});

it('large locals: one that gfortran keeps off the stack is not on it', () => {
  expect(m.roomy(30_000_000)).toBe(30_000_001);
});

it('nint: rounds to 64 bits', () => {
  expect(BigInt(layouts.nearest_long(-(2 ** 40) - 0.5))).toBe(-(2n ** 40n) - 1n);
});

it('source names: an error names the file, and nothing names the folder of the build', () => {
  expect(() => layouts.bad_read('x')).toThrow(/of file (fixtures\/retargeting\/)?layouts\.f90:/);
  expect(readFileSync(join(dir, 'm.wasm'), 'latin1')).not.toContain('.fbind');
});

describe('direct calls', () => {
  it('drops surplus arguments and results', () => {
    expect(m.direct()).toBe(12);
  });

  it('passes complex numbers and narrow integers to the libraries', () => {
    const expected = [Math.exp(3) * Math.cos(4), Math.exp(3) * Math.sin(4), 5, -7, 24, 2, 1, 0.12, -0.16];
    const parts = layouts.complex_maths({ re: 3, im: 4 }, { re: 3, im: 4 }, 2);
    expect([...parts]).toEqual(expected.map((part) => expect.closeTo(part, 6)));
    expect(layouts.narrow_text(-3)).toBe('    -3  -300');
    expect(layouts.parsed_by_c()).toBe(2.5);
  });

  it('reports a real that meets an integer, and throws there', () => {
    expect(log).toMatch(/callers\.f:29:\d+: warning: 'mixed' calls 'ibump' with other types/);
    expect(() => m.mixed()).toThrow("'ibump' is called with other types");
  });
});

it('closures: an internal procedure sees its own host', () => {
  expect(closures.nested_sum(200)).toBe((200 * 201) / 2);
});

it('indirect calls: a procedure is reached with other arguments than it has', () => {
  expect(m.passed()).toBe(12);
});

it('wide reals: what needs real(10) or a function of real(16) is reported and left out', () => {
  expect(log).toMatch(/through_extended.*needs 'extended_sum', and that uses real\(10\).*use real\(8\)/);
  expect(log).toMatch(/quad_root.*uses an intrinsic function of real\(16\)/);
  expect(log).toMatch(/extended_value.*real\(10\)/);
  expect(['through_extended', 'quad_root', 'extended_value'].filter((name) => name in limits)).toEqual([]);
  expect(limits.quad_remainder(1e-20)).toBeCloseTo(1e-20, 32);
  expect(limits.quad_product(3)).toBe(6);
});

it('ieee: flags and modes are reported, and only rounding to nearest can be set', () => {
  expect(log).toMatch(/limits\.f90:28:\d+: warning: 'overflowed' reads IEEE flags/);
  expect(log).toMatch(/'set_rounding' sets the rounding mode/);
  limits.keep_going();
  limits.set_rounding(false);
  expect(() => limits.set_rounding(true)).toThrow('only rounds to nearest');
});

it('commands: running one is reported, and throws', () => {
  expect(log).toContain("'run_command' calls execute_command_line");
  expect(() => limits.run_command()).toThrow('cannot run a command');
});

describe('target', () => {
  const learning = (ir: string) => () => new Retargeting(new Map()).learn({ read: () => ir, language: 'fortran' });

  it('refuses IR for another processor', () => {
    expect(learning('target triple = "aarch64-unknown-linux-gnu"')).toThrow(/cannot retarget.*aarch64/);
  });

  it('refuses what it does not know', () => {
    expect(learning('module asm "nop"')).toThrow(/cannot retarget.*module asm/);
  });
});
