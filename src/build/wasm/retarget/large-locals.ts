// gfortran keeps a large local array off the stack, unless its procedure may recurse, and old code counts on that.
// Without this rule, such code overflows the stack.
import { type IrModule, parseInto } from '../ir/module.js';
import { split, suffixed, symbolOf } from '../ir/syntax.js';
import { layoutOf } from '../ir/types.js';
import type { Context } from './program.js';

/** gfortran's default for `-fmax-stack-var-size`. */
const LARGEST_ON_STACK = 65536;

export function makeLargeLocalsStatic(module: IrModule, { mayRecurse }: Context): void {
  for (const [name, each] of module.functions) {
    each.body &&= each.body.map((line, index) => {
      const [, register, operands = ''] = /^ +(\S+) = alloca (\[.+, i64 1, align \d+)$/.exec(line) ?? [];
      const [type = ''] = split(operands, ',');
      if (!register || layoutOf(type, module.types).size <= LARGEST_ON_STACK || mayRecurse(symbolOf(name))) return line;
      const local = suffixed(name, `local${index}`);
      parseInto(module, `@${local} = internal global ${type} zeroinitializer, align 16`);
      return `  ${register} = getelementptr i8, ptr @${local}, i32 0`;
    });
  }
}
