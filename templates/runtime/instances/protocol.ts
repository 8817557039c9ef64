/** What an instance and its caller say to each other. Each answers the other's latest request before any earlier one. */

/** A value as JSON can hold it: see packing.ts. */
export type Packed = number | string | boolean | null | [tag: string, ...parts: unknown[]];

/** The names that lead from a package's exports to a function, a class or a namespace. */
export type ExportPath = string[];

export type Operation =
  'start' | 'call' | 'new' | 'get' | 'assign' | 'dispose' | 'addFiles' | 'readFile' | 'writeFile' | 'program';

/** What a name stands for: a number is a class, and an object a namespace. */
export type Outline = 'function' | 'property' | number | { [name: string]: Outline };

export interface ClassOutline {
  name: string;
  parent?: number;
  members: Record<string, Outline>;
  statics: Record<string, Outline>;
}

/** An array of the request that has changed, by its place among the request's objects. */
export type Change = [place: number, now: Packed, before?: Packed];

export interface Request {
  is: 'request';
  operation: Operation;
  values: Packed[];
}

export interface Answer {
  is: 'answer';
  failed: boolean;
  value: Packed;
  changes: Change[];
}

export interface Message {
  body: (Request | Answer | { is: 'notice' }) & {
    /** The other's references that the sender has dropped, each with how often it got it. */
    dropped?: [id: number, times: number][];
    /** The classes that no earlier message has described. */
    classes?: ClassOutline[];
    /** The bytes that the instance has gained, while the caller has handles that might hold them. */
    grown?: number;
  };
  /** The bytes of typed arrays. One that is received owns its whole buffer. */
  buffers: Uint8Array[];
}
