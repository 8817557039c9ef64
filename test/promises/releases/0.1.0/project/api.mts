// Written against the release's programmatic API.
import assert from 'node:assert/strict';
import type { BuildResult, Diagnostic, Options, Procedure, Progress, Root, RunOptions } from 'fbind';
import { compile, defineConfig, dumpTree, FbindError, generate, parse, run, signature, Transformer, Visitor, walk } from 'fbind';

class Lister extends Visitor {
  names: string[] = [];
  visitProcedure(procedure: Procedure): void {
    this.names.push(`${procedure.name}/${procedure.arguments.length}`);
  }
}
class WithoutSpare extends Transformer {
  visitProcedure(procedure: Procedure): null | undefined {
    return procedure.name === 'spare' ? null : undefined;
  }
}

const tree: Root = await parse(['legacy.f']);
const lister = new Lister();
lister.visit(tree);
assert.deepEqual(lister.names.slice(0, 3), ['squares/2', 'grow/2', 'spare/0']);
assert([...walk(tree)].some(({ node }) => node === 'CommonBlock'));
assert.match(dumpTree(tree), /subroutine squares\(a, n\)/);

const stages: Progress['stage'][] = [];
const options: Options = defineConfig({ name: 'made', sources: ['legacy.f'], transforms: [new WithoutSpare()] });
const result: BuildResult = await generate({ ...options, onProgress: ({ stage }) => stages.push(stage) });
assert.deepEqual([result.name, result.compiled, result.wrapped.procedures], ['made', false, 2]);
assert(stages.includes('write'));
assert.match((await signature(options)).text, /python module made/);

const { half } = await compile<{ half(x: number): number }>('real function half(x)\n  half = x/2\nend');
assert.equal(half(5), 2.5);

await assert.rejects(parse(['missing.f90']), (error) => {
  assert(error instanceof FbindError);
  const [first]: readonly Diagnostic[] = error.diagnostics;
  return first?.severity === 'error';
});
const silent: RunOptions = { stdout: { write() {} }, stderr: { write() {} } };
assert.deepEqual([await run(['--version'], silent), await run(['--no-such-flag'], silent)], [0, 2]);
