/** One object of a derived type. */
import { type Call, guarded, isThere, OBJECT_SLOTS } from '../call.js';
import type { Context } from '../context.js';
import { derivedTypeName } from '../declarations.js';
import type { Parameter } from '../parameters.js';
import type { Preparation } from '../preparation.js';
import { refuse } from '../refusal.js';
import { mendCopy } from './object-copies.js';
import {
  boxType,
  definesAssignment,
  fates,
  isFinalisable,
  maker,
  type ObjectType,
  opener,
  reporter,
} from './object-helpers.js';
import {
  commonPattern,
  mayBeStored,
  member,
  orNull,
  outputType,
  presenceFlag,
  unlessMissing,
  type ValueKind,
} from './value.js';

export const objectTypeOf = ({ variable }: Parameter): ObjectType => variable.type as ObjectType;

/** The class of a parameter, the runtime's description of it, and what a caller may give for it. */
export function classOf(
  context: Context,
  parameter: Parameter,
): { identifier: string; described: string; accepts: string; takesPlain: boolean } {
  const { identifier, plain } = context.typeOf(objectTypeOf(parameter).definition);
  const { intent, attributes } = parameter.variable;
  const takesPlain = plain && !parameter.isSelf && intent !== 'out' && intent !== 'inout' && !attributes.has('pointer');
  return {
    identifier,
    described: `${identifier}$type`,
    accepts: takesPlain ? `${identifier} | ${identifier}$Components` : identifier,
    takesPlain,
  };
}

/** The Fortran that reports a variable or an argument that may be unallocated or disassociated. */
export function reportIfThere(
  context: Context,
  parameter: Parameter,
  objects: string,
  record: string,
  fate: keyof typeof fates,
): string[] {
  const rank = Math.abs(parameter.rank);
  const report = reporter(context, objectTypeOf(parameter), rank);
  return guarded(
    isThere(parameter.variable, objects),
    [`call ${report}(${objects}, ${record}, ${fates[fate]})`],
    [`call ${report}(record=${record}, fate=${fates[fate]})`],
  );
}

/** The handles of the objects among a call's arguments, into any of which a returned pointer may point. */
export function handlesOf({ parameters }: Preparation): string {
  const objects = parameters.filter(
    ({ variable, rank, allocated }) => variable.type.base === 'derived' && rank === 0 && !allocated,
  );
  return `[${objects.map(({ local }) => local).join(', ')}]`;
}

/** A pointer in the shim to the object that a record gives. */
export function pointToObject(call: Call, name: string, type: ObjectType, record: string): string {
  const pointer = call.declare(`p_${name}`, `${derivedTypeName(call, type)}, pointer`);
  call.fortran.before.push(
    type.polymorphic
      ? `${pointer} => ${opener(call.context, type.definition)}(${record})`
      : `call c_f_pointer(fbind_address(${record}), ${pointer})`,
  );
  return pointer;
}

function prepare(parameter: Parameter, preparation: Preparation): void {
  const { variable, given, local, site, allocated, optional, nullable, input } = parameter;
  const { described, identifier, takesPlain } = classOf(preparation.context, parameter);
  const any = `$.${takesPlain ? 'inputHandle' : 'handle'}(${given}, ${described}, ${site})`;
  const isGetter = preparation.origin && preparation.procedure.result;
  const found = variable.intent === 'inout' && !isGetter ? `$.changeable(${any}, ${site})` : any;
  let lines: string[];
  if (allocated && nullable) {
    lines = input === 'none' ? [] : [`const ${local} = $.wanted(${given}, ${site}) || undefined;`];
  } else if (allocated) {
    const made = `$.fromComponents(${described}, undefined, ${site}) as ${identifier}`;
    const supplied =
      input === 'none'
        ? made
        : optional
          ? `${given} === true ? ${made} : ${given} || undefined`
          : `${given} ?? ${made}`;
    const handle = `$.changeable($.handle(${local}object, ${described}, ${site}), ${site})`;
    lines = [
      `const ${local}object = ${supplied};`,
      `const ${local} = ${optional ? `${local}object && ${handle}` : handle};`,
    ];
  } else {
    const changes = variable.intent !== 'in';
    const owning =
      variable.attributes.has('allocatable') && changes
        ? `$.allocatableHandle(${given}, ${described}, ${site}, ${objectTypeOf(parameter).polymorphic})`
        : found;
    lines = [
      `const ${local} = ${unlessMissing(parameter, variable.attributes.has('pointer') && changes ? `$.watchRoot(${found})` : owning)};`,
    ];
  }
  preparation.steps.push({ stage: allocated ? 'allocate' : 'convert', provides: variable.name, needs: [], lines });
}

export const object: ValueKind = {
  claims: ({ variable, rank }) => variable.type.base === 'derived' && rank === 0,

  plan(parameter, preparation) {
    const { context, origin } = preparation;
    const type = objectTypeOf(parameter);
    const { identifier, described, accepts, takesPlain } = classOf(context, parameter);
    const { variable, given, local, site, allocated, optional, nullable, returned } = parameter;
    const isPointer = variable.attributes.has('pointer');
    const returns = outputType(parameter, preparation, identifier);
    const hasHandle = !(allocated && nullable);
    const held = allocated ? `${local}object` : takesPlain ? `${local}?.temporary ? ${local} : ${given}` : given;
    if (!parameter.isResult) prepare(parameter, preparation);
    return {
      accepts: allocated
        ? [...(nullable ? [] : [identifier]), ...(optional ? ['boolean'] : [])].join(' | ')
        : orNull(parameter, accepts),
      returns,
      pattern: allocated ? ["is: 'anything'", 'rank: -1'] : [`type: ${described}`, ...commonPattern(parameter)],
      preference: 0,
      kept: mayBeStored(parameter) && !parameter.isResult && hasHandle ? held : undefined,

      pass(call, output) {
        if (call.inC) refuse(`C code cannot take the object ${parameter.name}`);
        const slot = call.take(OBJECT_SLOTS);
        const [put, none] = [`${local}.put(${slot}, ${site});`, `$.putNothing(${slot});`];
        call.put.push(
          ...(!hasHandle ? [none] : optional || nullable ? [`if (${local}) ${put}`, `else ${none}`] : [put]),
        );
        call.objects.push(slot);
        if (hasHandle) call.pins.push(`${member(parameter)}owner`);
        if (hasHandle) call.passed.push(local);
        if (takesPlain) call.cleanUp.push(`$.releaseTemporary(${local});`);
        const record = call.record(variable.name, slot);
        const presence = presenceFlag(call, parameter, `${local} !== undefined`);
        let value: string;
        if (variable.attributes.has('allocatable')) {
          const box = call.declare(`p_${variable.name}`, `type(${boxType(context, type, 'allocatable', 0)}), pointer`);
          call.fortran.before.push(
            `call c_f_pointer(fbind_box(), ${box})`,
            `call fbind_open(c_loc(${box}), ${record})`,
          );
          value = `${box}%value`;
        } else {
          value = pointToObject(call, variable.name, type, record);
        }
        if (returned && nullable) {
          call.fortran.after.push(
            ...reportIfThere(context, parameter, value, record, isPointer ? 'watched' : 'reported'),
          );
          const before = hasHandle ? `${local}, ${given}` : 'null, null';
          const result = isPointer
            ? `$.target<${returns}>(${slot}, ${handlesOf(preparation)})`
            : `$.reallocated<${returns}>(${slot}, ${before})`;
          call.read.push(`const ${output} = ${optional ? `${local} === undefined ? undefined : ` : ''}${result};`);
        } else if (returned) {
          call.read.push(`const ${output} = ${local}object;`);
        }
        return {
          keyword: variable.declaredName,
          value,
          present: `associated(${value})`,
          branches: optional && variable.attributes.has('value'),
          ...presence,
        };
      },

      receive(call, output) {
        const slot = call.take(OBJECT_SLOTS);
        const record = call.record('result', slot);
        const report = (objects: string, fate: keyof typeof fates): string =>
          `call ${reporter(context, type, 0)}(${objects}, ${record}, ${fates[fate]})`;
        const isReference = origin !== undefined && (!origin.readOnly || nullable);
        const made = isPointer
          ? `target<${returns}>(${slot}, ${handlesOf(preparation)})`
          : isReference
            ? `reference<${returns}>(${slot}, ${origin.parent ?? 'undefined'})`
            : `owned<${returns}>(${slot})`;
        call.read.push(`const ${output} = ${origin?.readOnly && !isPointer ? `$.readOnly($.${made})` : `$.${made}`};`);
        if (isReference) return (expression) => reportIfThere(context, parameter, expression, record, 'watched');
        const isSpecial = definesAssignment(type.definition);
        const isMoved = nullable || (isSpecial && !origin);
        const moved = (from: string): string[] => [report(from, isPointer ? 'watched' : 'moved')];
        // From version 13 on, gfortran finalises a twin of a function's result, which shares its pointers.
        const hasTwin = !origin && !isPointer && !type.polymorphic && isFinalisable(type.definition);
        if (isMoved && !hasTwin) return moved;
        const pointer = call.declare('p_result', `${derivedTypeName(call, type)}, pointer`);
        const finished = (from: string): string[] => [
          ...(origin ? mendCopy(context, type.definition, pointer, from) : []),
          report(pointer, 'reported'),
        ];
        const sourced = (from: string): string[] => [`allocate (${pointer}, source=${from})`, ...finished(from)];
        const assigned = (from: string): string[] => [
          `call c_f_pointer(${maker(context, type.definition)}(1_c_int64_t), ${pointer})`,
          `${pointer} = ${from}`,
          ...finished(from),
        ];
        const usual = isMoved ? moved : isSpecial ? sourced : assigned;
        if (!hasTwin) return usual;
        // The type's own assignment is made to outlast the twin, and for any other type `source=` avoids it.
        const besideTwin = isSpecial ? assigned : sourced;
        return (from) => guarded('fbind_before_gfortran_13', usual(from), besideTwin(from));
      },
    };
  },

  lend(parameter, callback, dummy) {
    const { context } = callback;
    const { variable, local, optional, nullable, rank, isResult } = parameter;
    const type = objectTypeOf(parameter);
    const { identifier, described } = classOf(context, parameter);
    const declaration = callback.declarer.declare({ ...variable, intent: undefined }, false);
    callback.declarations.push(
      (isResult ? callback.declarer.declare(variable, false) : declaration).replace(
        /(?<!target.*|pointer.*) ::/,
        isResult ? ' ::' : ', target ::',
      ),
    );
    const slot = rank === 0 ? callback.frame.take(OBJECT_SLOTS) : callback.frame.takeArray(rank, OBJECT_SLOTS);
    const record = `frame(${slot + 1})`;
    const gets = orNull(parameter, `${identifier}${'[]'.repeat(Math.max(rank, 0))}`);
    const take = (value: string, site: string): void => {
      const found = `$.inputHandle(${value}, ${described}, ${site})`;
      callback.check.push(`const ${local}out = ${nullable ? `${value} === null ? null : ${found}` : found};`);
      // It may be one of the lent objects, so it is checked while the loan lasts.
      callback.check.push(`${local}out${nullable ? '?' : ''}.check(${site});`);
      callback.write.push(`$.putReturned(${slot}, ${local}out, ${variable.attributes.has('pointer')});`);
      callback.declarations.push(`${derivedTypeName(callback, type)}, pointer :: ${dummy}_given`);
      const open = type.polymorphic
        ? `${dummy}_given => ${opener(context, type.definition)}(${record})`
        : `call c_f_pointer(fbind_address(${record}), ${dummy}_given)`;
      const isPointer = variable.attributes.has('pointer');
      const copy = isPointer
        ? `${dummy} => ${dummy}_given`
        : nullable
          ? `allocate (${dummy}, source=${dummy}_given)`
          : `${dummy} = ${dummy}_given`;
      callback.after.push(
        open,
        ...guarded(isPointer ? undefined : `associated(${dummy}_given)`, [
          copy,
          ...(isPointer ? [] : mendCopy(context, type.definition, dummy, `${dummy}_given`)),
        ]),
      );
    };
    if (rank < 0 || variable.dimensions.at(-1)?.kind === 'assumed-size')
      refuse(`the size of its argument ${variable.name} is not known`, variable.location);
    return {
      gets,
      returns: gets,
      lend() {
        const report = reportIfThere(context, parameter, dummy, record, 'reported');
        callback.before.push(
          ...(optional && nullable
            ? guarded(`present(${dummy})`, report, [`${record} = 0`, `frame(${slot + 5}) = 0`])
            : report),
        );
        if (!callback.close.includes('loan.close();')) {
          callback.read.push('const loan = new $.ObjectLoan();');
          callback.close.push('loan.close();');
        }
        callback.read.push(
          `const ${local} = loan.borrow<${gets}>(${slot}, ${rank > 0})${optional ? ' ?? undefined' : ''};`,
        );
        return local;
      },
      take: rank === 0 && (isResult || (nullable && variable.intent === 'out')) ? take : undefined,
    };
  },
};
