// Automatic arrays are on the stack. Without this rule, a huge one wraps the stack pointer round into live data.
import { type IrModule, mapInstructions, parseInto } from '../ir/module.js';
import { split } from '../ir/syntax.js';
import { layoutOf } from '../ir/types.js';

export function checkStack(module: IrModule): void {
  let count = 0;
  mapInstructions(module, (line) => {
    const [type = '', elements = ''] = split(/^ +\S+ = alloca (.+, i64 %.+)$/.exec(line)?.[1] ?? '', ',');
    if (!elements) return line;
    const bytes = `%fbind.bytes${count++}`;
    const size = `  ${bytes} = mul ${elements}, ${layoutOf(type, module.types).size}`;
    return [size, `  call void @fbind_check_stack(i64 ${bytes})`, line];
  });
  if (count > 0) parseInto(module, 'declare void @fbind_check_stack(i64)');
}
