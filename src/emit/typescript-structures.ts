/** Turns the plan of a package's script into ts-morph's structures. */
import type * as morph from 'ts-morph';
import type {
  ClassPlan,
  ConstantPlan,
  FunctionPlan,
  NamespacePlan,
  Parameter,
  ScriptPlan,
  Signature,
} from '../plan/model.js';
import { indent, key } from '../plan/names.js';

export interface ScriptJob {
  script: ScriptPlan;
  callsJavaScript: boolean;
}

/** The parts of the runtime that wrappers know as `$name`. */
const HOT = [
  'frame',
  'frame64',
  'call',
  'sizeIf',
  'putDoubles',
  'putOutputDoubles',
  'takeDoubles',
  'borrowDoubles',
  'returnDoubles',
];

type Morph = typeof morph;
type Statement = string | morph.StatementStructures;

/** Users' comments must not end the one that they stand in, nor give TypeScript orders. */
function docText(doc: string): string {
  return doc
    .replaceAll('*/', '*\\/')
    .replace(/@(?=internal|ts-(?!ignore$))/g, '\\@')
    .replace(/\r\n?|[\u2028\u2029]/g, '\n')
    .replace(/^\//gm, ' /');
}

function docs(doc: string): string[] {
  return doc === '' ? [] : [docText(doc)];
}

/** A comment for a place that has no structure. `@ts-ignore` counts only on a comment's last line. */
function comment(doc: string): string[] {
  const lines = docText(doc).split('\n');
  if (lines.length === 1) return doc === '' ? [] : [`/** ${lines[0]} */`];
  const body = ['/**', ...lines.map((line) => ` * ${line}`.trimEnd())];
  return doc.endsWith('@ts-ignore') ? [...body.slice(0, -1), `${body.at(-1)} */`] : [...body, ' */'];
}

function parameters(list: Parameter[]): morph.OptionalKind<morph.ParameterDeclarationStructure>[] {
  return list.map(({ name, type, optional, rest }) => ({
    name,
    type,
    hasQuestionToken: optional,
    isRestParameter: rest,
  }));
}

function signature({
  parameters: list,
  returns,
  doc,
}: Signature): Pick<morph.FunctionDeclarationStructure, 'parameters' | 'returnType' | 'docs' | 'leadingTrivia'> {
  const documented = doc.endsWith('@ts-ignore')
    ? { leadingTrivia: `${comment(doc).join('\n')}\n` }
    : { docs: docs(doc) };
  return { parameters: parameters(list), returnType: returns || undefined, ...documented };
}

function callable(plan: FunctionPlan): ReturnType<typeof signature> & {
  name: string;
  isAsync?: boolean;
  statements: string[];
  overloads?: ReturnType<typeof signature>[];
} {
  const overloads = plan.overloads?.map(signature);
  return {
    ...signature(overloads && !plan.doc.endsWith('@ts-ignore') ? { ...plan, doc: '' } : plan),
    name: plan.name,
    isAsync: plan.isAsync,
    statements: plan.body,
    overloads,
  };
}

function classStructure({ StructureKind, Scope }: Morph, plan: ClassPlan): morph.ClassDeclarationStructure {
  const values = { name: 'values', type: 'unknown[]', isRestParameter: true };
  return {
    kind: StructureKind.Class,
    name: plan.name,
    docs: docs(plan.doc),
    extends: plan.parent,
    isAbstract: plan.abstract,
    // A private member makes TypeScript tell classes apart that look alike.
    properties: [{ name: `${plan.name}$brand`, scope: Scope.Private, hasDeclareKeyword: true, type: 'never' }],
    ctors: [
      { overloads: plan.constructors.map(signature), parameters: [values], statements: ['super(...(values as []));'] },
    ],
    getAccessors: plan.properties.map(({ name, getter }) => ({ ...callable(getter), name: key(name) })),
    setAccessors: plan.properties.flatMap(({ name, setter }) =>
      setter ? [{ ...callable(setter), name: key(name), returnType: undefined }] : [],
    ),
    methods: plan.methods.map((method) => ({
      ...callable(method),
      name: key(method.name),
    })) as morph.MethodDeclarationStructure[],
  };
}

function constant(
  { StructureKind, VariableDeclarationKind }: Morph,
  { name, type, doc, initializer }: ConstantPlan,
): morph.VariableStatementStructure {
  return {
    kind: StructureKind.VariableStatement,
    declarationKind: VariableDeclarationKind.Const,
    docs: docs(doc),
    declarations: [{ name, type, initializer: initializer.join('\n') }],
  };
}

function namespace(ts: Morph, { name, doc, values, properties }: NamespacePlan): Statement[] {
  const members = [
    ...values.flatMap((each) => [...comment(each.doc), `readonly ${key(each.name)}: ${each.type};`]),
    ...properties.flatMap(({ name, getter, setter }) => [
      ...comment(getter.doc),
      `get ${key(name)}(): ${getter.returns};`,
      ...(setter ? [`set ${key(name)}(value: ${setter.parameters[0]?.type});`] : []),
    ]),
  ];
  const fields = [
    ...values.map((each) => (each.name === each.value ? `${each.name},` : `${key(each.name)}: ${each.value},`)),
    ...properties.flatMap(({ name, getter, setter }) => [
      `get ${key(name)}(): ${getter.returns} { return ${getter.name}(); },`,
      ...(setter ? [`set ${key(name)}(value: ${setter.parameters[0]?.type}) { ${setter.name}(value); },`] : []),
    ]),
  ];
  const classes = values.filter(({ isClass }) => isClass);
  // So that `shapes.circle` is a type as well as a value.
  const types: Statement[] =
    classes.length === 0
      ? []
      : [
          {
            kind: ts.StructureKind.Module,
            name,
            hasDeclareKeyword: true,
            statements: [`export type { ${classes.map((each) => `${each.value}$class as ${each.name}`).join(', ')} };`],
          },
        ];
  return [
    { kind: ts.StructureKind.TypeAlias, name: `${name}$Members`, type: ['{', ...indent(members), '}'].join('\n') },
    constant(ts, { name, doc, type: `${name}$Members`, initializer: ['$.namespace({', ...indent(fields), '})'] }),
    ...types,
  ];
}

export function statementsOf(ts: Morph, { script, callsJavaScript }: ScriptJob): Statement[] {
  const { StructureKind } = ts;
  const runtime = './runtime/index.js';
  return [
    '// Generated by fbind. Changes will be lost.',
    { kind: StructureKind.ImportDeclaration, namespaceImport: '$', moduleSpecifier: runtime },
    ...(callsJavaScript
      ? [{ kind: StructureKind.ImportDeclaration, moduleSpecifier: './runtime/bridge.js' } as const]
      : []),
    {
      kind: StructureKind.ExportDeclaration,
      namedExports: ['FortranError', 'FortranUnit', 'NDArray'],
      moduleSpecifier: runtime,
    },
    {
      kind: StructureKind.ExportDeclaration,
      isTypeOnly: true,
      namedExports: ['Complex', 'CPointer'],
      moduleSpecifier: runtime,
    },
    "// V8 folds a module's own constants into its code, but not those that it imports.",
    `const { ${HOT.map((name) => `${name}: $${name}`).join(', ')} } = $;`,
    ...script.aliases.map(
      ({ name, type, doc }): Statement => ({ kind: StructureKind.TypeAlias, name, type, docs: docs(doc) }),
    ),
    ...script.classes.map(
      ({ name }): Statement => ({ kind: StructureKind.TypeAlias, name: `${name}$class`, type: name }),
    ),
    ...script.functions.map(
      (plan) => ({ kind: StructureKind.Function, ...callable(plan) }) as morph.FunctionDeclarationStructure,
    ),
    ...script.classes.map((plan) => classStructure(ts, plan)),
    ...script.constants.map((plan) => constant(ts, plan)),
    ...script.statements,
    ...script.namespaces.flatMap((plan) => namespace(ts, plan)),
    [
      'export {',
      ...indent(script.exports.map(({ name, local }) => (name === local ? `${name},` : `${local} as ${name},`))),
      '};',
    ].join('\n'),
  ];
}
