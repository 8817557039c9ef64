/** Common blocks in a signature file. */
import type { CommonBlock, CommonLayout } from '../../tree/nodes.js';
import { printExpression } from '../../tree/print.js';
import { continued, indented, ownLines } from './lines.js';
import { type SignatureFile, SignatureScope } from './scope.js';
import { declareData, quoted } from './variable.js';

export function layoutLines(block: CommonBlock, layout: CommonLayout, scope: SignatureScope): string[] {
  const { members, aliases, equivalences } = layout;
  const { spell } = scope.file;
  const name = block.name === '_blnk_' ? '' : spell(block);
  return [
    ...members.flatMap((member) => declareData({ ...member, initializer: undefined }, scope)),
    ...continued(`common /${name}/ ${members.map(spell).join(', ')}`),
    ...ownLines([
      ...(block.bindName === undefined ? [] : [`bind(c, name=${quoted(block.bindName)}) :: /${name}/`]),
      ...aliases.flatMap((alias) => declareData({ ...alias, initializer: undefined }, scope)),
      ...equivalences.map((set) => `equivalence (${set.map(printExpression).join(', ')})`),
    ]),
  ];
}

/** A `block data` for each layout, of which f2py can take only the first. */
export function commonParts(block: CommonBlock, file: SignatureFile): string[][] {
  return block.layouts.map((layout, index) => {
    const scope = new SignatureScope(file, undefined, new Set(layout.members.map(({ name }) => name)));
    const body = layoutLines(block, layout, scope);
    const name = `${block.name === '_blnk_' ? 'blank' : block.name}_data${index > 0 ? index + 1 : ''}`;
    const lines = [`block data ${name}`, ...indented([...ownLines(scope.useStatements()), ...body]), 'end block data'];
    return index > 0 ? ownLines(lines) : lines;
  });
}
