/** Modules and common blocks as objects, and the package's exports. */
import type { Member, Model, Property } from '../../model/data/package.js';
import type { NamespaceMember } from '../../model/exports/layout.js';
import { subjectOf } from '../../model/exports/layout.js';
import { indent, spaced } from '../lines.js';
import { propertyDoc } from './classes.js';
import type { Script } from './script.js';
import { comment, declaring, key, type Line, nested } from './syntax.js';
import { printType } from './types.js';

function printValue(script: Script, { getter, value, type }: Property): string {
  return getter
    ? script.cast(`${script.name(getter)}()`, printType(script, type))
    : `${value}${typeof value === 'bigint' ? 'n' : ''}`;
}

/** The names under which a member is exported, each with its identifier. */
function bindingsOf(script: Script, member: Member): { name: string; local: string }[] {
  const [{ name }, local] = [member, script.name(subjectOf(member))];
  return [
    { name, local },
    ...(member.is === 'function' && member.hasAsync ? [{ name: `${name}Async`, local: `${local}Async` }] : []),
  ];
}

function memberType(script: Script, member: Member): Line[] {
  const { name, location } = member;
  if (member.is !== 'property')
    return bindingsOf(script, member).map((each) =>
      declaring('readonly ', `${key(each.name)}: typeof ${each.local};`, location),
    );
  const { type, accepts, getter } = member.property;
  const shown = printType(script, type);
  return [
    ...comment(propertyDoc(member.property)),
    getter
      ? declaring('get ', `${key(name)}(): ${shown};`, location)
      : declaring('readonly ', `${key(name)}: ${shown};`, location),
    ...(accepts ? [declaring('set ', `${key(name)}(value: ${printType(script, accepts)});`, location)] : []),
  ];
}

function memberCode(script: Script, member: Member): string[] {
  if (member.is !== 'property')
    return bindingsOf(script, member).map(({ name, local }) =>
      name === local ? `${name},` : `${key(name)}: ${local},`,
    );
  const [name, { property }] = [key(member.name), member];
  if (!property.getter) return [`${name}: ${printValue(script, property)},`];
  const setter =
    property.setter && `set ${name}(given${script.typed(': unknown')}) { ${script.name(property.setter)}(given); },`;
  return [
    `get ${name}()${script.typed(`: ${printType(script, property.type)}`)} { return ${printValue(script, property)}; },`,
    ...(setter ? [setter] : []),
  ];
}

function printNamespace(script: Script, { namespace, doc, location }: NamespaceMember): Line[] {
  const { members } = namespace;
  const [name, type] = [script.name(namespace), script.identifiers.of(namespace, 'type')];
  const made = script.hasCode
    ? [
        `const ${name}${script.typed(`: ${type}`)} = ${script.use('namespace')}({`,
        ...indent(members.flatMap((each) => memberCode(script, each))),
        '});',
      ]
    : [];
  if (!script.hasTypes) return made;
  // So that `shapes.circle` is a type as well as a value.
  const classes = members.flatMap((each) =>
    each.is === 'class' ? `${script.identifiers.of(each.class, 'instance')} as ${each.name}` : [],
  );
  return [
    declaring('type ', `${type} = {`, location),
    ...nested(members.flatMap((each) => memberType(script, each))),
    '};',
    ...comment(doc),
    ...(script.hasCode ? made : [declaring('declare const ', `${name}: ${type};`, location)]),
    ...(classes.length > 0 ? [`declare namespace ${name} { export type { ${classes.join(', ')} }; }`] : []),
  ];
}

function printConstant(script: Script, { property, location }: Extract<Member, { is: 'property' }>): Line[] {
  const declared = script.name(property) + script.typed(`: ${printType(script, property.type)}`);
  const line = script.hasCode
    ? `const ${declared} = ${printValue(script, property)};`
    : declaring('declare const ', `${declared};`, location);
  return [...(script.hasTypes ? comment(propertyDoc(property)) : []), line];
}

/** The constants and namespaces that are exported. */
export function printValues(script: Script): Line[] {
  const { exports } = script.model;
  // One constant may be exported under several names.
  const distinct = [...new Map(exports.map((member) => [subjectOf(member), member])).values()];
  return spaced(
    distinct.map((member) =>
      member.is === 'namespace'
        ? printNamespace(script, member)
        : member.is === 'property'
          ? printConstant(script, member)
          : [],
    ),
  );
}

export function exportsOf(script: Script): { name: string; local: string }[] {
  return script.model.exports.flatMap((member) => bindingsOf(script, member));
}

export function exportList(keyword: string, exports: { name: string; local: string }[]): string[] {
  return [
    `${keyword} {`,
    ...indent(exports.map(({ name, local }) => (name === local ? `${name},` : `${local} as ${name},`))),
    '};',
  ];
}

/** The functions that callers see. */
export function publicFunctions({ exports }: Model): Set<unknown> {
  const members = exports.flatMap((member) => (member.is === 'namespace' ? member.namespace.members : member));
  return new Set(members.map(subjectOf));
}
