// WebAssembly cannot start a process. Without this rule, code that may run a command does not link.
import { type IrModule, redirect } from '../ir/module.js';
import { printParameter } from '../ir/signature.js';
import { symbolOf } from '../ir/syntax.js';
import type { Context } from './program.js';
import { throwing } from './throwing.js';

const EXECUTE = '_FortranAExecuteCommandLine';

export function refuseCommands(module: IrModule, { report }: Context): void {
  const signature = module.functions.get(EXECUTE)?.head.signature;
  if (!signature) return;
  for (const [name, { body }] of module.functions) {
    if (!body?.some((line) => line.includes(`@${EXECUTE}(`))) continue;
    const problem = 'calls execute_command_line, which throws in WebAssembly';
    report({ symbol: symbolOf(name), problem, advice: 'do that work in JavaScript' });
  }
  const body = throwing(module, 'fbind.execute', 'WebAssembly cannot run a command');
  const head = `define internal {} @fbind.execute(${signature.parameters.map(printParameter).join(', ')})`;
  redirect(module, EXECUTE, 'fbind.execute', `${head} {\n${body.join('\n')}\n}`);
}
