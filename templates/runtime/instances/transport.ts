/** All that instances need of the platform: a `Child` for the caller, and a `Parent` for the instance. */
import type { Message } from './protocol.js';

export type Stream = 'stdout' | 'stderr';

export interface Launch {
  cwd: string | undefined;
  env: Record<string, string | undefined> | undefined;
  args: string[];
  hasInput: boolean;
  stdout: 'inherit' | 'ignore' | 'capture';
  stderr: 'inherit' | 'ignore' | 'capture';
}

/** How a child ended. */
export interface Ending {
  text: string;
  signal?: string;
  isOutOfMemory?: boolean;
}

export interface ChildEvents {
  /** All that the child wrote before it sent this has arrived. */
  message(message: Message): void;
  output(stream: Stream, bytes: Uint8Array): void;
  ended(ending: Ending): void;
}

export interface Child {
  send(message: Message): void;
  /** Adds to its standard input. */
  feed(bytes: Uint8Array): void;
  /** Whether it keeps the caller's process alive. */
  setBusy(isBusy: boolean): void;
  /** Lets it end as a program does, with its files written. */
  finish(): void;
  kill(): void;
  /** Once it has ended: what its private folder holds. */
  readFiles(): Promise<Record<string, Uint8Array>>;
  /** Once it has ended: removes what is left of it. */
  remove(): Promise<void>;
}

/** A value that follows the asynchronous work which a function starts. */
export interface Context<T> {
  run<Result>(value: T, work: () => Result): Result;
  getStore(): T | undefined;
  /** Forgets all values, until the next `run`. */
  disable(): void;
}

export interface Services {
  /** Writes to the caller's own stream. */
  write(stream: Stream, bytes: Uint8Array): void;
  /** Nothing where the platform cannot follow asynchronous work. */
  createContext<T>(): Context<T> | undefined;
  cores(): number;
}

export interface Transport extends Services {
  launch(options: Launch, events: ChildEvents): Child;
}

export interface Parent {
  /** Blocks until there is a message, unless there is a `suspend`. */
  receive(): Message | Promise<Message>;
  /** Has Fortran wait for the promise that `start` gives, and then make the same callback again. */
  suspend?(start: () => Promise<unknown>): never;
  send(message: Message): void;
  /** Makes the private folder, if there is none, and works there from now on. */
  enterPrivateFolder(): void;
  readFile(name: string): Uint8Array;
  writeFile(name: string, bytes: Uint8Array): void;
  /** The bytes that the instance takes. */
  memory(): number;
  collectGarbage(): void;
  /** Lets the event loop take a turn, in which finalisers run. */
  pause(): Promise<void>;
}
