/** Compiles the wrappers of a large package when they are first called. They stand in wrappers.js, in parts. */
import { host, type Script } from '../host.js';

/** A part's wrappers, as `f0`, `f1` and so on. */
type Part = Record<string, unknown>;

/** Where a part was written. */
interface Place {
  part: number;
  line: number;
  offset: number;
  bytes: number;
}

/**
 * `edition` is in the heading of each part, and tells this build's file from another's. `shared` gives what a part
 * uses of index.js.
 */
export function deferredWrappers(edition: string): (place: Place, shared: () => object) => Part {
  // An open file outlasts the next build and the removal of its folder, as the rest of a loaded package does.
  const script = host.openScript?.('wrappers.js') as Script;

  function search(part: number, text: string): string | undefined {
    const start = text.indexOf(`// Part ${part} of ${edition}`);
    const end = text.indexOf(`// End of part ${part} of ${edition}`, start);
    return start < 0 || end < 0 ? undefined : text.slice(start, end);
  }

  return ({ part: number, line, offset, bytes }, shared) => {
    const compile = (_: object, name: string): unknown => {
      // A formatter or a change of line ends moves the parts.
      const text = search(number, script.read(offset, bytes)) ?? search(number, script.read());
      if (!text) throw new Error(`${script.url} is not the one that this package was built with. Run fbind again.`);
      const wrappers = (script.evaluate(text, line) as (shared: object) => Part)(shared());
      Object.setPrototypeOf(part, wrappers);
      return wrappers[name];
    };
    // Once the proxy is replaced, V8 can see through the part and inline a wrapper.
    const part: Part = Object.create(new Proxy({}, { get: compile }));
    return part;
  };
}
