/** Objects of parameterised types. gfortran cannot have one as a component, so no box can hold it. */
import { exactly } from '../../model/classes/lifecycle.js';
import type { Named } from '../../model/data/steps.js';
import { objectTypeOf } from '../../model/values/object.js';
import { newProcedure } from '../../tree/new-nodes.js';
import type { DerivedType } from '../../tree/nodes.js';
import { indent } from '../lines.js';
import { Declarer } from './declarations.js';
import type { Library } from './scope.js';
import type { Shim } from './shim.js';
import { guarded, refusal, when } from './syntax.js';

/** `seater(object, address)` gives an allocatable the memory at an address, or none, and frees nothing. */
function seater(library: Library, definition: DerivedType): string {
  const store = library.helper(seater, 'store_address', 'contains', (piece) => [
    `subroutine ${piece.name}(place, address)`,
    ...indent(['type(c_ptr) :: place', 'type(c_ptr), value :: address', 'place = address']),
    'end subroutine',
  ]);
  return library.helper(definition, `seat_${definition.name}`, 'contains', (piece) => {
    const dummies = [
      `${piece.objectType(exactly(definition))}, allocatable :: object`,
      'type(c_ptr), value :: address',
    ];
    return [
      `subroutine ${piece.name}(object, address)`,
      ...indent([
        ...dummies,
        'abstract interface',
        ...indent(['subroutine seating(object, address)', ...indent(['import', ...dummies]), 'end subroutine']),
        'end interface',
        'procedure(seating), pointer :: store',
        `call c_f_procpointer(c_funloc(${store}), store)`,
        'call store(object, address)',
      ]),
      'end subroutine',
    ];
  });
}

/** Passes the object as a local allocatable, which lets go of it before the shim ends. */
export function passAllocatable({ parameter, slot, flag }: Named<'pass-object'>, shim: Shim): void {
  const type = objectTypeOf(parameter);
  const local = shim.declare(`p_${slot.name}`, `${shim.objectType(type)}, allocatable`);
  const seat = seater(shim.library, type.definition);
  shim.before.push(`call ${seat}(${local}, fbind_address(${shim.dummy(slot)}))`);
  shim.last.push(`call ${seat}(${local}, c_null_ptr)`);
  shim.pass(parameter, local, `allocated(${local})`, flag);
}

/** Makes an output with its declared lengths, or checks that an input has them. All other arguments are known by now. */
export function applyLengths({ parameter, hasValue, lengths }: Named<'pass-object'>, shim: Shim): void {
  if (!lengths) return;
  const { definition } = objectTypeOf(parameter);
  const given = [...shim.actuals.keys()];
  const scope = { ...newProcedure('', definition.location), arguments: given.map(({ variable }) => variable) };
  const declarer = new Declarer(shim, scope, (_, index) => [...shim.actuals.values()][index]?.value as string);
  const written = new Map(Object.entries(lengths).map(([name, length]) => [name, declarer.expression(length)]));
  const object = shim.actual(parameter);
  if (hasValue) {
    const checks = [...written].map(([name, length]) =>
      when(
        `${object}%${name} /= ${length}`,
        refusal(`${parameter.name} does not have the length ${name} that is declared`),
      ),
    );
    shim.before.push(
      ...guarded(`${parameter.variable.attributes.has('allocatable') ? 'allocated' : 'associated'}(${object})`, checks),
    );
  } else if (!parameter.nullable) {
    shim.before.push(`allocate (${shim.typeName(definition, (name) => written.get(name) as string)} :: ${object})`);
  }
}
