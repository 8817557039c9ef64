/** Says what could not be told about the procedures that are wrapped. */
import type { Procedure, Variable } from '../tree/nodes.js';
import type { Writes } from './bodies/assignments.js';
import { sizeNames } from './bodies/infer-intent.js';
import type { Call } from './bodies/step.js';
import type { Project } from './project.js';

function mayLoseValue(
  { name, intent, assignedAt, dimensions, type, attributes, rules }: Variable,
  sizes: Set<string>,
): boolean {
  const isValue = dimensions.length === 0 && 'kind' in type && !attributes.has('value') && !rules.hide;
  // One letter is an option, as in LAPACK.
  const isLetter =
    type.base === 'character' &&
    typeof type.length === 'object' &&
    type.length.kind === 'integer' &&
    type.length.value === 1n;
  return isValue && !isLetter && !intent && !assignedAt && !sizes.has(name);
}

function warnOfLostValues(procedure: Procedure, { handedOut }: Writes, project: Project): void {
  const sizes = sizeNames(procedure);
  const supplied = new Set([...project.tree.callbacks, ...(procedure.rules.extras ?? [])].map(({ name }) => name));
  const lost = procedure.arguments.flatMap((argument): [string, Call][] => {
    const call = handedOut.get(project.originals.get(argument) ?? argument);
    return call && !supplied.has(call.name) && mayLoseValue(argument, sizes) ? [[argument.name, call]] : [];
  });
  const [, first] = lost[0] ?? [];
  if (!first) return;
  const [names, callees] = [
    lost.map(([name]) => name).join(', '),
    [...new Set(lost.map(([, call]) => call.name))].join(', '),
  ];
  project.warn(
    `${procedure.name} passes ${names} to ${callees}, which may assign to ${lost.length > 1 ? 'them' : 'it'} unseen; with no intent, an argument is only an input`,
    first.location,
    'to see a change, pass a typed array of one element, or give an intent: in the source, in a signature file, or by --default-to-inout',
  );
}

export function reportDoubts(project: Project, writes: Writes): void {
  const { modules, procedures, callbacks } = project.tree;
  const all = new Set([...procedures, ...modules.flatMap((module) => (module.skipped ? [] : module.procedures))]);
  const wrapped = [...all].filter(({ skipped, access, problem }) => !skipped && !problem && access === 'public');
  for (const procedure of wrapped) warnOfLostValues(procedure, writes, project);
  for (const { type } of [...wrapped.flatMap((procedure) => procedure.arguments), ...callbacks]) {
    if (type.base === 'procedure') project.diagnostics.push(...(project.doubts.get(type.interface) ?? []));
  }
}
