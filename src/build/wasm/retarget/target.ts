// Without this rule, clang compiles for x86-64's data layout and processor.
import type { IrModule } from '../ir/module.js';
import { unrecognised } from '../ir/syntax.js';

/** All that the other rules assume of the sizes and alignments in flang's output. */
const SOURCE_TARGET = [
  'target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"',
  'target triple = "x86_64-unknown-linux-gnu"',
];
export const WASM_TARGET = 'target triple = "wasm32-unknown-wasi"';
const PROCESSOR = / "(target-cpu|target-features|tune-cpu|frame-pointer)"="[^"]*"/g;

export function setTarget(module: IrModule): void {
  const given = module.preamble.filter((line) => line.startsWith('target '));
  if (given.join() !== SOURCE_TARGET.join()) unrecognised(given.join(', ') || 'a file with no target');
  const foreign = [...module.functions.keys()].find((name) => name.startsWith('llvm.x86.'));
  if (foreign) unrecognised(foreign);
  module.preamble = [WASM_TARGET, ...module.preamble.filter((line) => !given.includes(line))];
  module.annotations = module.annotations
    .filter((line) => !line.startsWith('!llvm.module.flags'))
    .map((line) => (line.startsWith('attributes') ? line.replace(PROCESSOR, '').replace('{ }', '{ nounwind }') : line));
}
