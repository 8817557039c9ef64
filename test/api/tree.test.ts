import { expect, test } from 'vitest';
import {
  dumpTree,
  type Node,
  type Procedure,
  parse,
  Transformer,
  type Variable,
  Visitor,
  walk,
} from '../../dist/index.js';
import { fixture, treeOf } from '../support/reading.js';

const figures = () => parse([fixture('modules.f90')]);

test('walk gives each node once, after its parent', async () => {
  const nodes = [...walk(await treeOf({ 'a.f90': 'module m\ncontains\nfunction f(x)\nend function\nend\n' }))];
  expect(nodes.map(({ node }) => node)).toEqual(['Root', 'Module', 'Procedure', 'Argument', 'Variable']);
});

test('a visitor is told the parent', async () => {
  const seen: string[] = [];
  class Reals extends Visitor {
    override visitArgument({ name, type }: Variable, parent: Node): void {
      if (type.base === 'real') seen.push(`${parent.name}.${name}`);
    }
  }
  new Reals().visit(await figures());
  expect(seen).toEqual(['grow_by.by']);
});

test('what a transformer replaces or removes changes wherever it is referred to', async () => {
  class Edit extends Transformer {
    override visitProcedure(procedure: Procedure) {
      if (procedure.name === 'grow_twice') return null;
      return procedure.name === 'grow_by' ? { ...procedure, name: 'lengthen' } : undefined;
    }
  }
  const [, module, drawing] = new Edit().visit(await figures()).modules;
  expect(drawing?.interfaces[0]?.specifics.map(({ name }) => name)).toEqual(['lengthen']);
  expect(module?.exports.map(({ name }) => name)).toContain('lengthen');
});

test('the dump has a line for each node, with its place', async () => {
  const tree = await treeOf({ 'a.f90': '!> Halves.\nsubroutine s(x)\n  real(8), intent(inout) :: x(0:)\nend\n' });
  expect(
    dumpTree(tree)
      .replace(/@ .*\//g, '@ ')
      .split('\n'),
  ).toEqual([
    'Root',
    '  Procedure subroutine s(x)  @ a.f90:2',
    '    ! Halves.',
    '    Argument real(8), intent(inout) :: x(0:)  @ a.f90:3',
    '',
  ]);
});
