// In WebAssembly, C's `long`, `size_t` and pointers have 4 bytes, and Fortran's kinds for them 8. Values are converted
// on their way; what lies in memory cannot be. clang's debugging information tells what a function's pointers lead to.
import { basename, join, resolve } from 'node:path';
import type { Diagnostic } from '../../diagnostics.js';
import type { Translator } from '../compile/compilation.js';
import type { Workspace } from '../compile/workspace.js';
import type { ObjectFile } from '../remedies/symbols.js';
import { errorsOf } from '../tools/messages.js';
import { execute } from '../tools/process.js';

type Nodes = Map<string, string>;

const field = (node: string | undefined, name: string): string | undefined =>
  new RegExp(`[( ]${name}: (?:"([^"]*)"|([^,)]+))`)
    .exec(node ?? '')
    ?.slice(1)
    .find(Boolean);

const listed = (nodes: Nodes, id: string | undefined): string[] =>
  nodes
    .get(id ?? '')
    ?.slice(2, -1)
    .split(', ') ?? [];

/** What differs in a type, if anything does. */
function difference(id: string | undefined, isInMemory: boolean, nodes: Nodes, seen: Set<string>): string | undefined {
  const node = nodes.get(id ?? '');
  if (!node || seen.has(`${id} ${isInMemory}`)) return undefined;
  seen.add(`${id} ${isInMemory}`);
  const [tag, name, base] = ['tag', 'name', 'baseType'].map((each) => field(node, each));
  if (name === 'long double') return 'a long double';
  if (node.includes('DIBasicType')) return isInMemory && /^(unsigned )?long$/.test(name ?? '') ? 'a long' : undefined;
  // Descriptors have been made to fit.
  if (name === 'CFI_cdesc_t' || tag === 'DW_TAG_enumeration_type') return undefined;
  if (tag === 'DW_TAG_pointer_type') return isInMemory ? 'a pointer' : difference(base, true, nodes, seen);
  const isFunction = node.includes('DISubroutineType');
  const parts = isFunction
    ? listed(nodes, field(node, 'types'))
    : base
      ? [base]
      : listed(nodes, field(node, 'elements'));
  const inner = !isFunction && (isInMemory || tag === 'DW_TAG_structure_type');
  const found = parts.map((part) => difference(part, inner, nodes, seen)).find(Boolean);
  return found === 'a long' && tag === 'DW_TAG_typedef' ? `a ${name}` : found;
}

/** Errors for the functions and variables that the user's C shares with Fortran, and lays out otherwise. */
export async function cTypeErrors(
  objects: ObjectFile[],
  workspace: Workspace,
  emitter: Translator,
): Promise<Diagnostic[]> {
  const { recipe, settings, sourceDir, objectDir } = workspace;
  const fortran = objects.filter(({ step }) => step.compiler !== 'c');
  const errors: Diagnostic[] = [];
  for (const { step, file, exports, imports } of objects) {
    const isShared = (symbol: string): boolean =>
      (exports.has(symbol) || imports.has(symbol)) &&
      fortran.some((each) => each.imports.has(symbol) || each.exports.has(symbol));
    if (step.compiler !== 'c' || file === undefined) continue;
    const { words = [], includeDirs = [] } = recipe.flags[step.flags] ?? {};
    const folders = [join(objectDir, 'include'), ...includeDirs].map((folder) => `-I${resolve(sourceDir, folder)}`);
    // Only with optimisation does clang describe the functions that are called.
    const described = ['-O1', '-gdwarf-5', '-o', '-'];
    const command = [
      ...emitter.compiler(step),
      ...folders,
      ...emitter.flags(step, words),
      ...emitter.output,
      ...described,
    ];
    const { ok, stdout, stderr } = await execute([...command, join(sourceDir, step.source)], settings);
    if (!ok) return errorsOf('clang', stderr);
    const nodes: Nodes = new Map(
      Array.from(stdout.matchAll(/^(!\d+) = (.+)$/gm), ([, id = '', node = '']) => [id, node]),
    );
    for (const node of nodes.values()) {
      const name = field(node, 'name') ?? '';
      const isVariable = node.includes('!DIGlobalVariable(');
      if (!(isVariable || node.includes('!DISubprogram(')) || !isShared(name)) continue;
      // The C library's own functions, which both may call, are not between the two.
      if (!exports.has(name) && !fortran.some((each) => each.exports.has(name))) continue;
      const what = difference(field(node, 'type'), isVariable, nodes, new Set());
      if (!what) continue;
      // clang leaves out the part of a path that it shares with the current folder.
      const isInFile = basename(field(nodes.get(field(node, 'file') ?? ''), 'filename') ?? '') === basename(file);
      errors.push({
        severity: 'error',
        message: `'${name}' shares ${what} with Fortran, and in WebAssembly C lays that out otherwise`,
        location: { file, line: isInFile ? Number(field(node, 'line')) : 1, column: 1 },
        hint: 'in structs and behind pointers, use int64_t for long, size_t and addresses, and double for long double',
      });
    }
  }
  return errors;
}
