// A `c_ptr` or `c_funptr` is a 64-bit integer, and no relocation can widen an address to that.
// Without this rule, clang fails on the tables of every derived type.
import type { IrModule } from '../ir/module.js';
import { membersOf, referencesIn, typed, unrecognised } from '../ir/syntax.js';

const WIDENED = /^i64 ptrtoint \((ptr .+) to i64\)$/;
const HALVES = '{ ptr, i32, [0 x i64] }';

/** Each aggregate on the way to such an address becomes a struct of its members' new types, laid out as before. */
function halved(constant: string): string {
  if (!constant.includes('ptrtoint (ptr ') || referencesIn(constant).length === 0) return constant;
  const address = WIDENED.exec(constant)?.[1];
  if (address) return `${HALVES} { ${address}, i32 0, [0 x i64] zeroinitializer }`;
  const [type, value] = typed(constant);
  if (!/^(<?\{|\[)/.test(value)) return type === 'ptr' ? constant : unrecognised(constant);
  const before = membersOf(value);
  const members = before.map((member) => halved(member));
  if (members.every((member, index) => member === before[index])) return constant;
  const struct = (parts: string[]): string =>
    value.startsWith('<') ? `<{ ${parts.join(', ')} }>` : `{ ${parts.join(', ')} }`;
  return `${struct(members.map((member) => typed(member)[0]))} ${struct(members)}`;
}

export function splitAddresses(module: IrModule): void {
  for (const global of module.globals.values()) {
    if (global.value) [global.type, global.value] = typed(halved(`${global.type} ${global.value}`));
  }
}
