/** Arrays, strings and rare scalars as the arguments and results of a callback. */
import { guarded, isThere } from '../call.js';
import { extentOf } from '../expressions.js';
import { acceptedType, type IntrinsicType, intrinsicOf, returnedType } from '../intrinsics.js';
import { quoted } from '../names.js';
import type { Parameter } from '../parameters.js';
import { refuse } from '../refusal.js';
import { elementAt } from './array-preparation.js';
import { extentsIn, hasBounds, wholeness } from './shapes.js';
import { type Callback, type LentValue, orNull } from './value.js';

/** Declares an array from 1, and gives what to lend of it. One whose last extent is not known has to be measured. */
function declareBounded(parameter: Parameter, callback: Callback, dummy: string): { lent: string; measured: boolean } {
  const { variable, rank, optional, isResult } = parameter;
  const { declarer, declarations } = callback;
  const bounded = variable.dimensions.some(({ kind }) => kind === 'explicit' || kind === 'assumed-size');
  if (!bounded || isResult) {
    const declaration = declarer.declare(variable, false);
    declarations.push(
      /\b(target|pointer)\b.*::/.test(declaration) ? declaration : declaration.replace(' ::', ', target ::'),
    );
    return { lent: dummy, measured: false };
  }
  const dimensions = variable.rules.c ? variable.dimensions.toReversed() : variable.dimensions;
  const extents = dimensions.map((dimension) =>
    dimension.kind === 'explicit' ? declarer.bound(extentOf(dimension)) : undefined,
  );
  const measured = extents.includes(undefined);
  // Where an earlier extent is not known either, all that is left is its storage.
  const shape = extents.slice(0, -1).includes(undefined)
    ? refuse(`the shape of its argument ${variable.name} is not known`, variable.location)
    : extents;
  declarations.push(
    `${declarer.type(variable)}, target${optional ? ', optional' : ''} :: ${dummy}(${shape.map((extent) => extent ?? '*').join(', ')})`,
  );
  return { lent: measured ? `${dummy}(${':, '.repeat(rank - 1)}:1)` : dummy, measured };
}

function takeAllocatable(
  parameter: Parameter,
  callback: Callback,
  dummy: string,
  slot: number,
  value: string,
  site: string,
  required: boolean,
): void {
  const { variable, rank, local, isResult, optional } = parameter;
  const type = variable.type as IntrinsicType;
  const record = `frame(${slot + 1}:)`;
  const deferred = type.base === 'character' && type.length === 'deferred';
  if (type.base === 'character' && !deferred && (typeof type.length === 'string' || type.length.kind !== 'integer'))
    refuse(`the length of ${variable.name} is not known`);
  const length =
    type.base === 'character' && typeof type.length === 'object' && type.length.kind === 'integer'
      ? type.length.value
      : `$.lengthOf(${value})`;
  const element = type.base === 'character' ? `$.text(${length}, ${type.kind})` : intrinsicOf(type).element;
  const flag = callback.frame.take(1);
  const converted = `$.allocatableResult(${value}, ${element}, ${rank}, ${site})`;
  callback.check.push(
    `const ${local}out = ${required ? converted : `${value} === undefined ? undefined : ${converted}`};`,
  );
  callback.write.push(
    `$frame[${flag}] = ${required ? '1' : `${local}out ? 1 : 0`};`,
    `${local}out${required ? '' : '?.'}(${slot});`,
  );
  const typeSpec = deferred ? `character(len=fbind_item(${record})/${type.kind}, kind=${type.kind}) :: ` : '';
  const allocate = [
    `allocate (${typeSpec}${dummy}${rank === 0 ? '' : `(${extentsIn(record, rank)})`})`,
    `call fbind_receive(${dummy}, ${record})`,
  ];
  const isPointer = variable.attributes.has('pointer');
  const clear = isPointer
    ? [`nullify (${dummy})`]
    : isResult
      ? []
      : guarded(`allocated(${dummy})`, [`deallocate (${dummy})`]);
  callback.after.push(
    ...guarded(`fbind_is_set(frame(${flag + 1}))${optional ? ` .and. present(${dummy})` : ''}`, [
      ...clear,
      ...guarded(`fbind_is_set(frame(${slot + 1}))`, allocate),
    ]),
  );
}

/** As `Lending` in runtime/loans.ts. */
function lendingOf({ variable: { attributes, intent }, writable }: Parameter): 'read' | 'shared' | 'fill' | 'write' {
  if (!writable) return 'read';
  if (attributes.has('target') || attributes.has('pointer') || attributes.has('volatile')) return 'shared';
  return intent === 'out' ? 'fill' : 'write';
}

export function lendArray(parameter: Parameter, callback: Callback, dummy: string): LentValue {
  const { variable, rank, local, name, optional, nullable, writable } = parameter;
  const type = variable.type as IntrinsicType;
  const { lent, measured } = declareBounded(parameter, callback, dummy);
  const slot = callback.frame.takeArray(rank);
  const record = `frame(${slot + 1}:)`;
  const gets = orNull(
    parameter,
    rank < 0 ? [0, 1, -1].map((each) => returnedType(type, each)).join(' | ') : returnedType(type, rank),
  );
  let borrowed = false;
  const borrow = (): void => {
    if (borrowed) return;
    borrowed = true;
    const none = [`call fbind_give_null(${record})`];
    const lending = lendingOf(parameter);
    const isPlain = !(measured || optional || parameter.isResult || lending === 'shared');
    const mayInline = intrinsicOf(type).direct && hasBounds(parameter) && isPlain;
    const known = `${wholeness(parameter)}${mayInline ? ' + fbind_inline' : ''}`;
    const vector = `${lent}, size(${lent}, kind=c_int64_t), int(storage_size(${lent})/8, c_int), ${record}`;
    const [giving, takingBack] =
      mayInline && rank === 1
        ? [`fbind_lend_vector(${vector})`, `fbind_take_vector_back(${vector})`]
        : [`fbind_lend(${lent}, ${record}, ${known})`, `fbind_take_back(${lent}, ${record})`];
    // JavaScript sets the record's second slot where it has left changes in the record.
    if (mayInline && writable) callback.after.push(`if (frame(${slot + 2}) < 0) call ${takingBack}`);
    const lend = [`call ${giving}`, ...(measured ? [`call fbind_measure(${record})`] : [])];
    const ifThere = guarded(isThere(variable, dummy), lend, none);
    callback.before.push(...(optional ? guarded(`present(${dummy})`, ifThere, none) : ifThere));
    if (mayInline && rank === 1 && intrinsicOf(type).dtype === 'float64') {
      callback.read.push(`const ${local} = $borrowDoubles(callback, ${slot}, ${quoted(name)}, '${lending}');`);
      const giveBack = lending === 'fill' ? '$returnDoubles' : '$returnChangedDoubles';
      callback.close.push(writable ? `${giveBack}(${local}, ${slot});` : `${local}.close();`);
      return;
    }
    callback.read.push(
      `const ${local} = $.borrow<${gets}>(callback, ${slot}, ${elementAt(type, slot)}, ${quoted(name)}, '${lending}'${nullable ? ', null' : ''});`,
    );
    callback.close.push(`${local}.close();`);
  };
  return {
    gets,
    returns: orNull(parameter, acceptedType(type, rank, false, true)),
    lend() {
      borrow();
      return `${local}.value${variable.rules.c && rank > 1 ? '.transpose()' : ''}`;
    },
    take(value, site, required) {
      if (nullable) {
        takeAllocatable(parameter, callback, dummy, slot, value, site, required);
        return;
      }
      borrow();
      callback.check.push(`${required ? '' : `if (${value} !== undefined) `}${local}.assign(${value}, ${site});`);
    },
    takeIfArray:
      rank === 0 || nullable ? undefined : (value) => callback.check.push(`${local}.assignIfArray(${value});`),
  };
}
