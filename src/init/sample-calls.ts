// Calls that a first test could make: a procedure, with small made-up arguments of the right types.
import type { Member, Model } from '../model/data/package.js';
import type { ApiType, Signature } from '../model/data/types.js';

export interface SampleCall {
  /** The export, after its module where it needs one. */
  label: string;
  /** Statements that end by declaring `result`. The package is `lib`. */
  statements: string[];
  /** `result`, and the arguments that Fortran may have written to. */
  outputs: string[];
  isPure: boolean;
}

const MATRIX = '[[4, 1, 0], [1, 3, 1], [0, 1, 2]]';
const SCALARS: Partial<Record<ApiType['form'], string>> = {
  bigint: '2n',
  boolean: 'true',
  string: "'N'",
  complex: '{ re: 1, im: 2 }',
};

const first = <T>(values: (T | undefined)[]): T | undefined => values.find((value) => value !== undefined);

function typedArray(dtype: string): string | undefined {
  if (dtype === 'int64') return 'BigInt64Array.of(1n, 2n, 3n)';
  return /^(int|float)\d+$/.test(dtype) ? `${dtype[0]?.toUpperCase()}${dtype.slice(1)}Array.of(1, 2, 3)` : undefined;
}

function sampleOf(type: ApiType, number: string): string | undefined {
  const inner = (of: ApiType | undefined): string | undefined => of && sampleOf(of, number);
  const three = (value: string | undefined): string | undefined =>
    value === number ? '[1, 2, 3]' : value && `[${value}, ${value}, ${value}]`;
  switch (type.form) {
    case 'number':
      return number;
    case 'union':
      return first(type.of.map(inner));
    case 'typed-array':
      return typedArray(type.dtype);
    case 'ndarray':
      return (type.rank ?? 2) === 2 ? `lib.NDArray.from(${MATRIX}, '${type.dtype}')` : undefined;
    case 'list':
      return three(inner(type.of));
    case 'vector':
    case 'any-rank':
      return inner(type.data) ?? three(inner(type.values));
    case 'tensor':
      return inner(type.values) === number ? MATRIX : undefined;
    case 'object':
      return `new lib.${type.of.name}()`;
    case 'callback':
    case 'function':
      return '() => 1';
    default:
      return SCALARS[type.form];
  }
}

function callOf(label: string, { parameters, returns }: Signature, isPure: boolean, number: string): SampleCall[] {
  const required = parameters.filter(({ optional }) => !optional);
  const values = required.map(({ type }) => sampleOf(type, number));
  if (values.includes(undefined)) return [];
  const isArray = (value = ''): boolean => /^(\w+Array\.of|lib\.NDArray|\[)/.test(value);
  const names = required.map(({ name }, i) => (isArray(values[i]) ? `${name.replace(/\W/g, '_')}Values` : undefined));
  const statements = [
    ...names.flatMap((name, i) => (name ? `const ${name} = ${values[i]};` : [])),
    `const result = lib.${label}(${values.map((value, i) => names[i] ?? value).join(', ')});`,
  ];
  const outputs = ['result', ...(returns.form === 'void' ? names.flatMap((name) => name ?? []) : [])];
  return [{ label, statements, outputs, isPure }];
}

function callsOf(member: Member, prefix: string, number: string): SampleCall[] {
  const label = prefix + member.name;
  if (member.is === 'namespace') return member.namespace.members.flatMap((each) => callsOf(each, `${label}.`, number));
  if (member.is !== 'function') return [];
  return member.callable.specifics.flatMap(({ callable: { body, signature } }) =>
    callOf(label, signature, body.does === 'call' && body.call.turn !== 'alone', number),
  );
}

/** The likeliest to show something come first. A count or a stride of 1 stays inside an array of unknown size. */
export function sampleCalls({ exports }: Model): SampleCall[] {
  const withNumber = (number: string): SampleCall[] => exports.flatMap((member) => callsOf(member, '', number));
  const calls = [...withNumber('3').filter(({ statements }) => statements.length === 1), ...withNumber('1')];
  const rank = ({ label, statements, outputs }: SampleCall): number =>
    (label.includes('.') ? 4 : 0) + (outputs.length > 1 ? 2 : 0) + (statements.at(-1)?.endsWith('();') ? 1 : 0);
  return calls.sort((a, b) => rank(a) - rank(b));
}
