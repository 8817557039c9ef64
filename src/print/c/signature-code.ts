/** Calls and expressions in a signature's own C, with the variables that f2py would give that C. */

import { mentions } from '../../model/calls/signature-code.js';
import type { Call, Callee, Parameter, Slot } from '../../model/data/call.js';
import type { IntrinsicType } from '../../model/data/types.js';
import { hasOneCharacter } from '../../model/values/text.js';
import { isCCharacter } from '../../tree/parts.js';
import { indent } from '../lines.js';
import { declareVariable, type Runner } from './runner.js';
import { cString, cType } from './types.js';

interface Passed {
  type: string;
  value: string;
}

function declare(runner: Runner, slot: Slot, { variable, rank }: Parameter): Passed {
  const { name, rules, attributes, intent } = variable;
  const record = `frame + ${slot.at}`;
  if (slot.port?.as === 'procedure') {
    runner.before.push(`void *${name}_cptr = (void *)fbind_procedure_at(${record});`);
    return { type: 'void *', value: `${name}_cptr` };
  }
  const type = cType(variable.type as IntrinsicType);
  if (slot.port?.as === 'variable') {
    const byValue = (rules.c === true || attributes.has('value')) && !slot.port.flag;
    return { type: byValue ? type : `${type} *`, value: declareVariable(runner, name, slot, slot.port, byValue) };
  }
  const data =
    variable.type.base === 'character' && rank === 0
      ? `fbind_string(${name}_array, ${rules.c === true})`
      : `${name}_array->address.pointer`;
  runner.before.push(
    `fbind_array *${name}_array = FBIND_ARRAY(${record});`,
    `(void)${name}_array;`,
    `${type} *${name} = ${data};`,
  );
  return isCCharacter(variable) && intent !== 'out'
    ? { type: 'char', value: `*${name}` }
    : { type: `${type} *`, value: name };
}

/** Declares every parameter under its own name, and `NAME_Dims` and `NAME_Rank` where `text` uses them. */
function declareAll(runner: Runner, { frame }: Call, text: string): Map<Parameter, Passed> {
  const passed = new Map<Parameter, Passed>();
  for (const slot of frame.slots) {
    const { parameter, port } = slot;
    if (!parameter || !port) continue;
    passed.set(parameter, declare(runner, slot, parameter));
    const { name } = parameter.variable;
    const extents = Array.from(
      { length: parameter.rank < 0 ? 15 : parameter.rank },
      (_, axis) => `f2py_shape(${name}, ${axis})`,
    );
    if (parameter.rank === 0) continue;
    if (mentions(text, `${name}_Dims`)) runner.before.push(`npy_intp ${name}_Dims[] = {${extents.join(', ')}};`);
    if (mentions(text, `${name}_Rank`)) runner.before.push(`const int ${name}_Rank = f2py_rank(${name});`);
  }
  return passed;
}

/** Changes the user's C outside its literals, where it names an argument that is one character. */
function withLetters(text: string, { parameters }: Call, change: (code: string, letter: string) => string): string {
  const letters = parameters
    .filter(({ variable, rank }) => rank === 0 && hasOneCharacter(variable))
    .map(({ variable }) => variable.name);
  if (letters.length === 0) return text;
  const parts = text.split(/("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')/);
  return parts
    .map((part, index) => (index % 2 === 0 ? change(part, `(${letters.join('|')})\\b(?!\\s*\\[)`) : part))
    .join('');
}

/** The entries of a parameter list, whose function pointers have lists of their own. */
function countParameters(prototype: string): number {
  let flat = prototype;
  while (/\([^()]*\)/.test(flat)) flat = flat.replace(/\([^()]*\)/g, '');
  return flat.trim() === '' || flat.trim() === 'void' ? 0 : flat.split(',').length;
}

/** The other names by which a callstatement may mention a callback or the result, each with the name that it has here. */
function aliasesIn(text: string, { parameters }: Call, procedure: string): [string, string][] {
  return parameters.flatMap(({ variable: { name, type }, isResult }): [string, string][] => {
    if (isResult)
      return [`${procedure}_return_value`, procedure].filter((each) => each !== name).map((each) => [each, name]);
    const found = type.base === 'procedure' ? text.match(new RegExp(`\\b(cb_${name}_in_\\w+|${name})\\b`, 'gi')) : [];
    return [...new Set(found)].map((mention) => [mention, `${name}_cptr`]);
  });
}

type InC = Extract<Callee, { kind: 'c' }>;

function callStatementOf(
  runner: Runner,
  call: Call,
  { procedure, symbol }: InC,
  passed: Passed[],
  returns: string,
): string[] {
  const { callStatement = '', callPrototype, userCode = '', c } = procedure.rules;
  const target = `${call.symbol}_target`;
  const prototype = callPrototype ?? (passed.map(({ type }) => type).join(', ') || 'void');
  let pointer = `${returns} (*f2py_func)(${prototype}) = (void *)${target};`;
  if (procedure.result && !c && symbol) {
    // f2py calls a Fortran function through a subroutine whose first argument is the result.
    const count = callPrototype === undefined ? passed.length : countParameters(callPrototype) - 1;
    const names = Array.from({ length: count }, (_, i) => `a${i}`);
    runner.declarations.push(
      `static void ${target}_call(${[`${returns} *result`, ...names.map((name) => `void *${name}`)].join(', ')}) {`,
      `  *result = ((${returns} (*)(${names.map(() => 'void *').join(', ') || 'void'}))(void *)${target})(${names.join(', ')});`,
      '}',
    );
    pointer = `void (*f2py_func)(${callPrototype ?? `${returns} *, ${prototype}`}) = (void *)${target}_call;`;
  }
  // Old files treat a `character` as a pointer, as fbind does. New ones take its address, and compare it as it is.
  const text = withLetters(callStatement, call, (code, letter) =>
    code
      .replace(new RegExp(`(?<!&)&\\s*(?=${letter})`, 'g'), '')
      .replace(new RegExp(`(?<![*\\w]\\s*)${letter}(?=\\s*[=!]=\\s*$)`, 'g'), '*$1'),
  );
  const aliases = aliasesIn(text + userCode, call, procedure.name);
  return [
    ...(symbol ? [pointer] : []),
    ...aliases.map(([alias, name]) => `#define ${alias} ${name}`),
    '{',
    ...indent(`${text};`.split('\n')),
    '}',
    ...aliases.map(([alias]) => `#undef ${alias}`),
  ];
}

export function directCall(runner: Runner, call: Call, callee: InC): string[] {
  const { procedure, symbol, isOwn, given } = callee;
  const { callStatement, userCode = '', c } = procedure.rules;
  const code = `${callStatement} ${userCode}`;
  const declared = declareAll(runner, call, code);
  for (const { parameter, at } of given)
    runner.before.push(`void *${parameter?.variable.name}_capi = frame[${at}].number ? frame : NULL;`);
  const all = call.invoke.arguments.flatMap(({ parameter }) => parameter ?? []);
  const strings = c ? [] : all.filter(({ variable: { type, rules } }) => type.base === 'character' && !rules.c);
  const lengths = strings.map(({ variable }) => ({ type: 'size_t', value: `(size_t)${variable.name}_array->item` }));
  const passed = [...all.map((parameter) => declared.get(parameter) as Passed), ...lengths];
  const { result } = procedure;
  const returns = result ? cType(result.type as IntrinsicType) : 'void';
  const target = `${call.symbol}_target`;
  // A label, and not the name itself, since a header may have declared that name with other types.
  if (symbol)
    runner.declarations.push(
      isOwn
        ? `static void *const ${target} = (void *)${symbol};`
        : `extern void ${target}(void) FBIND_SYMBOL(${cString(symbol)});`,
    );
  const plain = [
    `${returns} (*f2py_func)(${passed.map(({ type }) => type).join(', ') || 'void'}) = (void *)${target};`,
    `${result ? `${result.name} = ` : ''}(*f2py_func)(${passed.map(({ value }) => value).join(', ')});`,
  ];
  const calling =
    callStatement !== undefined ? callStatementOf(runner, call, callee, passed, returns) : symbol ? plain : [];
  const statements = [
    ...(declared.size === 0 ? ['(void)frame;'] : []),
    ...(userCode ? userCode.split('\n') : []),
    ...calling,
  ];
  if (!code.includes('f2py_success')) return statements;
  return [
    'int f2py_success = 1;',
    ...statements,
    'if (!f2py_success) fbind_refuse("its callstatement reported a failure");',
  ];
}

export function evaluation(
  runner: Runner,
  call: Call,
  { text, asked, rank }: Extract<Callee, { kind: 'c-expression' }>,
): string[] {
  declareAll(runner, call, text);
  const indices = Array.from({ length: rank }, (_, axis) => `fbind_index_${axis}`);
  return [
    ...asked.map((name) => `void *${name}_capi = fbind_given_${name} ? frame : NULL;`),
    ...(rank > 0 ? [`npy_intp _i[] = {${indices.join(', ')}};`] : []),
    `fbind_value = (${withLetters(text, call, (code, letter) => code.replace(new RegExp(`(?<![*(\\w])\\b${letter}`, 'g'), '(*$1)'))});`,
  ];
}
