// `nint(x, 8)` becomes C's `lround`, whose `long` has 32 bits here. Without this rule, the module does not load.
import { type IrModule, redirect } from '../ir/module.js';

export function widenRounding(module: IrModule): void {
  for (const [name, { head }] of [...module.functions]) {
    const wider = name.replace(/^llvm\.(lround|lrint)\.i64\./, 'llvm.l$1.i64.');
    if (wider !== name) redirect(module, name, wider, `declare i64 @${wider}(${head.operands})`);
  }
}
