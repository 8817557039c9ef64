/** The plan of a package: all that the emitters print. Code is held as lines. */
import type { Diagnostic } from '../diagnostics.js';
import type { PlanOptions } from './options.js';
import type { ReferenceEntry } from './reference.js';

export interface Parameter {
  name: string;
  type: string;
  optional?: boolean;
  rest?: boolean;
}

export interface Signature {
  parameters: Parameter[];
  returns: string;
  doc: string;
}

export interface FunctionPlan extends Signature {
  name: string;
  body: string[];
  isAsync?: boolean;
  overloads?: Signature[];
}

export interface PropertyPlan {
  name: string;
  getter: FunctionPlan;
  setter?: FunctionPlan;
  /** The fields of the runtime's `Pattern` for what the setter takes. */
  pattern?: string[];
}

export interface ClassPlan {
  name: string;
  doc: string;
  parent: string;
  abstract: boolean;
  constructors: Signature[];
  properties: PropertyPlan[];
  methods: FunctionPlan[];
}

export interface ConstantPlan {
  name: string;
  type: string;
  doc: string;
  initializer: string[];
}

export interface NamespacePlan {
  name: string;
  doc: string;
  /** Functions, classes and literals, each with the expression that gives it. */
  values: { name: string; value: string; type: string; doc: string; isClass?: boolean }[];
  /** Each names the functions that get and set it. */
  properties: PropertyPlan[];
}

export interface ScriptPlan {
  aliases: { name: string; type: string; doc: string }[];
  /** The functions of procedures, none of which runs while the package loads. */
  wrappers: FunctionPlan[];
  /** All others. */
  functions: FunctionPlan[];
  classes: ClassPlan[];
  /** Tables that wrappers use, and then constants that are read from Fortran. */
  constants: ConstantPlan[];
  statements: string[];
  namespaces: NamespacePlan[];
  exports: { name: string; local: string }[];
}

export interface FortranImport {
  module: string;
  name: string;
  alias: string;
}

/** A procedure or a type definition in generated Fortran. */
export interface FortranPiece {
  name: string;
  imports: FortranImport[];
  lines: string[];
  /** Modules that `lines` use themselves. */
  uses: string[];
  /** `external` procedures stand outside any module. */
  place: 'specification' | 'contains' | 'external';
  /** Stands for the entity that it is for, which can be left out if the compiler rejects it. */
  subject?: string;
}

export type Turn = 'FBIND_ALONE' | 'FBIND_SHARED' | 'FBIND_ANY_TIME';

/** One entry of the addon's table. */
export interface Routine {
  label: string;
  /** The C function that unpacks the frame. */
  runner: string;
  c: string[];
  slots: number;
  turn: Turn;
  arrays: number[];
  objects: number[];
}

export interface NativePlan {
  routines: Routine[];
  shims: FortranPiece[];
  /** What shims share for derived types. */
  objectHelpers: FortranPiece[];
  /** Whole modules, one for each layout of a common block. */
  commonModules: { name: string; lines: string[] }[];
  /** The functions that give the address of each trampoline. */
  trampolines: string[];
  externalCallbacks: number;
  hasObjects: boolean;
  userCode: string[];
  /** Whether any C comes from a signature. */
  hasSignatureCode: boolean;
}

export interface Plan {
  options: PlanOptions;
  script: ScriptPlan;
  native: NativePlan;
  reference: ReferenceEntry[];
  diagnostics: Diagnostic[];
  wrapped: { procedures: number; types: number; variables: number };
}
