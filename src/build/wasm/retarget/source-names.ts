// For the runtime's messages, flang joins each source's name to the folder that it ran in. Without this rule, those
// name files that do not exist, and a package gives away the paths of the machine that built it.
import type { IrModule } from '../ir/module.js';
import { stringConstant } from '../ir/syntax.js';
import type { Context } from './program.js';

function decoded(value: string): string {
  const bytes = value
    .slice(2, -1)
    .replace(/\\(\w\w|\\)/g, (_, code) => (code === '\\' ? code : String.fromCharCode(Number.parseInt(code, 16))));
  return Buffer.from(bytes, 'latin1').toString();
}

export function restoreSourceNames(module: IrModule, { sourceName }: Context): void {
  for (const [name, global] of module.globals) {
    if (!name.startsWith('_QQcl') || !/^c"\/.*\\00"$/.test(global.value ?? '')) continue;
    const own = sourceName(decoded(global.value ?? '').slice(0, -1));
    if (own === undefined) continue;
    const { type, value } = stringConstant(`${own}\0`);
    Object.assign(global, { type, value });
  }
}
