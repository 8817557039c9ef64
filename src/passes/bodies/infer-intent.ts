import { type Expression, subexpressions } from '../../tree/expression.js';
import type { Procedure, Variable } from '../../tree/nodes.js';
import { specificationsOf } from '../../tree/parts.js';
import { Visitor } from '../../tree/visitor.js';
import { Graph } from '../graph.js';
import type { Project } from '../project.js';
import type { Writes } from './assignments.js';
import { alwaysSet } from './data-flow.js';
import { type Body, passesOf } from './step.js';

function lacksIntent({ intent, type, attributes, rules }: Variable): boolean {
  return !intent && type.base !== 'procedure' && type.base !== 'label' && !attributes.has('value') && !rules.hide;
}

/** The arguments that every call sets anew, by the body's own statements or through the procedures that it calls. */
function findOutputs(bodies: Body[], project: Project, { assigned }: Writes): Set<Variable> {
  const outputs = new Set<Variable>();
  const isOutput = (dummy: Variable): boolean =>
    dummy.dimensions.length === 0 &&
    (outputs.has(dummy) || dummy.intent === 'out' || project.declarationOf(dummy)?.documentedIntent === 'out');
  const callers = new Graph<Variable | Body>();
  const hidden = new Set<Variable>();
  for (const body of bodies) {
    for (const step of body.steps) {
      for (const { dummies } of passesOf(step))
        for (const dummy of dummies) if (assigned.has(dummy)) callers.add(dummy, body);
      if (body.scope.host?.kind !== 'procedure') continue;
      // When an internal procedure runs is not followed, so what it touches of its host stays in doubt.
      for (const variable of [...step.reads, ...passesOf(step).map((pass) => pass.variable)]) {
        if (!body.scope.declarations.has(variable.name)) hidden.add(variable);
      }
    }
  }
  const pending = new Set(bodies);
  for (const body of pending) {
    pending.delete(body);
    const { procedure, entries } = body.scope;
    if (!procedure || entries.length > 0) continue;
    const sizes = sizeNames(procedure);
    const candidates = procedure.arguments.filter((argument) => {
      const { dimensions, attributes, name } = argument;
      const isPlain =
        !attributes.has('pointer') &&
        !attributes.has('optional') &&
        dimensions.every(({ kind }) => kind === 'explicit');
      return assigned.has(argument) && isPlain && !outputs.has(argument) && !hidden.has(argument) && !sizes.has(name);
    });
    for (const output of candidates.length > 0 ? alwaysSet(body, candidates, isOutput) : []) {
      outputs.add(output);
      for (const caller of callers.next(output)) pending.add(caller as Body);
    }
  }
  return outputs;
}

/** The names in the bounds and lengths of a procedure's arguments, which are read on entry. */
export function sizeNames({ arguments: list }: Procedure): Set<string> {
  const parts = list.flatMap(specificationsOf).flatMap((e) => [...subexpressions(e)]);
  return new Set(parts.flatMap((e) => (e.kind === 'name' ? e.name : [])));
}

/** Whether an extent from a comment can be worked out before the call. */
function isOfInputs(extent: Expression, procedure: Procedure): boolean {
  const isInput = ({ type, intent, dimensions }: Variable): boolean =>
    (type.base === 'integer' || type.base === 'character') && intent === 'in' && dimensions.length === 0;
  return [...subexpressions(extent)].every((e) => {
    if (e.kind === 'call') return ['max', 'min', 'abs', 'merge'].includes(e.name);
    if (e.kind === 'name') return procedure.arguments.some((argument) => argument.name === e.name && isInput(argument));
    return ['integer', 'string', 'binary', 'unary'].includes(e.kind);
  });
}

/** `--infer-intent`: takes intents from `\param` comments, and else from what the body does. In doubt it says inout. */
export function inferIntents(project: Project, bodies: Body[], writes: Writes): void {
  const outputs = findOutputs(bodies, project, writes);
  const defined = new Set(bodies.flatMap(({ scope }) => scope.entryPoints));
  const inferred = new Map<Variable, Variable['intent']>();
  const procedures = project.scopes.flatMap((scope) =>
    scope.origin === 'signature' || scope.interfaceKind === 'abstract' ? [] : scope.entryPoints,
  );
  for (const procedure of procedures) {
    const sizes = sizeNames(procedure);
    for (const argument of procedure.arguments.filter(lacksIntent)) {
      const documented = project.declarationOf(argument)?.documentedIntent;
      const inDoubt = writes.doubtful.has(argument) && !sizes.has(argument.name);
      if (documented) inferred.set(argument, documented === 'in' && writes.direct.has(argument) ? 'inout' : documented);
      else if (outputs.has(argument)) inferred.set(argument, 'out');
      else if (defined.has(procedure))
        inferred.set(argument, writes.assigned.has(argument) || inDoubt ? 'inout' : 'in');
    }
  }
  for (const [argument, intent] of inferred) [argument.intent, argument.intentOrigin] = [intent, 'inferred'];
  for (const procedure of procedures) {
    for (const argument of procedure.arguments) {
      const last = argument.dimensions.at(-1);
      const extent = project.declarationOf(argument)?.documentedExtent;
      if (last?.kind === 'assumed-size' && !last.lower && extent && isOfInputs(extent, procedure))
        last.documented ??= extent;
    }
  }
}

/** `--default-to-inout`: every argument without an intent is taken and returned. */
export class DefaultToInout extends Visitor {
  override visitArgument(argument: Variable): void {
    if (lacksIntent(argument)) [argument.intent, argument.intentOrigin] = ['inout', 'inferred'];
  }
}
