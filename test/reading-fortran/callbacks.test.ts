import { describe, expect, test } from 'vitest';
import { declarations, messages, treeOf } from '../support/reading.js';

const interfaceOf = async (text, procedure = 0, argument = 0) => {
  const { type, problem } = (await treeOf({ 'a.f90': text })).procedures[procedure].arguments[argument];
  return problem ?? declarations(type.interface).map((line) => line.replace(/, intent\(\w+\)/, ''));
};

test.each([
  ['r = [(f(dble(i)), i = 1, 3)]', 'real(8) :: arg1'],
  ['forall (i = 1:int(f(2))) r(i) = 0', 'integer(4) :: arg1'],
  ['associate (k => 3*r)\nx = f(k)\nend associate', 'real(8) :: k(3)'],
  ['block\ncomplex :: k\nx = f(k)\nend block', 'complex(4) :: k'],
  ['class(*), pointer :: p\nselect type (p)\ntype is (integer(2))\nx = f(p)\nend select', 'integer(2) :: p'],
  ['where (r > f(dot_product(r, r))) r = 0', 'real(8) :: arg1'],
  ['call inner\ncontains\nsubroutine inner\nlogical k\nx = f(k)\nend subroutine', 'logical(4) :: k'],
])('a callback is found in %j', async (statements, expected) => {
  expect(await interfaceOf(`subroutine s(f)\nexternal f\nreal(8) r(3)\n${statements}\nend\n`)).toEqual([
    expected,
    'real(4) :: f',
  ]);
});

describe('through a stepper that two drivers share', () => {
  const text = `subroutine one(f, df)\nexternal f, df, by_one\ncall step(f, df, by_one)\nend
subroutine two(f, df)\nexternal f, df, by_two\ncall step(f, df, by_two)\nend
subroutine step(f, df, prepare)\nexternal f, df, prepare\ncall f(1d0)\ncall prepare(f, df)\nend
subroutine by_one(f, df)\nexternal f, df\ncall df(1)\nend
subroutine by_two(g, df)\nexternal g, df\ncall df(g, 1.0)\nend\n`;

  test('each has the interface of its own calls', async () => {
    expect(await interfaceOf(text, 0, 1)).toEqual(['integer(4) :: arg1']);
    expect(await interfaceOf(text, 1, 1)).toEqual(['external :: g', 'real(4) :: arg2']);
    expect(await interfaceOf(text, 2, 1)).toContain('differ in the number of arguments');
  });

  test('a callback that is handed another knows how to call it', async () => {
    const [handed] = (await treeOf({ 'a.f90': text })).procedures[1].arguments[1].type.interface.arguments;
    expect(declarations(handed.type.interface)).toEqual(['real(8), intent(in) :: arg1']);
  });
});

test('a callback that also stands in for unused routines has the interface of its namesake, and a warning', async () => {
  const text = (name) => `subroutine easy(${name})\nexternal ${name}\ncall full(${name}, ${name}, .false.)\nend
subroutine full(jac, f, exact)\nlogical exact\ncall f(1d0)\nif (exact) call jac(1d0, 2)\nend\n`;
  expect(await interfaceOf(text('f'))).toEqual(['real(8) :: arg1']);
  expect((await messages({ 'a.f90': text('f') })).join()).toContain('f is also given for jac');
  expect(await interfaceOf(text('g'))).toContain('differ in the number of arguments');
});

test.each([
  ['do i = 1, n\ncall f(n, w(i))\nend do', 'value'],
  ['x = f(w(k))', 'value'],
  ['call f(n, w(k))\ncall f(n, x)', 'value'],
  ['call f(n, w(k))\ndo i = 1, n\nx = w(k + i - 1)\nend do', 'array'],
  ['type t\ninteger k\nend type\ntype(t) o\ncall f(n, w(o%k))\ndo i = 1, n\nx = w(o%k + i - 1)\nend do', 'array'],
  ['type t\ninteger k\nend type\ntype(t) o\no%k = o%k + 1\ncall f(n, w(o%k))', 'value'],
  ['call f(n, w(3))\ncall known(w(3))', 'array'],
  ['call f(n, w(k))', 'doubtful array'],
  ['x = f(n, a(1, k))', 'doubtful array'],
  ['w(k) = 1\ncall f(n, w(k))', 'doubtful value'],
])('the element in %j is taken as: %s', async (statements, expected) => {
  const text = `subroutine s(f, w, a, n)\nreal w(*), a(n, n)\nexternal f\n${statements}\nend\nsubroutine known(y)\nreal y(*)\nend\n`;
  const isArray = (await interfaceOf(text)).some((line) => line.endsWith('(*)'));
  const isDoubtful = (await messages({ 'a.f90': text })).some((message) => message.includes('is taken to be'));
  expect(`${isDoubtful ? 'doubtful ' : ''}${isArray ? 'array' : 'value'}`).toBe(expected);
});
