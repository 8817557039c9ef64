/** What can be done with an object of a parameterised type, and the lengths that its declaration asks for. */
import type { Expression } from '../../tree/expression.js';
import { subexpressions } from '../../tree/expression.js';
import { newProcedure } from '../../tree/new-nodes.js';
import { hasLengths, hasPart } from '../../tree/parts.js';
import type { Draft } from '../calls/draft.js';
import { canBeSpelt } from '../calls/interfaces.js';
import type { Parameter } from '../data/call.js';
import type { ObjectType } from '../data/types.js';
import { refuse } from '../refusal.js';

export function checkParameterised({ variable, name, rank }: Parameter): void {
  const { definition, polymorphic } = variable.type as ObjectType;
  if (!definition.parameters) return;
  if (polymorphic) refuse(`${name} is polymorphic and of a parameterised type`, variable.location);
  if (hasPart(definition, (part) => part !== definition && part !== definition.parent && hasLengths(part)))
    refuse(`gfortran does not set up the components of ${name} that a parameter sizes`, variable.location);
  if (rank !== 0 && (hasLengths(definition) || variable.attributes.has('allocatable')))
    refuse(
      `${name} is an ${hasLengths(definition) ? 'array of a type that a parameter sizes' : 'allocatable array of a parameterised type'}`,
      variable.location,
    );
}

/** Those that are neither assumed nor deferred, by name. The shim has to work each out from its own inputs. */
export function declaredLengths({ variable }: Parameter, { context, parameters }: Draft): Record<string, Expression> {
  const { definition, parameters: values = [] } = variable.type as ObjectType;
  const inputs = parameters.filter(({ rank, variable: { type } }) => rank === 0 && type.base === 'integer');
  const scope = { ...newProcedure('', variable.location), arguments: inputs.map((each) => each.variable) };
  const isInput = (part: Expression): boolean =>
    part.kind === 'name' && inputs.some((each) => each.variable.name === part.name);
  const isKnown = (length: Expression): boolean =>
    [...subexpressions(length)].every(
      (part) => isInput(part) || !('target' in part && part.target?.node === 'Argument'),
    ) && canBeSpelt(context, length, scope);
  const entries = (definition.parameters ?? []).flatMap(({ name, role }, index) => {
    const value = values[index];
    if (role === 'kind' || typeof value !== 'object') return [];
    if (!isKnown(value)) refuse(`the length ${name} of ${variable.name} cannot be worked out`, variable.location);
    return [[name, value] as const];
  });
  return Object.fromEntries(entries);
}
