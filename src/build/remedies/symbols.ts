// What the objects define and refer to, as objdump lists it. Each procedure is a section, so this is a call graph.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { responseFile } from '../../../templates/install/toolchain.mjs';
import { objectName } from '../compile/objects.js';
import type { Workspace } from '../compile/workspace.js';
import type { Step } from '../recipe.js';
import { execute } from '../tools/process.js';
import { commandOf } from '../tools/toolchain.js';

export interface ObjectFile {
  step: Step;
  /** The user's file, unless it is generated. */
  file?: string;
  /** The section of each symbol that other objects can see. */
  exports: Map<string, string>;
  locals: Map<string, string>;
  /** The symbols and sections that each section refers to. */
  references: Map<string, Set<string>>;
  imports: Set<string>;
}

const OBJECT = /^(.+): +file format /;
const SECTION_HEADER = /^ *\d+ (\S+) +[0-9a-f]{8} /;
const ELF_SYMBOL = /^[0-9a-f]+ (.)(.).{5} (\S+)\t[0-9a-f]+ +(?:\.\w+ )?(\S+)$/;
const PE_SYMBOL = /^\[ *\d+\]\(sec +(\d+)\).*\(scl +(\d+)\) \(nx \d+\) 0x([0-9a-f]+) (\S+)$/;
const SECTION = /^RELOCATION RECORDS FOR \[(.+)\]:/;
/** On Windows, code takes the address of another object's symbol from a `.refptr`. */
const RELOCATION = /^[0-9a-f]+ (?:R|IMAGE_REL)_\S+ +(?:\.refptr\.)?(\S+?)(?:[-+]0x[0-9a-f]+)?$/;
const UNDEFINED = '*UND*';

function symbolIn(line: string, sections: string[]): { symbol?: string; home?: string; isLocal: boolean } {
  const [, scope, weak, home, symbol] = ELF_SYMBOL.exec(line) ?? [];
  if (symbol) return { symbol, home, isLocal: scope === 'l' && weak !== 'w' };
  const [, number, storage, value = '', name] = PE_SYMBOL.exec(line) ?? [];
  // A common block has no section either, but has a size.
  const homeless = /^0+$/.test(value) ? UNDEFINED : '*COM*';
  return { symbol: name, home: sections[Number(number) - 1] ?? homeless, isLocal: storage !== '2' };
}

/** Nothing where there is no objdump, or the objects are neither ELF nor PE. */
export async function readObjects({
  recipe,
  origins,
  settings,
  toolchain,
  objectDir,
}: Workspace): Promise<ObjectFile[] | undefined> {
  const steps = new Map(
    recipe.steps.filter((step) => !step.modulesOnly).map((step) => [`./${objectName(step)}`, step]),
  );
  writeFileSync(join(objectDir, 'listed.rsp'), responseFile([...steps.keys()]));
  const program = (await execute([...commandOf(toolchain, 'c'), '-print-prog-name=objdump'], settings)).stdout.trim();
  const { ok, stdout } = await execute([program || 'objdump', '-h', '-t', '-r', '@listed.rsp'], settings, {
    cwd: objectDir,
  });
  if (!ok || !/file format (elf|pe)/.test(stdout)) return undefined;

  const objects: ObjectFile[] = [];
  let targets = new Set<string>();
  let sections: string[] = [];
  for (const line of stdout.split('\n')) {
    const object = objects.at(-1);
    const target = RELOCATION.exec(line)?.[1];
    if (target) {
      targets.add(target);
      continue;
    }
    sections.push(...(SECTION_HEADER.exec(line)?.slice(1) ?? []));
    const { symbol, home, isLocal } = symbolIn(line, sections);
    const section = SECTION.exec(line)?.[1];
    const step = steps.get(OBJECT.exec(line)?.[1] ?? '');
    if (symbol && home === UNDEFINED) object?.imports.add(symbol);
    else if (symbol && home) (isLocal ? object?.locals : object?.exports)?.set(symbol, home);
    else if (section) {
      targets = new Set();
      object?.references.set(section, targets);
    } else if (step) {
      const file = origins.get(step)?.file;
      sections = [];
      objects.push({ step, file, exports: new Map(), locals: new Map(), references: new Map(), imports: new Set() });
    }
  }
  return objects;
}

/** Stands for the code that runs when the addon is loaded. */
export const AT_LOAD = '(load)';

/**
 * For each symbol of the user's code that calls one of `missing`, however indirectly, which those are. Data is not
 * followed, or one method would stand for all that makes an object of its type.
 */
export function callersOf(missing: string[], objects: ObjectFile[]): Map<string, Set<string>> {
  // A node is a symbol that all objects see, or a section with its object.
  const callers = new Map<string, string[]>();
  const link = (callee: string, caller: string): void =>
    void (callers.get(callee)?.push(caller) ?? callers.set(callee, [caller]));
  for (const { file, step, exports, locals, references } of objects) {
    if (file === undefined) continue;
    const node = (section: string): string => `${step.source} ${section}`;
    for (const [symbol, section] of exports) link(node(section), symbol);
    for (const [section, targets] of references) {
      const caller = /^\.(init_array|ctors)/.test(section) ? AT_LOAD : section.startsWith('.text') && node(section);
      if (!caller) continue;
      for (const target of targets)
        link(locals.has(target) || target.startsWith('.') ? node(locals.get(target) ?? target) : target, caller);
    }
  }
  const needs = new Map<string, Set<string>>();
  for (const symbol of missing) {
    const reached = new Set([symbol]);
    for (const node of reached) {
      needs.set(node, (needs.get(node) ?? new Set<string>()).add(symbol));
      for (const caller of callers.get(node) ?? []) reached.add(caller);
    }
  }
  return needs;
}
