/** Prints a large package's wrappers as one-line functions, and a wrappers.js for the runtime's deferred.ts to compile. */
import { createHash } from 'node:crypto';
import { BANNER, indent } from '../lines.js';
import type { Script } from './script.js';

/** Some wrappers: their identifiers, their JavaScript, and what that needs of index.js. */
export interface Part {
  names: string[];
  code: string;
  needs: string[];
}

/** V8 takes about 20 ms to scan this much. */
const LARGE = 1 << 20;

export function isWorthDeferring(parts: Part[]): boolean {
  return parts.reduce((size, { code }) => size + code.length, 0) > LARGE;
}

function partText({ names, code }: Part, title: string, shared: string): string {
  const returned = ['return {', ...indent(names.map((name, i) => `f${i}: ${name},`)), '};'];
  return [
    `// Part ${title}`,
    '(function ($shared) {',
    "'use strict';",
    `const ${shared} = $shared;`,
    '',
    code,
    '',
    ...returned,
    '});',
    `// End of part ${title}`,
    '',
  ].join('\n');
}

/** Gives wrappers.js, and what stands for it in index.js. Those of `exported` are exported where they stand. */
export function deferWrappers(
  script: Script,
  parts: Part[],
  exported: ReadonlySet<string>,
): { wrappers: string; standIns: string[] } {
  const digest = createHash('sha256');
  for (const { code } of parts) digest.update(code);
  const edition = digest.digest('hex').slice(0, 12);
  const texts = [`// ${BANNER}\n`];
  const standIns = [
    '// The wrappers are many, so each part of wrappers.js is compiled only when one of its own is first called.',
    `const $defer = ${script.use('deferredWrappers')}('${edition}');`,
  ];
  let [line, offset] = [1, 0];
  for (const [i, part] of parts.entries()) {
    const [name, shared] = [`$${i + 1}`, `{ ${part.needs.join(', ')} }`];
    const [previous, text] = [texts.at(-1) as string, partText(part, `${i + 1} of ${edition}`, shared)];
    line += previous.split('\n').length;
    offset += Buffer.byteLength(previous) + 1;
    texts.push(text);
    const place = `{ part: ${i + 1}, line: ${line}, offset: ${offset}, bytes: ${Buffer.byteLength(text)} }`;
    standIns.push('', `const ${name} = $defer(${place}, () => (${shared}));`);
    // As short as can be, since scanning these is most of what loading costs. Parameters would add a tenth to that.
    standIns.push(
      ...part.names.map(
        (each, at) => `${exported.has(each) ? 'export ' : ''}function ${each}(){return ${name}.f${at}(...arguments)}`,
      ),
    );
  }
  return { wrappers: texts.join('\n'), standIns };
}
