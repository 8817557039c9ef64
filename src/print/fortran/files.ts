/** Prints the Fortran shims, as files. */
import type { Model } from '../../model/data/package.js';
import type { NativeFile } from '../files.js';
import { BANNER, indent, spaced } from '../lines.js';
import { callbackOf, commonModuleOf, externalOf, shimOf, typeModuleOf } from './pieces.js';
import { Library, type Piece, useStatements } from './scope.js';

const LINE_LENGTH = 120;
/** Shims go in files of this many, which compile side by side. */
const CHUNK = 250;

/** Breaks a statement at blanks outside its strings, or failing that anywhere. */
function wrapped(line: string): string[] {
  if (line.length <= LINE_LENGTH) return [line];
  const margin = ' '.repeat(Math.min(line.length - line.trimStart().length, 40) + 4);
  let [cut, isQuoted] = [-1, false];
  for (let i = 0; i < LINE_LENGTH - 2; i++) {
    if (line[i] === "'") isQuoted = !isQuoted;
    if (line[i] === ' ' && !isQuoted && i > margin.length) cut = i;
  }
  if (cut > 0) return [`${line.slice(0, cut)} &`, ...wrapped(margin + line.slice(cut + 1))];
  const pieces = line.match(/.{1,116}/g) ?? [];
  return pieces.map((piece, i) => `${i > 0 ? '&' : ''}${piece}${i < pieces.length - 1 ? '&' : ''}`);
}

/** Lines, with the subject that they are for. */
interface Block {
  lines: string[];
  subject?: string;
}

/** Each `use` is for the first piece that needs it. */
function useBlocks(pieces: Piece[]): Block[] {
  const subjects = new Map<string, string | undefined>();
  for (const { imports, subject } of pieces)
    for (const statement of useStatements(imports)) subjects.set(statement, subjects.get(statement) ?? subject);
  return [...subjects].map(([statement, subject]) => ({ lines: indent([statement]), subject }));
}

function file(name: string, blocks: Block[], provides: string[], uses: string[]): NativeFile {
  const lines = [{ lines: [`! ${BANNER}`] }, ...blocks].flatMap((block: Block) =>
    block.lines.flatMap(wrapped).map((text) => ({ text, subject: block.subject })),
  );
  return {
    path: `native/${name}.f90`,
    content: `${lines.map(({ text }) => text).join('\n')}\n`,
    language: 'fortran',
    provides,
    uses: [...new Set(uses.map((each) => each.toLowerCase()))],
    runtime: false,
    hasUserCode: false,
    subjects: lines.map(({ subject }) => subject),
  };
}

function moduleFile(name: string, pieces: Piece[], shared: string[]): NativeFile {
  const preamble = (users: Piece[]): Block[] => [
    { lines: indent(['use, intrinsic :: iso_c_binding', ...shared.map((module) => `use ${module}`)]) },
    ...useBlocks(users),
    { lines: indent(['implicit none']) },
  ];
  const at = (place: Piece['place']): Piece[] => pieces.filter((piece) => piece.place === place);
  const inside = ({ lines, subject }: Piece): Block => ({ lines: ['', ...indent(lines)], subject });
  const inner = [...at('specification'), ...at('contains')];
  const blocks: Block[] = [
    { lines: [`module ${name}`] },
    ...preamble(inner),
    { lines: indent(['private', ...inner.map((piece) => `public :: ${piece.name}`)]) },
    ...at('specification').map(inside),
    { lines: ['', 'contains'] },
    ...at('contains').map(inside),
    { lines: ['end module'] },
    ...at('external').flatMap((piece) => [
      { lines: ['', ...piece.lines.slice(0, 1)], subject: piece.subject },
      ...preamble([piece]),
      { lines: piece.lines.slice(1), subject: piece.subject },
    ]),
  ];
  return file(
    name,
    blocks,
    [name],
    [...shared, ...pieces.flatMap(({ modules, imports }) => [...modules, ...imports.map(({ module }) => module)])],
  );
}

function typeFile({ name, imports, lines }: Piece): NativeFile {
  const body = ['use, intrinsic :: iso_c_binding', ...useStatements(imports), 'implicit none', ...lines];
  const [module, uses] = [name.toLowerCase(), imports.map((each) => each.module)];
  return file(module, [{ lines: [`module ${name}`, ...indent(body), 'end module'] }], [module], uses);
}

export function printFortranShims(model: Model): NativeFile[] {
  const library = new Library(model);
  const stem = model.options.prefix.toLowerCase();
  const pieces = [
    ...model.calls.flatMap((call) => shimOf(library, call)),
    ...model.callbacks.map((callback) => callbackOf(library, callback)),
    ...model.externals.map(({ name, callback }, index) => externalOf(library, name, callback, index)),
  ];
  const helpers = library.helpers.length > 0 ? [moduleFile(`${stem}objects`, library.helpers, ['fbind_support'])] : [];
  const shared = ['fbind_support', ...helpers.flatMap(({ provides }) => provides)];
  const count = Math.ceil(pieces.length / CHUNK);
  const size = Math.ceil(pieces.length / count);
  const chunks = Array.from({ length: count }, (_, i) =>
    moduleFile(`${stem}shims${count > 1 ? `_${i + 1}` : ''}`, pieces.slice(i * size, (i + 1) * size), shared),
  );
  const lines = spaced(model.commons.map((common) => commonModuleOf(library, common)));
  const commons =
    lines.length > 0
      ? [
          file(
            `${stem}commons`,
            [{ lines }],
            model.commons.map(({ module }) => module),
            [],
          ),
        ]
      : [];
  const types = model.localTypes.map((each) => typeFile(typeModuleOf(library, each)));
  return [...types, ...commons, ...helpers, ...chunks];
}
