// WebAssembly has no common symbols. The linker takes one of several weak ones, so each must be as large as any.
import type { IrModule } from '../ir/module.js';
import { layoutOf } from '../ir/types.js';
import type { Context } from './program.js';

export function mergeCommonBlocks(module: IrModule, { program }: Context): void {
  for (const [name, global] of module.globals) {
    const block = program.commons.get(name);
    if (!block || !global.value) continue;
    const { size, alignment } = layoutOf(global.type, module.types);
    const padding = `[${block.size - size} x i8]`;
    if (global.qualifiers.includes('common')) global.type = `[${block.size} x i8]`;
    else if (size < block.size) {
      global.value = `<{ ${global.type} ${global.value}, ${padding} zeroinitializer }>`;
      global.type = `<{ ${global.type}, ${padding} }>`;
    }
    global.qualifiers = global.qualifiers.map((word) => (word === 'common' ? 'weak' : word));
    const others = global.trailers.filter((each) => !each.startsWith('align '));
    global.trailers = [...others, `align ${Math.max(alignment, block.alignment)}`];
  }
}
