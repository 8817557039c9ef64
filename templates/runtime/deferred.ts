/** Compiles the wrappers of a large package when they are first called. They stand in wrappers.js, in parts. */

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
  const { fstatSync, openSync, readSync } = process.getBuiltinModule('node:fs');
  const url = new URL('../wrappers.js', import.meta.url);
  // An open file outlasts the next build and the removal of its folder, as the rest of a loaded package does.
  const file = openSync(url, 'r');

  function search(part: number, offset: number, bytes: number): string | undefined {
    const buffer = Buffer.alloc(bytes);
    const text = buffer.toString('utf8', 0, readSync(file, buffer, 0, bytes, offset));
    const start = text.indexOf(`// Part ${part} of ${edition}`);
    const end = text.indexOf(`// End of part ${part} of ${edition}`, start);
    return start < 0 || end < 0 ? undefined : text.slice(start, end);
  }

  return ({ part: number, line, offset, bytes }, shared) => {
    const compile = (_: object, name: string): unknown => {
      // A formatter or a change of line ends moves the parts.
      const text = search(number, offset, bytes) ?? search(number, 0, fstatSync(file).size);
      if (!text) throw new Error(`${url} is not the one that this package was built with. Run fbind again.`);
      const { runInThisContext } = process.getBuiltinModule('node:vm');
      const wrappers: Part = runInThisContext(text, { filename: url.href, lineOffset: line - 1 })(shared());
      Object.setPrototypeOf(part, wrappers);
      return wrappers[name];
    };
    // Once the proxy is replaced, V8 can see through the part and inline a wrapper.
    const part: Part = Object.create(new Proxy({}, { get: compile }));
    return part;
  };
}
