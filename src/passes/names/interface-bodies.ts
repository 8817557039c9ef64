import type { Procedure, Variable } from '../../tree/nodes.js';
import { printType } from '../../tree/print.js';
import type { Body } from '../bodies/step.js';
import type { Project } from '../project.js';

/** Copies what the body showed of an argument to another declaration of it. */
export function borrowArgumentFacts(from: Variable, to: Variable): void {
  to.doc ||= from.doc;
  if (from.assignedAt) to.assignedAt = from.assignedAt;
  if (from.retention) to.retention = from.retention;
  if (to.type.base === 'address' && from.type.base === 'address' && from.type.interface) to.type = from.type;
  if (to.type.base === 'procedure' && to.type.implicit && to.problem && from.type.base === 'procedure') {
    to.type = { ...from.type, implicit: true };
    to.problem = from.problem;
  }
}

function agree(a: Procedure, b: Procedure): boolean {
  const outline = ({ type, dimensions, attributes }: Variable): string =>
    `${type.base === 'procedure' || type.base === 'character' ? type.base : printType(type)} ${dimensions.length} ${attributes.has('value')}`;
  const describe = (procedure: Procedure): string =>
    [...procedure.arguments, ...(procedure.result ? [procedure.result] : [])].map(outline).join();
  return a.bindName === b.bindName && describe(a) === describe(b);
}

/** The definition takes the place of an interface body that agrees with it, so that the name is claimed once. */
function adopt(definition: Procedure, body: Procedure): void {
  definition.doc ||= body.doc;
  for (const [position, argument] of definition.arguments.entries()) {
    const declared = body.arguments[position] as Variable;
    argument.doc ||= declared.doc;
    if (declared.intent && !argument.intent) [argument.intent, argument.intentOrigin] = [declared.intent, 'declared'];
    if (declared.type.base === 'procedure' && !declared.type.implicit)
      [argument.type, argument.problem] = [declared.type, declared.problem];
  }
}

/** Joins the interface bodies of modules with the procedures that define them, and marks those that nothing defines. */
export function joinInterfaceBodies(project: Project, bodies: Body[]): void {
  const replacements = new Map<Procedure, Procedure>();
  for (const [body, definition] of project.definitions) {
    if (body === definition) continue;
    const { separate, host } = project.scopeOf(body) ?? {};
    if (!separate && host?.module && body.access === 'public' && agree(body, definition)) {
      adopt(definition, body);
      replacements.set(body, definition);
    }
    body.effects = definition.effects;
    body.body = definition.body;
    body.doc ||= definition.doc;
    for (const [position, argument] of body.arguments.entries()) {
      const defined = definition.arguments[position];
      if (defined) borrowArgumentFacts(defined, argument);
    }
  }
  const called = new Set(
    bodies.flatMap(({ steps }) =>
      steps.flatMap(({ calls }) => calls.flatMap(({ targets }) => targets.map(({ procedure }) => procedure.name))),
    ),
  );
  const extended = new Set(project.sources.map((unit) => unit.extends));
  const current = (procedure: Procedure): Procedure => replacements.get(procedure) ?? procedure;
  for (const module of project.tree.modules) {
    module.procedures = module.procedures.map(current);
    for (const generic of module.interfaces) generic.specifics = generic.specifics.map(current);
    for (const entry of module.exports) if (entry.entity.node === 'Procedure') entry.entity = current(entry.entity);
    for (const procedure of module.procedures) {
      const { interfaceKind, separate } = project.scopeOf(procedure) ?? {};
      // Without any of its submodules, a module is taken to be the face of a library.
      const elsewhere = separate ? !extended.has(module.name) : procedure.bindName !== undefined;
      if (interfaceKind && !elsewhere && !project.definitions.has(procedure) && !called.has(procedure.name))
        procedure.undefined = true;
    }
  }
}
