/** Types, signatures and their documentation. */
import type { ApiType, Described, DType, Field, Signature, SimpleType } from '../../model/data/types.js';
import { camelCase, capitalised } from '../../model/names.js';
import { keywords, type PUBLIC_TYPES, Scope } from './identifiers.js';
import type { Script } from './script.js';
import { key, quoted } from './syntax.js';

const RUNTIME_TYPES: Partial<Record<SimpleType, (typeof PUBLIC_TYPES)[number]>> = {
  complex: 'Complex',
  pointer: 'CPointer',
  'abort-signal': 'AbortSignalLike',
  'any-intrinsic': 'Intrinsic',
  'any-object': 'FortranObject',
  'any-typed-array': 'TypedArray',
  'any-number-array': 'NumberArray',
  'any-integer-array': 'IntegerArray',
};

const STORAGES: Record<DType, string> = {
  bool: 'Uint8Array',
  complex64: 'Float32Array',
  complex128: 'Float64Array',
  int64: 'BigInt64Array',
  uint64: 'BigUint64Array',
};
const ARRAY_FORMS = { vector: 'Vector', tensor: 'Tensor', 'any-rank': 'AnyRank' };

/** It has an underscore, which no name of a class has that `--naming camel` makes. */
const bufferType = (name: string): string => `${capitalised(camelCase(name)).replaceAll('$', '_')}_Array`;

/** An optional one may be given as undefined, where it `isInput`. */
export function printFields(script: Script, fields: Field[], isInput: boolean): string {
  const members = fields.flatMap(({ name, type, optional, accepts }) => {
    const shown = printType(
      script,
      optional && isInput && script.dialect !== 'documents'
        ? { form: 'union', of: [type, { form: 'undefined' }] }
        : type,
    );
    if (accepts === undefined) return `${key(name)}${optional ? '?' : ''}: ${shown}`;
    if (script.dialect === 'instance') return `readonly ${key(name)}: Promise<${shown}>`;
    return [
      `get ${key(name)}(): ${shown}`,
      ...(accepts ? [`set ${key(name)}(value: ${printType(script, accepts)})`] : []),
    ];
  });
  const settable = fields.flatMap(({ name, accepts }) => (accepts ? { name, type: accepts } : []));
  if (script.dialect === 'instance' && settable.length > 0) members.push(printAssignable(script, settable));
  return `{ ${members.join('; ')} }`;
}

/** The member by which `assign` knows what it may set in an instance. */
export function printAssignable(script: Script, fields: Field[]): string {
  const optional = fields.map((each) => ({ ...each, optional: true }));
  const values = fields.length > 0 ? printFields(script, optional, false) : 'Record<string, never>';
  return `readonly '[assignable]'?: { values: ${values} }`;
}

/** Unicode keeps these two for a program's inner use. */
export const MARKED_TYPE = /\uFDD0([^\uFDD1]*)\uFDD1/g;
export const unmarked = (text: string): string => text.replace(MARKED_TYPE, '$1');

export function printType(script: Script, type: ApiType): string {
  const text = spellType(script, type);
  const isWhole = type.form !== 'function' && type.form !== 'record';
  return script.marksTypes && isWhole ? `\uFDD0${unmarked(text)}\uFDD1` : text;
}

function spellType(script: Script, type: ApiType): string {
  const print = (inner: ApiType): string => printType(script, inner);
  const grouped = (inner: ApiType): string => {
    const isLoose =
      inner.form === 'function' ||
      (inner.form === 'union' && inner.of.length > 1) ||
      (inner.form === 'list' && inner.isReadOnly);
    return isLoose ? `(${print(inner)})` : print(inner);
  };
  const named = (name: string, ...of: (string | undefined)[]): string =>
    script.identifiers.ofRuntime(name) +
    (of.length > 0 ? `<${of.filter((each) => each !== undefined).join(', ')}>` : '');
  switch (type.form) {
    case 'literal':
      return typeof type.value === 'string' ? quoted(type.value) : String(type.value);
    case 'typed-array':
      return STORAGES[type.dtype] ?? `${capitalised(type.dtype)}Array`;
    case 'ndarray':
      return named('NDArray', quoted(type.dtype), type.rank?.toString());
    case 'any-ndarray':
      return named('NDArray', named('DType'));
    case 'owned':
      return script.dialect === 'documents' ? print(type.of) : named('Owned', print(type.of));
    case 'list':
      return `${type.isReadOnly ? 'readonly ' : ''}${grouped(type.of)}[]`;
    case 'nested':
      return named('Nested', print(type.of));
    case 'vector':
    case 'tensor':
    case 'any-rank':
      return named(ARRAY_FORMS[type.form], print(type.values), type.data && print(type.data));
    case 'view':
      return named('StridedView', print(type.data));
    case 'object':
      return script.dialect === 'documents' ? type.of.name : script.identifiers.of(type.of);
    case 'components':
    case 'callback':
      return script.identifiers.of(type.of, 'type');
    case 'function': {
      const { returns } = type.signature;
      const mayAwait = script.dialect === 'instance' && returns.form !== 'void';
      const result = mayAwait ? `${grouped(returns)} | Promise<${print(returns)}>` : print(returns);
      return `${printParameters(script, type.signature, false)} => ${result}`;
    }
    case 'record':
      return printFields(script, type.fields, false);
    case 'buffer':
      return type.isResult ? `NoInfer<${bufferType(type.name)}>` : bufferType(type.name);
    case 'union':
      return (
        [...new Set(type.of.map((each) => (each.form === 'function' ? grouped(each) : print(each))))].join(' | ') ||
        'never'
      );
    default:
      return RUNTIME_TYPES[type.form] ? named(RUNTIME_TYPES[type.form] as string) : type.form;
  }
}

const ABORT_SIGNAL: Field = { name: 'abortSignal', type: { form: 'abort-signal' }, optional: true };

export function printParameters(
  script: Script,
  { parameters, options: own, buffers }: Signature,
  isAsync: boolean,
): string {
  const scope = new Scope(keywords);
  const options = isAsync ? [...own, ABORT_SIGNAL] : own;
  const all = parameters.map(
    ({ name, type, optional }) => `${scope.claim(name)}${optional ? '?' : ''}: ${printType(script, type)}`,
  );
  if (options.length > 0)
    all.push(`options${options.every(({ optional }) => optional) ? '?' : ''}: ${printFields(script, options, true)}`);
  const variables = buffers?.map(
    ({ name, accepts, fresh }) =>
      `${bufferType(name)} extends ${printType(script, accepts)} = ${printType(script, fresh)}`,
  );
  return `${variables ? `<${variables.join(', ')}>` : ''}(${all.join(', ')})`;
}

/** All of a signature that follows its name. */
export function printSignature(script: Script, signature: Signature, isAsync: boolean): string {
  const returns = printType(script, signature.returns);
  return `${printParameters(script, signature, isAsync)}: ${isAsync ? `Promise<${returns}>` : returns}`;
}

const line = ({ declaration, doc }: Described): string => `\`${declaration}\`${doc ? ` ${doc}` : ''}`;

export function signatureDoc({ doc, inputs, outputs }: Signature): string {
  const [only] = outputs;
  const several = outputs.length > 1 ? ['@returns', ...outputs.map((each) => `- ${each.name}: ${line(each)}`)] : [];
  const scope = new Scope(keywords);
  const parameters = inputs.map(
    (each) => `@param ${each.name.includes('.') ? each.name : scope.claim(each.name)} - ${line(each)}`,
  );
  const tags = [...parameters, ...(only && outputs.length === 1 ? [`@returns ${line(only)}`] : several)];
  return [doc, tags.join('\n')].filter(Boolean).join('\n\n');
}
