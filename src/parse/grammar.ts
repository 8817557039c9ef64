import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import type { Language, Node, Parser, Tree } from 'web-tree-sitter';
import type { Row } from './skeleton.js';
import { syntaxError } from './text.js';

let loading: Promise<Parser> | undefined;

/** V8 takes ten seconds to optimise the grammar's lexer, one vast function, and Node waits for that to end. */
async function withoutOptimising(load: () => Promise<Language>): Promise<Language> {
  if (process.versions.bun || process.versions.deno) return load();
  setFlagsFromString('--no-wasm-tier-up');
  setFlagsFromString('--no-wasm-dynamic-tiering');
  try {
    return await load();
  } finally {
    // Other WebAssembly in the process is optimised as before.
    setFlagsFromString('--wasm-dynamic-tiering');
  }
}

export function loadGrammar(): Promise<Parser> {
  loading ??= (async (): Promise<Parser> => {
    const { Language, Parser } = await import('web-tree-sitter');
    await Parser.init();
    const grammar = fileURLToPath(new URL('../grammar/tree-sitter-fortran.wasm', import.meta.url));
    return new Parser().setLanguage(await withoutOptimising(() => Language.load(grammar)));
  })();
  return loading;
}

const GENERIC = /^(?:only:|(?:operator|assignment|read|write)\(|(?:un)?formatted\))/i;

/** Fortran reserves no words, but the grammar does. So it sees each name as a run of `x` of the same length. */
function maskNames({ code = '', role }: Row): string {
  if (role !== 'structure' || /^(?:end |abstract |enum,)/.test(code)) return code;
  const colons = code.indexOf('::');
  const start = colons < 0 ? (/^(?:module procedure |block data|\w+)/.exec(code)?.[0].length ?? 0) : colons;
  const hide = (name: string): string => 'x'.repeat(name.length);
  const head = code.slice(0, start).replace(/(?<=\()[\w$]+(?=\))/g, hide);
  const tail = code.slice(start);
  return (
    head + tail.replace(/[\w$]+/g, (name, at: number) => (GENERIC.test(tail.slice(at, at + 12)) ? name : hide(name)))
  );
}

function firstError(node: Node): Node {
  const child = node.children.find((candidate) => candidate.hasError || candidate.isMissing);
  return child ? firstError(child) : node;
}

/** tree-sitter's tree of the rows that have `code`. It must be closed. */
export class Skeleton {
  private readonly tree: Tree;
  private readonly source: string;
  /** For each line that the grammar saw, its index among the rows. */
  private readonly indices: number[];

  constructor(parser: Parser, rows: Row[]) {
    const parse = (wanted: (row: Row) => boolean): [Tree, number[]] => {
      const indices = rows.flatMap((row, index) => (row.code !== undefined && wanted(row) ? index : []));
      return [parser.parse(indices.map((index) => `${maskNames(rows[index] as Row)}\n`).join('')) as Tree, indices];
    };
    [this.tree, this.indices] = parse(() => true);
    if (this.tree.rootNode.hasError) {
      // Some declaration may be valid and yet beyond the grammar. Left out, they are all read as text.
      this.tree.delete();
      [this.tree, this.indices] = parse(({ role }) => role === 'structure');
    }
    this.source = this.indices.map((index) => `${rows[index]?.code}\n`).join('');
    if (this.tree.rootNode.hasError) {
      const row = rows[this.indexOf(firstError(this.tree.rootNode))] as Row;
      this.close();
      syntaxError(row.statement, 'cannot read this statement');
    }
  }

  get root(): Node {
    return this.tree.rootNode;
  }

  /** The index of the row at which a node starts. */
  indexOf(node: Node): number {
    return this.indices[node.startPosition.row] ?? this.indices.at(-1) ?? 0;
  }

  /** With the real names. */
  text(node: Node | null | undefined): string {
    return node ? this.source.slice(node.startIndex, node.endIndex).trim() : '';
  }

  close(): void {
    this.tree.delete();
  }
}
