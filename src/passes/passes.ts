/** The passes that make the tree out of the scopes that were read, in their order. */
import type { Variable } from '../tree/nodes.js';
import type { Scope } from '../tree/scope.js';
import { findAssignments, type Writes } from './bodies/assignments.js';
import { Callees } from './bodies/callees.js';
import { type CallGraph, findEffects, findNeedForRecursion } from './bodies/effects.js';
import { followBodies } from './bodies/flow.js';
import { DefaultToInout, inferIntents } from './bodies/infer-intent.js';
import { findRetention } from './bodies/retention.js';
import type { Body } from './bodies/step.js';
import { CallbackFinder, collectCallbacks } from './callbacks/callbacks.js';
import { findFunptrInterfaces } from './callbacks/funptr.js';
import { reportDoubts } from './doubts.js';
import { collectCommons, shareCommonMembers } from './names/commons.js';
import { separateEntries } from './names/entries.js';
import { joinInterfaceBodies } from './names/interface-bodies.js';
import type { CSizes } from './names/intrinsics.js';
import { linkEntities } from './names/link.js';
import { Names } from './names/names.js';
import type { Project } from './project.js';
import { applySelection, type Selection } from './selection.js';
import { Contradictions } from './signatures/contradictions.js';
import { applyDirectives } from './signatures/directives.js';
import { dropPythonCode } from './signatures/python.js';
import { finishRules } from './signatures/rules.js';
import { applySignatures } from './signatures/signatures.js';
import { Prober } from './types/probe.js';
import type { Resolver } from './types/resolver.js';
import { shareTypes } from './types/shared-types.js';
import { resolveTypes } from './types/types.js';

export interface PassOptions extends Selection {
  flags: Record<'fixed' | 'free', string[]>;
  callback: string[];
  inferIntent: boolean;
  defaultToInout: boolean;
  trustSignature: boolean;
  sizes: CSizes;
  probe(program: string): Promise<string | undefined>;
}

/** What the passes hand on beside the tree. Each field is set by one pass, and read by later ones. */
export class Facts {
  names!: Names;
  resolver!: Resolver;
  bodies: Body[] = [];
  examples: Body[] = [];
  writes!: Writes;
  /** The externals that `--callback` names. */
  supplied: Variable[] = [];
  calls!: CallGraph;
  /** Procedures with large local arrays that overlapping calls can reach. */
  needRecursion = new Set<Scope>();

  constructor(
    readonly project: Project,
    readonly options: PassOptions,
  ) {}
}

export const PASSES = {
  /** The tree as it is written. */
  parse() {},
  names(facts) {
    facts.names = new Names(facts.project, facts.options.sizes);
  },
  directives: ({ project }) => applyDirectives(project),
  async kinds(facts) {
    const { project, names, options } = facts;
    facts.resolver = await resolveTypes(project, names, new Prober(project, names, options.probe), options.flags);
    project.stopOnErrors();
  },
  links: ({ project, names, resolver }) => linkEntities(project, names, resolver),
  commons({ project, resolver }) {
    project.tree.commonBlocks = collectCommons(project.sources, resolver);
  },
  'shared-types': ({ project, resolver }) => shareTypes(project, resolver),
  rules({ project, resolver }) {
    finishRules(project, resolver);
    dropPythonCode(project);
  },
  flow(facts) {
    const { project, names, resolver, options } = facts;
    const callees = new Callees(
      project,
      names,
      resolver,
      options.callback.map((name) => name.toLowerCase()),
    );
    Object.assign(facts, followBodies({ project, names, callees }));
  },
  assignments(facts) {
    const { project, bodies, options } = facts;
    facts.writes = findAssignments(
      bodies,
      (dummy) => options.inferIntent && project.declarationOf(dummy)?.documentedIntent === 'in',
    );
  },
  callbacks(facts) {
    const { project, resolver, bodies, examples, writes, options } = facts;
    const finder = new CallbackFinder(project, resolver, bodies, examples, writes.direct);
    facts.supplied = options.callback.flatMap((name) => finder.named(name) ?? []);
    finder.inferAll();
    findFunptrInterfaces(project, bodies, resolver);
  },
  retention: ({ project, bodies }) => findRetention(project, bodies),
  effects(facts) {
    facts.calls = findEffects(facts.project, facts.bodies, facts.resolver);
  },
  'interface-bodies': ({ project, bodies }) => joinInterfaceBodies(project, bodies),
  intents({ project, bodies, writes, options }) {
    if (options.inferIntent) inferIntents(project, bodies, writes);
  },
  entries: ({ project }) => separateEntries(project),
  signatures({ project, names, resolver, options }) {
    const contradictions = new Contradictions(project, options.trustSignature);
    contradictions.compareDirectives(resolver);
    applySignatures(project, names, resolver, contradictions);
    shareCommonMembers(project, resolver);
  },
  'default-intents'({ project, options }) {
    if (options.defaultToInout) new DefaultToInout().visit(project.tree);
  },
  selection({ project, resolver, supplied, options }) {
    applySelection(project, options);
    resolver.instances.update();
    collectCallbacks(project, supplied);
  },
  recursion(facts) {
    facts.needRecursion = findNeedForRecursion(facts.project, facts.calls);
  },
  doubts: ({ project, writes }) => reportDoubts(project, writes),
} satisfies Record<string, (facts: Facts) => unknown>;

/** Runs the passes up to and with `last`, or all. */
export async function runPasses(project: Project, options: PassOptions, last?: string): Promise<Facts> {
  const facts = new Facts(project, options);
  project.stopOnErrors();
  for (const [name, pass] of Object.entries(PASSES)) {
    await pass(facts);
    if (name === last) break;
  }
  project.stopOnErrors();
  return facts;
}
