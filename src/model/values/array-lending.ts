/** Arrays, strings and rare scalars as the arguments and results of a callback. */
import type { CallbackDraft } from '../calls/callback.js';
import { UNKNOWN_BOUND } from '../calls/interfaces.js';
import { hasBounds } from '../calls/parameters.js';
import type { Parameter, Slot } from '../data/call.js';
import type { Named } from '../data/steps.js';
import type { IntrinsicType } from '../data/types.js';
import { refuse } from '../refusal.js';
import { acceptedType, isDirect, orNull, returnedType, union } from './api-types.js';
import type { Lent } from './kind.js';

/** Whether its last extent is not known, and so has to be found from the caller's own arrays. */
function isMeasured({ variable, isResult }: Parameter): boolean {
  if (isResult || !hasBounds(variable)) return false;
  const dimensions = variable.rules.c ? variable.dimensions.toReversed() : variable.dimensions;
  const unknown = dimensions.map(
    (each) => each.kind !== 'explicit' || [each.lower, each.upper].includes(UNKNOWN_BOUND),
  );
  if (unknown.slice(0, -1).includes(true))
    refuse(`the shape of its argument ${variable.name} is not known`, variable.location);
  return unknown.at(-1) === true;
}

function accessOf(
  { variable: { attributes, intent }, writable, isResult }: Parameter,
  measured: boolean,
): Named<'lend-array'>['access'] {
  if (!writable) return 'read';
  if (attributes.has('target') || attributes.has('pointer') || attributes.has('volatile')) return 'shared';
  // One that is measured may reach into the next array, whose values must survive.
  return (intent === 'out' || isResult) && !measured ? 'fill' : 'write';
}

export function lendArray(parameter: Parameter, { frame, send, receive }: CallbackDraft): Lent {
  const { variable, rank, optional, nullable, isResult } = parameter;
  const type = variable.type as IntrinsicType;
  const measured = isMeasured(parameter);
  const slot: Slot = frame.forArray(parameter, rank);
  const gets = orNull(parameter, union(...(rank < 0 ? [0, 1, -1] : [rank]).map((each) => returnedType(type, each))));
  const lend = (): void => {
    if (send.some((step) => step.slot === slot)) return;
    const access = accessOf(parameter, measured);
    const mayInline =
      isDirect(type) && hasBounds(variable) && !(measured || optional || isResult || access === 'shared');
    send.push({ op: 'lend-array', parameter, slot, access, mayInline, isMeasured: measured });
  };
  return {
    gets,
    returns: orNull(parameter, acceptedType(type, rank, false, true)),
    keys: type.base === 'complex' && rank === 0 ? ['re', 'im'] : undefined,
    lend,
    take(name, required) {
      if (!nullable) {
        lend();
        receive.push({ op: 'return-array', parameter, slot, name, required });
        return;
      }
      if (
        type.base === 'character' &&
        type.length !== 'deferred' &&
        (type.length === 'assumed' || type.length.kind !== 'integer')
      )
        refuse(`the length of ${variable.name} is not known`);
      receive.push({
        op: 'return-allocatable',
        parameter,
        slot,
        name,
        required,
        flag: frame.flagFor(parameter, 'set'),
      });
    },
  };
}
