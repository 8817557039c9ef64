/** Prints a large package as an index.js of one-line functions, and a wrappers.js for runtime/deferred.ts to compile. */
import { createHash } from 'node:crypto';
import type { FunctionPlan, ScriptPlan } from '../plan/model.js';
import { indent } from '../plan/names.js';
import type { GeneratedFile } from './files.js';
import { BANNER, exportList, HOT_CONSTANTS } from './typescript-structures.js';

/** Some wrappers, and their JavaScript. */
export interface Part {
  plans: FunctionPlan[];
  script: string;
}

/** V8 takes about 20 ms to scan this much. */
const LARGE = 1 << 20;

export function isWorthDeferring(parts: Part[]): boolean {
  return parts.reduce((size, { script }) => size + script.length, 0) > LARGE;
}

/** What a part needs of index.js. A word that only looks like such a name does no harm. */
function sharedWith({ plans, script }: Part, declared: Set<string>): string {
  const words = new Set(script.match(/[\w$]+/g));
  for (const { name } of plans) words.delete(name);
  return `{ ${['$', ...[...words].filter((word) => declared.has(word))].join(', ')} }`;
}

function partText({ plans, script }: Part, title: string, shared: string): string {
  return [
    `// Part ${title}`,
    '(function ($shared) {',
    "'use strict';",
    `const ${shared} = $shared;`,
    HOT_CONSTANTS,
    '',
    script,
    'return {',
    ...indent(plans.map(({ name }, i) => `f${i}: ${name},`)),
    '};',
    '});',
    `// End of part ${title}`,
    '',
  ].join('\n');
}

/** As short as can be, since scanning these is most of what loading costs. Parameters would add a tenth to that. */
function standIn({ name }: FunctionPlan, i: number, part: string, isExported: boolean): string {
  return `${isExported ? 'export ' : ''}function ${name}(){return ${part}.f${i}(...arguments)}`;
}

/** `head` and `rest` are the JavaScript that comes before and after the wrappers. */
export function deferredScripts(plan: ScriptPlan, head: string, parts: Part[], rest: string): GeneratedFile[] {
  const { wrappers, functions, classes, constants, namespaces } = plan;
  const declared = new Set([wrappers, functions, classes, constants, namespaces].flat().map(({ name }) => name));
  const exportedAsIs = new Set(plan.exports.flatMap(({ name, local }) => (name === local ? name : [])));
  const digest = createHash('sha256');
  for (const { script } of parts) digest.update(script);
  const edition = digest.digest('hex').slice(0, 12);

  const texts = [`${BANNER}\n`];
  const index = [
    head,
    '// The wrappers are many, so each part of wrappers.js is compiled only when one of its own is first called.',
    `const $defer = $.deferredWrappers('${edition}');`,
  ];
  let [line, offset] = [1, 0];
  parts.forEach((part, i) => {
    const [name, shared] = [`$${i + 1}`, sharedWith(part, declared)];
    const [previous, text] = [texts.at(-1) as string, partText(part, `${i + 1} of ${edition}`, shared)];
    line += previous.split('\n').length;
    offset += Buffer.byteLength(previous) + 1;
    texts.push(text);
    const place = `{ part: ${i + 1}, line: ${line}, offset: ${offset}, bytes: ${Buffer.byteLength(text)} }`;
    index.push('', `const ${name} = $defer(${place}, () => (${shared}));`);
    index.push(...part.plans.map((wrapper, at) => standIn(wrapper, at, name, exportedAsIs.has(wrapper.name))));
  });
  const deferred = new Set(wrappers.map(({ name }) => name));
  const others = plan.exports.filter(({ name, local }) => name !== local || !deferred.has(name));
  return [
    { path: 'wrappers.js', content: texts.join('\n') },
    { path: 'index.js', content: [...index, '', rest, exportList(others), ''].join('\n') },
  ];
}
