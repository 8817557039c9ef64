// index.js is cut out of src/index.ts, and must be what the TypeScript compiler would have made of it.
import { ts } from 'ts-morph';
import { expect, test } from 'vitest';
import { withoutTypes } from '../../dist/print/typescript-erase.js';
import { Project } from '../support/project.js';

/** Without layout, comments, and the brackets that only a cast needed. */
function compiled(text: string, fileName: string): string {
  const compilerOptions = { target: ts.ScriptTarget.ESNext, removeComments: true, verbatimModuleSyntax: true };
  const { outputText, diagnostics } = ts.transpileModule(text, { fileName, compilerOptions, reportDiagnostics: true });
  expect(diagnostics?.map(({ messageText }) => messageText)).toEqual([]);
  return outputText.replace(/[()]/g, '');
}

test('each form of type goes', () => {
  const text = `abstract class A<T> extends B<T> {
      private declare brand: never;
      readonly size?: number = 1;
      constructor(a: 1);
      constructor(...all: unknown[]) { super(...(all as [])); }
      override get x(): Map<string, Array<T>> { return new Map<string, Array<T>>()!; }
    }
    function f(this: A<1>, a?, { b }: C = {} satisfies C): a is 1 { return a ? (c: 1): 2 => g<3>(c) : b < 2; }
    export type { A };`;
  const script = withoutTypes(ts, ts.createSourceFile('a.ts', text, ts.ScriptTarget.ESNext, true));
  expect(compiled(`${script}export {}`, 'a.js')).toBe(compiled(`${text}export {}`, 'a.ts'));
});

test.each(['values', 'types', 'callbacks', 'state'])('the package of fixtures/%s', async (folder) => {
  const project = new Project().copy(`fixtures/${folder}`);
  await project.build('-m m . --no-compile');
  expect(compiled(project.read('m/index.js'), 'a.js')).toBe(compiled(project.read('m/src/index.ts'), 'a.ts'));
});
