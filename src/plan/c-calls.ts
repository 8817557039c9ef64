/** Calls that C makes with no Fortran shim: those that a signature spells out, and its expressions that need a compiler. */
import type { SignatureExpression } from '../tree/expression.js';
import type { Procedure } from '../tree/nodes.js';
import { isCCharacter } from '../tree/parts.js';
import { type Actual, Call } from './call.js';
import type { Context } from './context.js';
import { intrinsicOf, isIntrinsic } from './intrinsics.js';
import type { Turn } from './model.js';
import { cString, indent } from './names.js';
import type { Parameter } from './parameters.js';
import { refuse } from './refusal.js';
import { declareInC, putArray } from './values/array.js';
import { isScalar, putScalar } from './values/scalar.js';

/** Whether a procedure's signature, or the way its symbol is spelt, rules out a call from Fortran. */
export function isCalledFromC(context: Context, procedure: Procedure): boolean {
  const { callStatement, fortranName, userCode, c } = procedure.rules;
  const spelt = fortranName !== undefined && !/^[a-z]\w*$/i.test(fortranName);
  const byValue = procedure.arguments.some(
    ({ rules, dimensions, type }) => rules.c && dimensions.length === 0 && type.base !== 'procedure',
  );
  const renamed =
    context.options.symbolMacros.length > 0 && procedure.bindName === undefined && !context.paths.has(procedure);
  return (
    callStatement !== undefined ||
    userCode !== undefined ||
    c === true ||
    spelt ||
    renamed ||
    (byValue && !context.paths.has(procedure))
  );
}

function mangled({ options: { symbolMacros } }: Context, name: string, underscored: boolean): string {
  const has = (macro: string): boolean => symbolMacros.includes(macro);
  const stem = has('UPPERCASE_FORTRAN') ? name.toUpperCase() : name.toLowerCase();
  return `${has('PREPEND_FORTRAN') ? '_' : ''}${stem}${has('NO_APPEND_FORTRAN') ? '' : '_'}${underscored && has('UNDERSCORE_G77') ? '_' : ''}`;
}

/** The C expression that names the routine's symbol, as a string. */
function symbolOf(context: Context, procedure: Procedure): string {
  const name = procedure.rules.fortranName ?? procedure.declaredName;
  const [, macro, lower = name] = /^(F_FUNC(?:_US)?)\s*\(\s*(\w+)\s*,/.exec(name) ?? [];
  const path = context.paths.get(procedure);
  if (!macro && !/^[\w$]+$/.test(name)) refuse(`its fortranname, ${name}, is not a name`);
  if (!macro && procedure.rules.c) return name;
  if (procedure.bindName) return procedure.bindName;
  return path
    ? `__${path.module.toLowerCase()}_MOD_${lower.toLowerCase()}`
    : mangled(context, lower, macro ? macro === 'F_FUNC_US' : lower.includes('_'));
}

const isLetter = ({ variable: { type }, rank }: Parameter): boolean =>
  type.base === 'character' &&
  rank === 0 &&
  typeof type.length === 'object' &&
  type.length.kind === 'integer' &&
  type.length.value === 1n;

const mentions = (text: string, name: string): boolean => text.split(/[^\w$]+/).includes(name);

/** Changes C text outside its literals. */
function outsideLiterals(text: string, change: (code: string) => string): string {
  return text
    .split(/("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')/)
    .map((part, index) => (index % 2 === 0 ? change(part) : part))
    .join('');
}

/** Old files treat a `character` as a pointer, as fbind does. New ones take its address, and compare it as it is. */
function withLetterPointers(statement: string, parameters: Parameter[]): string {
  const letters = parameters.filter(isLetter).map(({ variable }) => variable.name);
  if (letters.length === 0) return statement;
  const letter = `(${letters.join('|')})\\b(?!\\s*\\[)`;
  return outsideLiterals(statement, (code) =>
    code
      .replace(new RegExp(`(?<!&)&\\s*(?=${letter})`, 'g'), '')
      .replace(new RegExp(`(?<![*\\w]\\s*)${letter}(?=\\s*[=!]=\\s*$)`, 'g'), '*$1'),
  );
}

const TAKEN_IN_C = new Set(
  `auto bool break case char const continue default do double else enum extern false float for frame goto if inline int
  long register restrict return short signed sizeof static struct switch true typedef union unsigned void volatile
  while`.split(/\s+/),
);

function checkNames(parameters: Parameter[]): void {
  const taken = parameters.find(({ variable }) => TAKEN_IN_C.has(variable.name))?.variable;
  if (taken) refuse(`C cannot have a variable named ${taken.name}; rename it in a signature file`, taken.location);
}

/** Declares `NAME_capi` for each argument of which the text asks whether it was given. */
function declareGiven(call: Call, parameters: Parameter[], text: string, test: (parameter: Parameter) => string): void {
  for (const parameter of parameters) {
    const { name } = parameter.variable;
    if (!mentions(text, `${name}_capi`)) continue;
    const slot = call.take(1);
    call.put.push(`$frame[${slot}] = ${test(parameter)} ? 1 : 0;`);
    call.c.before.push(`void *${name}_capi = frame[${slot}].number ? frame : NULL;`);
  }
}

const wasGiven = ({ input, given }: Parameter): string => (input === 'none' ? 'false' : `${given} !== undefined`);

/** The entries of a parameter list, whose function pointers have lists of their own. */
function countParameters(prototype: string): number {
  let flat = prototype;
  while (/\([^()]*\)/.test(flat)) flat = flat.replace(/\([^()]*\)/g, '');
  return flat.trim() === '' || flat.trim() === 'void' ? 0 : flat.split(',').length;
}

/** The names by which a callstatement may mention a callback. */
function aliases(parameters: Parameter[], text: string): string[] {
  return parameters.flatMap(({ variable: { name, type } }) => {
    const found = type.base === 'procedure' ? text.match(new RegExp(`\\b(cb_${name}_in_\\w+|${name})\\b`, 'gi')) : [];
    return [...new Set(found)].map((mention) => `#define ${mention} ${name}_cptr`);
  });
}

/** Declares f2py's `NAME_Dims` and `NAME_Rank`, for each array of which the text uses them. */
function declareShapes(call: Call, parameters: Parameter[], text: string): void {
  for (const { variable, rank } of parameters.filter((each) => each.rank > 0)) {
    const { name } = variable;
    const extents = Array.from({ length: rank }, (_, axis) => `f2py_shape(${name}, ${axis})`);
    if (mentions(text, `${name}_Dims`)) call.c.before.push(`npy_intp ${name}_Dims[] = {${extents.join(', ')}};`);
    if (mentions(text, `${name}_Rank`)) call.c.before.push(`const int ${name}_Rank = ${rank};`);
  }
}

/** Whether the signature's own C defines the function, which may then be static, or a macro. */
function isDefinedInC({ native }: Context, name: string): boolean {
  const definition = new RegExp(`\\b${name}\\s*\\([^;{}]*\\)\\s*\\{|#\\s*define\\s+${name}\\s`);
  return /^\w+$/.test(name) && native.userCode.some((code) => definition.test(code));
}

export function registerInC(
  call: Call,
  procedure: Procedure,
  label: string,
  turn: Turn,
  parameters: Parameter[],
  actuals: Actual[],
  receive?: (expression: string) => string[],
): number {
  const { context } = call;
  const { callStatement, callPrototype, fortranName, userCode = '', c } = procedure.rules;
  const { result } = procedure;
  context.native.hasSignatureCode = true;
  checkNames(parameters);
  const resultParameter = parameters.find(({ isResult }) => isResult);
  if (resultParameter && !isScalar(resultParameter)) refuse('C cannot take its result, which is not a plain scalar');
  const returns = result && isIntrinsic(result.type) ? intrinsicOf(result.type).c : 'void';
  const symbol = context.symbol(label);
  const linked = fortranName === '' ? '' : symbolOf(context, procedure);
  const isOwn = isDefinedInC(context, linked);
  const target = `${symbol}_target`;
  const characters = new Set(
    procedure.arguments.filter((each) => isCCharacter(each) && each.intent !== 'out').map(({ name }) => name),
  );
  const own = actuals.map((each) => (characters.has(each.value) ? { keyword: 'char', value: `*${each.value}` } : each));
  const passed = [...own, ...(c ? [] : call.c.hidden.map((value) => ({ keyword: 'size_t', value })))];
  const prototype = callPrototype ?? (passed.map(({ keyword }) => keyword).join(', ') || 'void');
  // A label, and not the name itself, since a header may have declared that name with other types.
  const declared = isOwn
    ? `static void *const ${target} = (void *)${linked};`
    : `extern void ${target}(void) FBIND_SYMBOL(${cString(linked)});`;
  const declarations = linked ? [declared] : [];
  const pointer = (type: string, to: string): string => `${type} (*f2py_func)(${prototype}) = (void *)${to};`;
  let statements: string[];
  if (callStatement === undefined) {
    const invocation = `(*f2py_func)(${passed.map(({ value }) => value).join(', ')})`;
    statements =
      fortranName === ''
        ? []
        : [
            `${returns} (*f2py_func)(${passed.map(({ keyword }) => keyword).join(', ') || 'void'}) = (void *)${target};`,
            `${receive?.(invocation)[0] ?? invocation};`,
          ];
  } else {
    let called = pointer(returns, target);
    if (result && !c && fortranName !== '') {
      // f2py calls a Fortran function through a subroutine whose first argument is the result.
      const count = callPrototype === undefined ? passed.length : countParameters(callPrototype) - 1;
      const names = Array.from({ length: count }, (_, i) => `a${i}`);
      const types = names.map(() => 'void *').join(', ') || 'void';
      declarations.push(
        `static void ${target}_call(${[`${returns} *result`, ...names.map((name) => `void *${name}`)].join(', ')}) {`,
        `  *result = ((${returns} (*)(${types}))(void *)${target})(${names.join(', ')});`,
        '}',
      );
      called = `void (*f2py_func)(${callPrototype ?? `${returns} *, ${prototype}`}) = (void *)${target}_call;`;
    }
    const text = withLetterPointers(callStatement, parameters);
    const resultNames = result
      ? [`${procedure.name}_return_value`, procedure.name]
          .filter((name) => name !== result.name)
          .map((name) => `#define ${name} ${result.name}`)
      : [];
    const macros = [...aliases(parameters, text + userCode), ...resultNames];
    statements = [
      ...(fortranName === '' ? [] : [called]),
      ...macros,
      '{',
      ...indent(`${text};`.split('\n')),
      '}',
      ...macros.map((macro) => `#undef ${macro.split(' ')[1]}`),
    ];
  }
  declareGiven(call, parameters, `${callStatement} ${userCode}`, wasGiven);
  declareShapes(call, parameters, `${callStatement} ${userCode}`);
  const guard = callStatement?.includes('f2py_success') || userCode.includes('f2py_success');
  const checked = guard
    ? [
        'int f2py_success = 1;',
        ...statements,
        'if (!f2py_success) fbind_refuse("its callstatement reported a failure");',
      ]
    : statements;
  if (userCode) checked.splice(guard ? 1 : 0, 0, ...userCode.split('\n'));
  return call.register(label, symbol, turn, declarations, checked);
}

/** Adds a function that has C work out an expression, and gives the call of it. */
export function evaluateInC(
  context: Context,
  procedure: Procedure,
  expression: SignatureExpression,
  parameters: Parameter[],
  rank: number,
): string {
  if (/\bPy(?!_None|_ssize_t)|\bNPY_(?!M(?:AX|IN)_INT|PI\b|NAN|INFINITY)|\bnpy_[a-z]+\(/.test(expression.text))
    refuse(`${expression.text} needs Python`);
  context.native.hasSignatureCode = true;
  const call = new Call(context, true);
  const answer = call.take(1);
  const used = parameters.filter(({ variable, isResult }) => !isResult && expression.names.includes(variable.name));
  checkNames(used);
  const list: { name: string; type: string; value: string }[] = used.map((parameter) => {
    const { local, variable, optional } = parameter;
    if (!isIntrinsic(variable.type) || optional)
      refuse(`${expression.text} uses ${variable.name}, which C cannot be given`);
    if (isScalar(parameter)) putScalar(call, parameter, true);
    else declareInC(call, parameter, putArray(call, parameter, 'packed', true));
    return { name: local, type: isScalar(parameter) ? intrinsicOf(variable.type).returns : '$.Operand', value: local };
  });
  declareGiven(call, parameters, expression.text, (parameter) => {
    list.push({ name: `${parameter.local}given`, type: 'boolean', value: wasGiven(parameter) });
    return `${parameter.local}given`;
  });
  declareShapes(call, used, expression.text);
  if (/\b_i\b/.test(expression.text)) {
    const slot = call.take(rank);
    list.push({ name: 'indices$', type: 'number[]', value: 'indices$' });
    call.put.push(`$.frame.set(indices$, ${slot});`);
    call.c.before.push(
      `npy_intp _i[] = {${Array.from({ length: rank }, (_, axis) => `frame[${slot + axis}].number`).join(', ')}};`,
    );
  }
  const letters = used.filter(isLetter).map(({ variable }) => variable.name);
  const text =
    letters.length === 0
      ? expression.text
      : outsideLiterals(expression.text, (code) =>
          code.replace(new RegExp(`(?<![*(\\w])\\b(${letters.join('|')})\\b(?!\\s*\\[)`, 'g'), '(*$1)'),
        );
  const symbol = context.symbol(`${procedure.name}_expression`);
  const routine = call.register(procedure.name, symbol, 'FBIND_ANY_TIME', [], [`frame[${answer}].number = (${text});`]);
  const name = context.scriptNames.claim(`${procedure.name}$expression`);
  const body = [
    `$frame[0] = ${routine};`,
    ...call.put,
    `$call(${call.arrays.map(({ data }) => data).join(', ')});`,
    `return $frame[${answer}];`,
  ];
  context.script.functions.push({
    name,
    doc: `C's value of ${expression.text}`,
    parameters: list.map(({ name, type }) => ({ name, type })),
    returns: 'number',
    body,
  });
  return `${name}(${list.map(({ value }) => value).join(', ')})`;
}
