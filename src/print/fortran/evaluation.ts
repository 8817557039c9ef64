/** The shim that works out a bound, with its ways to what the user's module keeps private. */
import type { Callee, Hidden, Slot } from '../../model/data/call.js';
import { newProcedure } from '../../tree/new-nodes.js';
import type { DerivedType, Procedure, Variable } from '../../tree/nodes.js';
import { indent } from '../lines.js';
import { Declarer, interfaceBlock, RESULT } from './declarations.js';
import type { Library, Piece } from './scope.js';
import type { Shim } from './shim.js';
import { quoted } from './syntax.js';

const EVALUATE = 'fbind_evaluate';

/** Declares a variable under a name, with all that decides its layout. */
function redeclared(piece: Piece, variable: Variable, name: string): string {
  const { type, attributes, location } = variable;
  if (type.base === 'procedure') return `procedure(), pointer, nopass :: ${name}`;
  const declarer = new Declarer(piece, newProcedure(name, location));
  const spelt =
    type.base === 'derived'
      ? `${type.polymorphic ? 'class' : 'type'}(${mirrorOf(piece.library, type.definition)})`
      : declarer.type(variable);
  const kept = [...attributes].filter((each) => each === 'allocatable' || each === 'pointer');
  return `${[spelt, ...kept].join(', ')} :: ${name}${declarer.shape(variable)}`;
}

/** A type that the compiler lays out as it does the user's, and whose components are all public. */
function mirrorOf(library: Library, definition: DerivedType): string {
  const { name, parent, components } = definition;
  return library.helper(definition, `mirror_${name}`, 'specification', (piece) => [
    `type${parent ? `, extends(${mirrorOf(library, parent)})` : ''} :: ${piece.name}`,
    ...indent(components.map((each) => redeclared(piece, each, each.name))),
    'end type',
  ]);
}

/** A procedure pointer cannot be elemental. */
function elementalAround(shim: Shim, declared: Procedure, name: string, scalar: string): string[] {
  const declarer = new Declarer(shim, declared);
  const body = declarer.ordered().map((variable) => declarer.declare(variable, true));
  const given = declared.arguments.map((variable) => declarer.nameOf(variable)).join(', ');
  return declarer.around([...body, `${RESULT} = ${scalar}(${given})`], name, 'impure elemental ', '');
}

function reach(shim: Shim, hidden: Hidden): void {
  const { declarations, before } = shim;
  const { name } = hidden;
  const declareLinked = (unit: string, heading: string, symbol: string, ...body: string[]): void => {
    const lines = [`${unit} ${heading} bind(c, name=${quoted(symbol)})`, ...indent(body), `end ${unit}`];
    declarations.push('interface', ...indent(lines), 'end interface');
  };
  switch (hidden.is) {
    case 'constant': {
      const declarer = new Declarer(shim, newProcedure(name, hidden.of.location));
      const type = declarer.type(hidden.of);
      const values = hidden.values.map((value) => `${value}_c_int64_t`).join(', ');
      const shape = declarer.shape(hidden.of);
      declarations.push(
        `${type}, parameter :: ${name}_shape${shape} = 0`,
        `${type}, parameter :: ${name}${shape} = reshape([${type} :: ${values}], shape(${name}_shape))`,
      );
      return;
    }
    case 'function': {
      const { declared, symbol } = hidden;
      const linked = declared.prefixes.has('elemental') && symbol ? `${name}_scalar` : name;
      if (linked !== name) shim.internal.push(...elementalAround(shim, declared, name, linked));
      declarations.push(...interfaceBlock(shim, declared, linked, 'dummy'));
      if (!symbol) return;
      // Only its address comes from the declaration for C, so it is called as Fortran calls it.
      declareLinked('subroutine', `${name}_symbol()`, symbol);
      declarations.push(
        `pointer :: ${linked}`,
        `type :: ${name}_box`,
        `  procedure(${linked}), pointer, nopass :: value`,
        'end type',
        `type(${name}_box) :: ${name}_boxed`,
      );
      // gfortran crashes on c_f_procpointer where the function gives an array.
      before.push(
        `${name}_boxed = transfer(c_funloc(${name}_symbol), ${name}_boxed)`,
        `${linked} => ${name}_boxed%value`,
      );
      return;
    }
    case 'variable':
      declareLinked('function', `${name}_address()`, hidden.locator, 'import', `type(c_ptr) :: ${name}_address`);
      declarations.push(
        `type :: ${name}_box`,
        `  ${redeclared(shim, hidden.of, 'value')}`,
        'end type',
        `type(${name}_box), pointer :: ${name}`,
      );
      before.push(`call c_f_pointer(${name}_address(), ${name})`);
      return;
    case 'object': {
      const slot = shim.call.frame.slots.find(({ parameter }) => parameter?.variable.name === hidden.of.name) as Slot;
      declarations.push(`type(${mirrorOf(shim.library, hidden.definition)}), pointer :: ${name}`);
      before.push(`call c_f_pointer(fbind_address(${shim.dummy(slot)}), ${name})`);
    }
  }
}

/** Gives the name of an internal function, whose arguments have the bounds that the user's procedure gives them. */
export function evaluator(shim: Shim, { value, declared, hidden }: Extract<Callee, { kind: 'expression' }>): string {
  for (const each of hidden) reach(shim, each);
  const declarer = new Declarer(shim, declared, (_, index) => `fbind_argument_${index + 1}`);
  const body = declarer.ordered().map((variable) => declarer.declare(variable, false));
  // An object that is read through its mirror would otherwise draw a warning.
  for (const { of } of hidden.filter((each) => each.is === 'object'))
    body.push(`associate (fbind_unused => ${declarer.nameOf(of)})`, 'end associate');
  shim.internal.push(...declarer.around([...body, `${RESULT} = ${declarer.expression(value)}`], EVALUATE, '', ''));
  return EVALUATE;
}
