import { closing, NAME, split, typed, unrecognised } from './syntax.js';
import { elementsOf, fieldsOf, isStruct, type NamedTypes, spelledOut } from './types.js';

export interface Parameter {
  type: string;
  /** The type behind a pointer that stands for a value, or for the result. */
  byval?: string;
  sret?: string;
  isUnsigned?: boolean;
}

/** Has no named types. */
export interface Signature {
  result: string;
  parameters: Parameter[];
  isVariadic?: boolean;
}

/** A call, or the head of a function, cut around its callee and arguments. */
export interface Application {
  before: string;
  /** With its `@` or `%`. */
  callee: string;
  operands: string[];
  after: string;
  signature: Signature;
}

function parameterOf(operand: string, named: NamedTypes): Parameter {
  const [type, rest] = typed(operand);
  const parameter: Parameter = { type: spelledOut(type, named) };
  for (const word of split(rest, ' ')) {
    const [, attribute, pointee = ''] = /^(byval|sret)\((.+)\)$/.exec(word) ?? [];
    if (attribute) parameter[attribute as 'byval' | 'sret'] = spelledOut(pointee, named);
    if (word === 'zeroext') parameter.isUnsigned = true;
  }
  return parameter;
}

const CALLEE = new RegExp(` ([@%]${NAME}|null|undef|poison)\\(`);

export function parseApplication(line: string, named: NamedTypes): Application {
  const { 1: callee = '', index } = CALLEE.exec(line) ?? unrecognised(line);
  const open = index + 1 + callee.length;
  const end = closing(line, open);
  const before = line.slice(0, index);
  const operands = split(line.slice(open + 1, end), ',');
  const words = split(before, ' ');
  // Only the call of a variadic function spells out that function's type.
  const spelledType = words.at(-1)?.startsWith('(') ? words.pop() : undefined;
  const result = spelledOut(words.at(-1) ?? '', named);
  const signature: Signature = {
    result: result === '{}' ? 'void' : result,
    parameters: operands.filter((operand) => operand !== '...').map((operand) => parameterOf(operand, named)),
    ...((spelledType || operands.includes('...')) && { isVariadic: true }),
  };
  return { before, callee, operands, after: line.slice(end + 1), signature };
}

export function printApplication({ before, callee, operands, after }: Application): string {
  return `${before} ${callee}(${operands.join(', ')})${after}`;
}

export function printParameter({ type, byval, sret }: Parameter): string {
  return [type, byval && `byval(${byval})`, sret && `sret(${sret})`].filter(Boolean).join(' ');
}

/** Equal for signatures that LLVM takes for the same. */
export function signatureKey({ result, parameters, isVariadic }: Signature): string {
  return `${result} (${[...parameters.map(printParameter), ...(isVariadic ? ['...'] : [])].join(', ')})`;
}

const VALUES: Record<string, string[]> = {
  void: [],
  i64: ['i64'],
  i128: ['i64', 'i64'],
  fp128: ['i64', 'i64'],
  float: ['f32'],
  half: ['f32'],
  double: ['f64'],
};

function wasmValues(type: string): string[] {
  if (isStruct(type)) return fieldsOf(type, new Map()).flatMap(wasmValues);
  const [count = 0, element] = elementsOf(type) ?? [];
  if (!element) return VALUES[type] ?? ['i32'];
  return type.startsWith('<') ? ['v128'] : Array.from({ length: count }, () => wasmValues(element)).flat();
}

/** The function type that WebAssembly checks. Several results come through a first pointer. */
export function wasmType({ result, parameters, isVariadic }: Signature): string {
  const results = wasmValues(result);
  const values = [...parameters.flatMap(({ type }) => wasmValues(type)), ...(isVariadic ? ['i32'] : [])];
  return results.length > 1 ? `(${['i32', ...values]})` : `(${values})${results}`;
}
