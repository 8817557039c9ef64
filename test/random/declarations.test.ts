// Makes calls with all sorts of arguments, and gives tsc those that succeed: it must accept each, and the type that
// it gives the call must hold what came back.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { wrap } from '../support/helpers.js';
import { isLong, seed, timeout } from './settings.js';

const TYPED = ['Int8', 'Uint8', 'Int32', 'Uint32', 'Float32', 'Float64'];
const DTYPES = ['float32', 'float64', 'int32', 'int64', 'complex64', 'complex128'];
const SCALARS = ['1', '70000', '2 ** 40', '1.5', '1n', '2n ** 40n', 'true', "'ab'", '{ re: 1, im: 2 }'];
const OBJECTS = ['new m.base()', 'new m.derived()'];

/** Each is both JavaScript and TypeScript. */
const ARGUMENTS = [
  ...[...SCALARS, ...OBJECTS].flatMap((x) => [x, `[${x}, ${x}]`, `[[${x}, ${x}], [${x}, ${x}]]`, `[[[${x}]]]`]),
  ...TYPED.flatMap((type) =>
    ['1', '300', '70000', '1, 2', '1.5, 2, 3, 4'].map((values) => `${type}Array.of(${values})`),
  ),
  'BigInt64Array.of(1n, 2n)',
  '[1, 2n]',
  '[Float32Array.of(1, 2), Float32Array.of(3, 4)]',
  ...[...DTYPES, 'bool'].flatMap((dtype) =>
    ['2', '2, 2', '1, 1, 2'].map((shape) => `m.NDArray.zeros([${shape}], '${dtype}')`),
  ),
  ...['Float32Array.of(1, 2)', 'Float64Array.of(1, 2)', '[1, 2]'].flatMap((data) => [
    `{ data: ${data}, shape: [2], stride: [1] }`,
    `{ data: ${data}, shape: [2, 1], strides: [1, 2] }`,
  ]),
  'null',
];
const OF_ONE = `by_width by_family by_rank by_kind by_class by_element halved describe plain_vector plain_matrix
  plain_complex plain_flags bumped by_range`.split(/\s+/);
const OF_TWO = ['by_pair', 'by_order', 'swapped'];

const { m, dir } = await wrap('declarations/forms.F90', '--noopt', '--f90flags=-ffree-line-length-none');

/** The narrowest type of a value that the declarations can name. */
function typeOf(value) {
  if (value === null || typeof value !== 'object') return value === null ? 'null' : typeof value;
  if (Array.isArray(value)) return `(${typeOf(value[0])})[]`;
  if (ArrayBuffer.isView(value)) return `${value.constructor.name}<ArrayBuffer>`;
  if (value instanceof m.NDArray) return `m.Owned<m.NDArray<'${value.dtype}', ${value.shape.length}>>`;
  if (value instanceof m.base) return `m.${value.constructor.name}`;
  return `{ ${Object.entries(value).map(([key, each]) => `${key}: ${typeOf(each)}`)} }`;
}

/** A line that compiles if the declarations are true of a call; none if the call is refused. */
function claimOf(call, index) {
  try {
    const result = new Function('m', `return ${call}`)(m);
    return `const r${index} = ${call}; some<${typeOf(result)}>() satisfies typeof r${index};`;
  } catch (error) {
    if (error instanceof TypeError || error instanceof RangeError) return [];
    throw error;
  }
}

/** The lines that tsc rejects, each with why. */
function rejected(lines) {
  const file = join(dir, 'claims.mts');
  const all = ["import * as m from './index.js';", 'declare function some<T>(): T;', ...lines];
  writeFileSync(file, all.join('\n'));
  const options = { strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ESNext, types: [] };
  const program = ts.createProgram([file], { ...options, lib: ['lib.esnext.d.ts'] });
  const source = program.getSourceFile(file);
  return program.getSemanticDiagnostics(source).map(({ start, messageText }) => {
    const reason = ts.flattenDiagnosticMessageText(messageText, '\n').split('\n')[0];
    return `${all[source.getLineAndCharacterOfPosition(start).line]} ${reason}`;
  });
}

test('the declarations accept each call that works, and have what it returns', { timeout }, () => {
  const argument = fc.constantFrom(...ARGUMENTS);
  const pairs = fc.sample(fc.tuple(fc.constantFrom(...OF_TWO), argument, argument), {
    seed,
    numRuns: isLong ? 100_000 : 5000,
  });
  const singles = OF_ONE.flatMap((name) => ARGUMENTS.map((each) => [name, each]));
  const calls = new Set([...singles, ...pairs].map(([name, ...given]) => `m.${name}(${given.join(', ')})`));
  const claims = [...calls].flatMap(claimOf);
  expect([...OF_ONE, ...OF_TWO].filter((name) => !claims.some((each) => each.includes(`m.${name}(`)))).toEqual([]);
  expect(rejected(claims).join('\n')).toBe('');
});

test('a call has the type of one form wherever the types of its arguments decide', { timeout }, () => {
  const expected = {
    'by_width(1n)': 'bigint',
    'by_width(1)': 'number | bigint',
    'by_family(1n)': 'number',
    'by_rank([[1]])': 'm.base',
    'by_rank([[[1]]])': 'boolean',
    "by_rank(some<m.NDArray<'float64', 3>>())": 'boolean',
    'by_rank(m.NDArray.zeros([2, 2]))': 'string | m.base | boolean',
    'by_kind([1])': 'string',
    'by_kind([1n])': 'bigint',
    'by_kind(Float32Array.of(1))': 'boolean',
    "by_kind(m.NDArray.zeros([2], 'complex128'))": 'm.Complex',
    'by_pair([1], [1])': 'number',
    'by_pair(Float32Array.of(1), [1])': 'boolean',
    'by_pair([1], Float32Array.of(1))': 'boolean',
    'by_pair(Int32Array.of(1), [1])': 'number',
    'by_order(1, 1n)': 'number',
    'by_class(new m.derived())': 'string',
    'by_element(1)': 'number',
    'by_element([1])': 'Float64Array<ArrayBuffer>',
    'by_element(Float32Array.of(1))': 'Float32Array<ArrayBuffer>',
  };
  const claims = Object.entries(expected).map(
    ([call, type], i) => `const r${i} = m.${call}; r${i} satisfies ${type}; some<${type}>() satisfies typeof r${i};`,
  );
  expect(rejected(claims).join('\n')).toBe('');
});

test('a typed array of another kind goes to a form that holds its numbers', async () => {
  for (const _ of ['worked out', 'remembered']) {
    expect(m.by_range(Int32Array.of(300))).toBe(300);
    expect(m.by_range(Int32Array.of(70000))).toEqual({ re: 1, im: 0 });
    expect(m.by_range(Uint16Array.of(40000))).toEqual({ re: 1, im: 0 });
  }
  expect(await m.by_rangeAsync(Int32Array.of(70000))).toEqual({ re: 1, im: 0 });
  expect(() => m.by_range(BigInt64Array.of(70000n))).toThrow(RangeError);
});

test('a public abstract interface is a type, though nothing takes it', { timeout }, () => {
  const right = 'const right: m.visitor = (x, count, n) => x[n - 1] > 0 && count > 0n;';
  const wrong = 'const wrong: m.unused = () => 1;';
  expect(rejected([right, wrong])).toEqual([expect.stringContaining(wrong)]);
});
