import type { Location } from '../diagnostics.js';

/** One documented part of a generated package's API. All strings are plain text. */
export interface ReferenceEntry {
  kind: 'module' | 'common' | 'function' | 'class' | 'constructor' | 'method' | 'property' | 'constant';
  /** The name in JavaScript. */
  name: string;
  /** In TypeScript, one for each overload, such as `dot(x: Vector, y: Vector): number`. */
  signatures: string[];
  doc: string;
  /** Arguments and outputs, each with its Fortran declaration. */
  parameters: { name: string; declaration: string; doc: string }[];
  members: ReferenceEntry[];
  /** Whether the package exports it at the top level. */
  topLevel: boolean;
  location: Location;
}
