// flang has reckoned sizes and offsets for x86-64, where a procedure pointer component takes 8 bytes.
// Without this rule, `storage_size` and the tables of types silently disagree with the code.
import { type IrModule, mapInstructions } from '../ir/module.js';
import { closing, membersOf, NAME, split, typed } from '../ir/syntax.js';
import { elementsOf, fieldsOf, type NamedTypes } from '../ir/types.js';

/** Types of no size that have x86-64's alignment, for the components that wasm32 aligns less. */
const ALIGNERS: Record<string, string> = { ptr: '[0 x i64]', i128: '[0 x fp128]' };
const STRUCT_CONSTANT = new RegExp(`(%${NAME}) \\{|"[^"]*"`, 'g');

function alignerOf(field: string): string | undefined {
  const element = elementsOf(field)?.[1];
  return element ? alignerOf(element) : ALIGNERS[field];
}

/** Each such component gets a member of no size on both sides, which aligns it and whatever follows. */
function aligned(fields: string[], members: string[], spell: (aligner: string) => string): string {
  const padded = members.flatMap((member, index) => {
    const aligner = alignerOf(fields[index] ?? '');
    return aligner ? [spell(aligner), member, spell(aligner)] : member;
  });
  return `{ ${padded.join(', ')} }`;
}

function alignConstants(text: string, changed: NamedTypes): string {
  const structs = [...text.matchAll(STRUCT_CONSTANT)].filter(([, name]) => changed.has(name ?? ''));
  // From the right, so that the places of the others hold.
  return structs.reduceRight((result, { 0: start, 1: name = '', index }) => {
    const open = index + start.length - 1;
    const end = closing(result, open) + 1;
    const members = membersOf(result.slice(open, end));
    const constant = aligned(fieldsOf(name, changed), members, (aligner) => `${aligner} zeroinitializer`);
    return result.slice(0, open) + constant + result.slice(end);
  }, text);
}

/** The steps of a path into a type, with the numbers that the fields now have. A step is `1` or `i32 1`. */
function renumbered(start: string, steps: string[], types: NamedTypes): string[] {
  let type = start;
  return steps.map((step) => {
    if (step.startsWith('!')) return step;
    const element = elementsOf(type)?.[1];
    if (element) {
      type = element;
      return step;
    }
    const [fields, index] = [fieldsOf(type, types), Number(/\d+$/.exec(step)?.[0])];
    const count = (list: string[]): number => (type.startsWith('%') ? list.filter(alignerOf).length : 0);
    const shift = count(fields.slice(0, index)) + count(fields.slice(0, index + 1));
    type = fields[index] ?? '';
    return step.replace(/\d+$/, String(index + shift));
  });
}

const PATH = /\b(insertvalue|extractvalue|getelementptr(?: inbounds| nuw| nusw)*) |"[^"]*"/g;

function renumberPaths(text: string, types: NamedTypes): string {
  const paths = [...text.matchAll(PATH)].filter(([, operation]) => operation);
  return paths.reduceRight((result, { 0: word, 1: operation, index }) => {
    const from = index + word.length;
    // A constant expression has its operands in brackets.
    const [start, end] = result[from] === '(' ? [from + 1, closing(result, from)] : [from, result.length];
    const operands = split(result.slice(start, end), ',');
    const [type] = typed(operands[0] ?? '');
    if (!type.includes('%')) return result;
    const first = operation === 'extractvalue' ? 1 : operation === 'insertvalue' ? 2 : 3;
    const changed = [...operands.slice(0, first), ...renumbered(type, operands.slice(first), types)];
    return result.slice(0, start) + changed.join(', ') + result.slice(end);
  }, text);
}

export function alignComponents(module: IrModule): void {
  const types = new Map(module.types);
  const changed = new Map([...types].filter(([, body]) => body.startsWith('{') && membersOf(body).some(alignerOf)));
  if (changed.size === 0) return;
  const rewrite = (text: string): string => alignConstants(renumberPaths(text, types), changed);
  for (const global of module.globals.values()) {
    if (global.value) [, global.value] = typed(rewrite(`${global.type} ${global.value}`));
  }
  mapInstructions(module, rewrite);
  for (const [name, body] of changed) module.types.set(name, aligned(membersOf(body), membersOf(body), String));
}
