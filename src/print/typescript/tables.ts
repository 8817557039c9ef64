/** The constants that tell the runtime of a generic's forms, and of how to map an elemental procedure. */
import type { Body, Callable, Generic, Mapped, Specific } from '../../model/data/package.js';
import type { Pattern } from '../../model/data/types.js';
import { dtypeOf } from '../../model/values/api-types.js';
import { indent } from '../lines.js';
import type { Script } from './script.js';
import { block, key, list, quoted, record } from './syntax.js';

export function printPattern(script: Script, pattern: Pattern, name?: string): string {
  const { element, class: of, is, rank } = pattern;
  return record([
    ...(name === undefined ? [] : [`name: ${quoted(name)}`]),
    ...(element ? [`element: ${script.element(element)}`] : []),
    ...(of ? [`type: ${script.name(of, 'table')}`] : []),
    ...(is ? [`is: ${quoted(is)}`] : []),
    ...(rank === 0 ? [] : [`rank: ${rank}`]),
    ...(['flat', 'writable', 'nullable'] as const).flatMap((flag) => (pattern[flag] ? `${flag}: true` : [])),
  ]);
}

function printSpecific(
  script: Script,
  { label, hidden }: Generic,
  { callable, name, takes, options }: Specific,
  needsName: boolean,
): string[] {
  const named = options.length > 0 ? [record(options.map((option) => option.name))] : [];
  const signature = `${label}(${[...takes.slice(hidden).map(({ declaration }) => declaration), ...named].join('; ')})`;
  const fields = [
    `call: ${script.name(callable)},`,
    `callAsync: ${script.name(callable)}Async,`,
    `signature: ${quoted(signature)},`,
    `takes: ${list(takes.map((pattern) => printPattern(script, pattern, pattern.name)))},`,
    ...(needsName ? [`name: ${quoted(name)},`] : []),
    ...(options.length > 0
      ? [`options: ${record(options.map((option) => `${key(option.name)}: ${printPattern(script, option)}`))},`]
      : []),
  ];
  return block('', fields, '},');
}

export function printGeneric(script: Script, generic: Generic): string[] {
  const specifics = generic.specifics.flatMap((each) => printSpecific(script, generic, each, each.needsName));
  const made = `new ${script.use('Generic')}(${quoted(generic.label)}, ${generic.hidden}, ()${script.internalType('Specific')}${script.typed('[]')} => [`;
  return [
    `const ${script.name(generic, 'table')}${script.internalType('Generic')} = ${made}`,
    ...indent(specifics),
    ']);',
  ];
}

function printMapped(script: Script, { name, type, isArray, changes }: Mapped): string {
  const fields = [`name: ${quoted(name)}`, ...(isArray ? ['isArray: true'] : [])];
  const isObject = type !== undefined && 'definition' in type;
  if (isObject && isArray) {
    const checker = changes ? 'changedObjectCheck' : 'inputObjectCheck';
    fields.push(`check: ${script.run(checker, script.name(type, 'table'))}`);
  } else if (type && !isObject && type.base === 'character')
    fields.push(...(isArray ? [`check: ${script.use('checkText')}`] : []));
  else if (type && !isObject && dtypeOf(type)) fields.push(`element: ${script.element(type)}`);
  return record([...fields, ...(changes ? [`changes: ${quoted(isObject ? 'in place' : 'returns')}`] : [])]);
}

export function printMapping(script: Script, callable: Callable, body: Extract<Body, { does: 'map' }>): string[] {
  const lists = (['takes', 'options', 'outputs'] as const).map(
    (part) => `${part}: ${list(body[part].map((each) => printMapped(script, each)))},`,
  );
  const fields = [
    `procedure: ${quoted(body.label)},`,
    ...lists,
    `namesOutputs: ${list(body.namesOutputs.map(String))},`,
  ];
  return block(`const ${script.name(callable, 'table')}${script.internalType('Mapping')} =`, fields, '};');
}
