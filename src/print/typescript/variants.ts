/** A package whose targets need different wrappers: index.js holds each, and the declarations give their union. */
import type { GeneratedFile } from '../files.js';
import { indent, spaced } from '../lines.js';
import { exportList } from './namespaces.js';
import { block, key, quoted } from './syntax.js';
import { MARKED_TYPE, unmarked } from './types.js';

/** What a package's scripts ask of its runtime. */
export interface Needs {
  values: string[];
  types: string[];
  prints: boolean;
  programs: string[];
}

/** One target's scripts as plain data, so that a build on another machine can take them in. */
export interface Variant {
  fingerprint: string;
  /** The imports and re-exports, which are the same for all. */
  head: string[];
  /** The statements that make the exports. */
  code: string[];
  exports: { name: string; local: string }[];
  /** By path, with each type marked. */
  declarations: Record<string, string>;
  needs: Needs;
}

export function allNeeds(variants: Variant[]): Needs {
  const all = (list: 'values' | 'types' | 'programs'): string[] => [
    ...new Set(variants.flatMap(({ needs }) => needs[list])),
  ];
  const prints = variants.some(({ needs }) => needs.prints);
  return { values: all('values'), types: all('types'), programs: all('programs'), prints };
}

function printIndex([first, ...others]: [Variant, ...Variant[]]): string[] {
  const variants = [first, ...others];
  const names = [...new Set(variants.flatMap(({ exports }) => exports.map(({ name }) => name)))];
  const maker = ({ fingerprint, code, exports }: Variant): string[] => {
    const made = block(
      'return',
      exports.map(({ name, local }) => `${key(name)}: ${local},`),
      '};',
    );
    return block(`${quoted(fingerprint)}()`, [...code, ...made], '},');
  };
  const isEverywhere = (name: string): boolean =>
    variants.every(({ exports }) => exports.some((each) => each.name === name));
  const lacking = (name: string): string => (isEverywhere(name) ? '' : ` = lacking(${quoted(name)})`);
  return spaced([
    first.head,
    [
      "// Fortran's kinds differ between the targets, so each binary has wrappers of its own.",
      ...block('const variants =', variants.flatMap(maker), '};'),
    ],
    names.every(isEverywhere)
      ? []
      : block(
          'const lacking = (name) => function ()',
          ["throw new Error(name + ' could not be built for this target');"],
          '};',
        ),
    [
      'const {',
      ...indent(names.map((name, i) => `${key(name)}: $${i}${lacking(name)},`)),
      '} = variants[runtime.host.fingerprint]();',
    ],
    exportList(
      'export',
      names.map((name, i) => ({ name, local: `$${i}` })),
    ),
  ]);
}

/** The members of a union, at its outermost level. */
function alternatives(type: string): string[] {
  const members = [''];
  let depth = 0;
  for (const token of type.split(/( \| |=>|'(?:\\.|[^'\\])*'|[<>(){}[\]])/)) {
    depth += Number(/^[<({[]$/.test(token)) - Number(/^[>)}\]]$/.test(token));
    if (token === ' | ' && depth === 0) members.push('');
    else members[members.length - 1] += token;
  }
  return members;
}

/** For each line, what it declares: its text without its types, within the lines that enclose it. */
function subjectsOf(lines: string[]): string[] {
  const enclosing: string[] = [];
  const counts = new Map<string, number>();
  return lines.map((line) => {
    const depth = line.search(/\S/) / 2;
    if (!Number.isInteger(depth) || depth < 0 || line.trimStart().startsWith('/*')) return '';
    enclosing.splice(depth, enclosing.length, line.replace(MARKED_TYPE, ''));
    const subject = enclosing.join('\n');
    counts.set(subject, (counts.get(subject) ?? 0) + 1);
    return `${subject}\n${counts.get(subject)}`;
  });
}

const typesOf = (line: string): string[] => Array.from(line.matchAll(MARKED_TYPE), ([, type = '']) => type);

/** The first text, line for line, with each type widened by the others'. Also gives the lines that were widened. */
function unionOf([first = '', ...others]: string[]): { text: string; widened: string[] } {
  const tables = others.map((text) => {
    const lines = text.split('\n');
    return new Map(subjectsOf(lines).map((subject, i) => [subject, typesOf(lines[i] ?? '')]));
  });
  const lines = first.split('\n');
  const widened: string[] = [];
  const merged = subjectsOf(lines).map((subject, i) => {
    const line = lines[i] ?? '';
    const rivals = tables.map((table) => table.get(subject) ?? []);
    let place = -1;
    const text = line.replace(MARKED_TYPE, (_, type: string) => {
      place++;
      return [...new Set([type, ...rivals.flatMap((types) => types[place] ?? [])].flatMap(alternatives))].join(' | ');
    });
    if (rivals.some((types) => types.length > 0 && types.join() !== typesOf(line).join())) widened.push(unmarked(line));
    return text;
  });
  return { text: merged.join('\n'), widened };
}

/** The declarations follow the first variant's. `widened` names the entities whose types differ. */
export function mergeVariants(variants: [Variant, ...Variant[]]): { files: GeneratedFile[]; widened: string[] } {
  const unions = Object.keys(variants[0].declarations).map((path) => ({
    path,
    ...unionOf(variants.map(({ declarations }) => declarations[path] ?? '')),
  }));
  const lines = unions.find(({ path }) => path === 'index.d.ts')?.widened ?? [];
  const names = lines.flatMap((line) => /([\w$]+)'?\??(?: =|[(<:])/.exec(line)?.[1] ?? []);
  return {
    files: [
      { path: 'index.js', content: `${printIndex(variants).join('\n')}\n` },
      ...unions.map(({ path, text }) => ({ path, content: text })),
    ],
    widened: [...new Set(names)].filter((name) => !(name.endsWith('Async') && names.includes(name.slice(0, -5)))),
  };
}
