/**
 * Random uses of elemental procedures, handles and `c_funptr` callbacks. Each digests its inputs and makes its output
 * from the digest, so plain arithmetic gives what to expect. A use has the parts of its source, and a `call`.
 */
import fc from 'fast-check';
import { codesOf, inLayout } from './procedure-call.js';
import { LAYOUTS, often, seldom, sizeOf, TYPES } from './procedure-model.js';
import { list, mix } from './procedure-source.js';

const namesOf = (inputs) => inputs.map((_, i) => `a${i}`);
const declared = (inputs) => inputs.map(({ type }, i) => `${type.fortran}, intent(in) :: a${i}`);
const digesting = (inputs, from = '1') => [
  'integer :: h',
  `h = ${from}`,
  ...inputs.map(({ type }, i) => mix(type.code(`a${i}`))),
];
const made = (type) => type.make('modulo(h, 1000)');

/** What `digesting` and `made` give for element `k`, as a code. */
function expectedAt({ inputs, output }, k, from = 1) {
  const codes = inputs.map(({ type, start, isArray }) => type.codeOf(type.value(start + (isArray ? 11 * k : 0))));
  const digest = codes.reduce((h, code) => (((31 * h + code) % 10007) + 10007) % 10007, from);
  return output.codeOf(output.value(digest % 1000));
}

const scalarsOf = ({ inputs }) => inputs.map(({ type, start }) => type.value(start));

function elementalFunction({ inputs, output }, name) {
  return [
    `elemental function ${name}${list(namesOf(inputs))} result(r)`,
    ...declared(inputs),
    `${output.fortran} :: r`,
    ...digesting(inputs),
    `r = ${made(output)}`,
    'end function',
  ];
}

/** `invoke` gets the package, the arguments, and the suffix for an asynchronous call. */
function elemental(model, source, invoke, from = 1) {
  const { inputs, output, shape, isAsync } = model;
  const codes = Array.from({ length: sizeOf(model) }, (_, k) => expectedAt(model, k, from));
  const call = async (m) => {
    const given = inputs.map((input) => {
      const own = input.isArray ? shape : [];
      return inLayout({ ...input, shape: own, rank: own.length }, m.NDArray);
    });
    return codesOf({ shape, type: output }, await invoke(m, given, isAsync ? 'Async' : ''));
  };
  return { ...source, call, expected: [' [', ...codes].join(' ') };
}

const byName = (name) => (m, given, twin) => m[name + twin](...given);
const mapDeep = (value, change) => (Array.isArray(value) ? value.map((each) => mapDeep(each, change)) : change(value));

const ROLES = {
  function: (model, name) => elemental(model, { procedures: elementalFunction(model, name) }, byName(name)),

  external: (model, name) => elemental(model, { externals: elementalFunction(model, name) }, byName(name)),

  subroutine(model, name) {
    const { inputs, output } = model;
    const procedures = [
      `elemental subroutine ${name}${list(['other', ...namesOf(inputs), 'r'])}`,
      ...declared(inputs),
      'integer, intent(out) :: other',
      `${output.fortran}, intent(out) :: r`,
      ...digesting(inputs),
      'other = -1',
      `r = ${made(output)}`,
      'end subroutine',
    ];
    return elemental(model, { procedures }, async (...call) => (await byName(name)(...call)).r);
  },

  operator(drawn, name) {
    const model = { ...drawn, inputs: drawn.inputs.slice(0, 2) };
    const letters = name.replace(/\d/g, (digit) => 'abcdefghij'[digit]);
    const declarations = [`interface operator(.${letters}.)`, `module procedure ${name}`, 'end interface'];
    const exported = `op${letters[0].toUpperCase()}${letters.slice(1)}`;
    return elemental(model, { declarations, procedures: elementalFunction(model, name) }, byName(exported));
  },

  binding(model, name) {
    const { inputs, output, seed } = model;
    const declarations = [`type :: ${name}_t`, 'integer :: seed', 'contains', `procedure :: f => ${name}`, 'end type'];
    const procedures = [
      `elemental function ${name}${list(['self', ...namesOf(inputs)])} result(r)`,
      `class(${name}_t), intent(in) :: self`,
      ...declared(inputs),
      `${output.fortran} :: r`,
      ...digesting(inputs, 'self%seed'),
      `r = ${made(output)}`,
      'end function',
    ];
    const invoke = (m, given, twin) => new m[`${name}_t`]({ seed })[`f${twin}`](...given);
    return elemental(model, { declarations, procedures }, invoke, seed);
  },

  constructor(model, name) {
    const { inputs, output } = model;
    const declarations = [
      ...[`type :: ${name}_t`, `${output.fortran} :: kept`, 'end type'],
      ...[`interface ${name}_t`, `module procedure ${name}`, 'end interface'],
    ];
    const procedures = [
      `elemental function ${name}${list(namesOf(inputs))} result(r)`,
      ...declared(inputs),
      `type(${name}_t) :: r`,
      ...digesting(inputs),
      `r%kept = ${made(output)}`,
      'end function',
    ];
    const invoke = (m, given) => mapDeep(new m[`${name}_t`](...given), ({ kept }) => kept);
    return elemental(model, { declarations, procedures }, invoke);
  },

  /** One call keeps the inputs in an object of a private type, and another digests them. */
  handle(model, name) {
    const { inputs, output, isAsync } = model;
    const names = namesOf(inputs);
    const components = inputs.map(({ type }, i) =>
      type.isAssumed ? `character(:), allocatable :: a${i}` : `${type.fortran} :: a${i}`,
    );
    const procedures = [
      `function ${name}_keep${list(names)} result(kept)`,
      ...declared(inputs),
      `type(${name}_t) :: kept`,
      ...names.map((each) => `kept%${each} = ${each}`),
      'end function',
      `function ${name}(kept) result(r)`,
      `type(${name}_t), intent(in) :: kept`,
      `${output.fortran} :: r`,
      ...digesting([]),
      ...inputs.map(({ type }, i) => mix(type.code(`kept%a${i}`))),
      `r = ${made(output)}`,
      'end function',
    ];
    const twin = isAsync ? 'Async' : '';
    return {
      declarations: [`type, private :: ${name}_t`, ...components, 'end type'],
      procedures,
      call: async (m) => output.codeOf(await m[name + twin](await m[`${name}_keep${twin}`](...scalarsOf(model)))),
      expected: expectedAt(model, 0),
    };
  },

  /** Fortran hands the inputs to the function, and gives the code of its answer. */
  funptr(model, name) {
    const { inputs, output, seed, isAsync } = model;
    const names = namesOf(inputs);
    const procedures = [
      `integer function ${name}(address)`,
      'type(c_funptr), value :: address',
      'abstract interface',
      `function called${list(names)} result(r)`,
      ...declared(inputs),
      `${output.fortran} :: r`,
      'end function',
      'end interface',
      'procedure(called), pointer :: f',
      ...inputs.map(({ type }, i) => `${type.fortran.replace('*', '3')} :: a${i}`),
      `${output.fortran} :: r`,
      ...inputs.map(({ type, start }, i) => `a${i} = ${type.make(start)}`),
      'call c_f_procpointer(address, f)',
      `r = f${list(names)}`,
      `${name} = ${output.code('r')}`,
      'end function',
    ];
    const call = async (m) => {
      const seen = [];
      const answer = await m[isAsync ? `${name}Async` : name]((...values) => {
        seen.push(...values);
        return output.value(seed);
      });
      return { seen, answer };
    };
    return { procedures, call, expected: { seen: scalarsOf(model), answer: output.codeOf(output.value(seed)) } };
  },
};

const input = fc.record({
  type: fc.constantFrom(...TYPES),
  isArray: often,
  layout: fc.constantFrom(...LAYOUTS),
  start: fc.nat(500),
});

export const use = fc.noBias(
  fc.record({
    role: fc.constantFrom(...Object.keys(ROLES)),
    inputs: fc
      .array(input, { minLength: 1, maxLength: 3 })
      .map(([first, ...rest]) => [{ ...first, isArray: true }, ...rest]),
    output: fc.constantFrom(...TYPES.filter(({ isAssumed }) => !isAssumed)),
    shape: fc.array(fc.constantFrom(1, 2, 3, 9), { minLength: 1, maxLength: 3 }),
    seed: fc.nat(500),
    isAsync: seldom,
  }),
);

export const partsOf = (model, name) => ROLES[model.role](model, name);
