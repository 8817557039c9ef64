// index.js is printed apart from src/index.ts, and must be what the TypeScript compiler would have made of that.
import ts from 'typescript';
import { expect, test } from 'vitest';
import { Project } from '../support/project.js';

/** Without layout, comments, and the brackets that only a cast needed. */
function compiled(text: string, fileName: string): string {
  const compilerOptions = { target: ts.ScriptTarget.ESNext, removeComments: true, verbatimModuleSyntax: true };
  const { outputText, diagnostics } = ts.transpileModule(text, { fileName, compilerOptions, reportDiagnostics: true });
  expect(diagnostics?.map(({ messageText }) => messageText)).toEqual([]);
  return outputText.replace(/[()]/g, '').replaceAll("'../runtime.js'", "'./runtime.js'");
}

test.each(['values', 'types', 'callbacks', 'state'])('the package of fixtures/%s', async (folder) => {
  const project = new Project().copy(`fixtures/${folder}`);
  await project.build('-m m . --no-compile');
  expect(compiled(project.read('m/index.js'), 'a.js')).toBe(compiled(project.read('m/src/index.ts'), 'a.ts'));
});
