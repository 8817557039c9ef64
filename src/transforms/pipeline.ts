import type { Scope } from '../parse/scope.js';
import type { Form } from '../source/form.js';
import type { Variable } from '../tree/nodes.js';
import { entitiesOf } from '../tree/parts.js';
import { findAssignments } from './assignments.js';
import { type Body, readBodies } from './bodies.js';
import { CallbackFinder } from './callbacks.js';
import { collectCommons, shareCommonMembers } from './commons.js';
import { Contradictions } from './contradictions.js';
import { applyDirectives } from './directives.js';
import { type CallGraph, findEffects } from './effects.js';
import { separateEntries } from './entries.js';
import { findFunptrInterfaces } from './funptr.js';
import { DefaultToInout, inferIntents } from './infer-intent.js';
import { joinInterfaceBodies } from './interface-bodies.js';
import { linkEntities } from './link.js';
import { Names } from './names.js';
import { Prober } from './probe.js';
import type { Project } from './project.js';
import { dropPythonCode } from './python.js';
import { findRetention } from './retention.js';
import { applySelection, type Selection } from './selection.js';
import { applySignatures } from './signatures.js';
import { finishSteering } from './steering.js';
import { resolveTypes } from './types.js';

export interface TransformOptions extends Selection {
  flags: Record<Form, string[]>;
  callback: string[];
  inferIntent: boolean;
  defaultToInout: boolean;
  trustSignature: boolean;
  probe(program: string): Promise<string | undefined>;
}

/** What the build needs to know of the statements. */
export interface BodyFacts {
  bodies: Map<Scope, Body>;
  /** Procedures with large local arrays that overlapping calls can reach. */
  needRecursion: Set<Scope>;
}

/** Moves the `intent(callback,hide)` externals to the root, where the optional ones and those of `--callback` join them. */
function collectCallbacks({ tree }: Project, named: Variable[]): void {
  const callbacks = new Map<string, Variable>();
  for (const { rules, skipped } of [...tree.procedures, ...tree.modules.flatMap((module) => module.procedures)]) {
    const isGlobal = (extra: Variable): boolean =>
      (extra.rules.callback && (extra.rules.hide || extra.rules.optional)) ?? false;
    for (const extra of rules.extras?.filter(isGlobal) ?? [])
      if (!skipped || !callbacks.has(extra.name)) callbacks.set(extra.name, extra);
    rules.extras &&= rules.extras.filter((extra) => !isGlobal(extra) || extra.rules.optional);
  }
  tree.callbacks = [
    ...new Map([...named.map((variable): [string, Variable] => [variable.name, variable]), ...callbacks]).values(),
  ];
}

function findNeedForRecursion(project: Project, { callees, large }: CallGraph): Set<Scope> {
  const { tree } = project;
  const overlapping = [...tree.procedures, ...tree.modules.flatMap(entitiesOf)].flatMap((entity) => {
    if (entity.node !== 'Procedure') return [];
    const callsBack =
      tree.callbacks.length > 0 ||
      [...entity.arguments, ...(entity.rules.extras ?? [])].some(({ type }) => type.base === 'procedure');
    if (!callsBack && !entity.rules.threadsafe && !entity.prefixes.has('pure')) return [];
    const called = project.externals.get(entity.rules.fortranName?.toLowerCase() ?? '');
    return project.scopeOf(called ?? project.definitions.get(entity) ?? entity) ?? [];
  });
  return new Set([...callees.reach(overlapping)].filter((scope): scope is Scope => large.has(scope)));
}

/** Runs the built-in transforms, which make `project.tree` out of the scopes that were read. */
export async function runTransforms(project: Project, options: TransformOptions): Promise<BodyFacts> {
  const { tree } = project;
  const names = new Names(project);
  applyDirectives(project);
  const resolver = await resolveTypes(project, names, new Prober(project, names, options.probe), options.flags);
  project.stopOnErrors();
  linkEntities(project, names, resolver);
  tree.commonBlocks = collectCommons(
    project.sources.flatMap((unit) => unit.all()),
    resolver,
  );
  finishSteering(project, resolver);
  dropPythonCode(project);

  const { bodies, examples } = readBodies(project, names, resolver);
  const isDocumentedInput = (dummy: Variable): boolean =>
    options.inferIntent && project.declarationOf(dummy)?.documentedIntent === 'in';
  const writes = findAssignments(bodies, isDocumentedInput);
  const callbacks = new CallbackFinder(project, resolver, { bodies, examples }, writes.direct);
  const named = options.callback.flatMap((name) => callbacks.named(name) ?? []);
  callbacks.inferAll();
  findRetention(project, bodies);
  findFunptrInterfaces(project, bodies, resolver);
  const calls = findEffects(project, bodies, resolver);
  joinInterfaceBodies(project, bodies);
  if (options.inferIntent) inferIntents(project, bodies, writes);

  const contradictions = new Contradictions(project, options.trustSignature);
  contradictions.compareDirectives(resolver);
  separateEntries(project);
  applySignatures(project, names, resolver, contradictions);
  shareCommonMembers(project, resolver);
  if (options.defaultToInout) new DefaultToInout().visit(tree);
  applySelection(project, options);
  resolver.instances.update();
  collectCallbacks(project, named);
  project.stopOnErrors();
  return {
    bodies: new Map(bodies.map((body) => [body.scope, body])),
    needRecursion: findNeedForRecursion(project, calls),
  };
}
