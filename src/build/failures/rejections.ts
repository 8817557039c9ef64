import { FbindError } from '../../diagnostics.js';
import type { NativeFile } from '../../print/files.js';

/** The entities whose shims a failed compilation blames, each with the compiler's first message about it. */
export function rejectedSubjects(failure: unknown, native: NativeFile[]): Map<string, string> {
  const rejected = new Map<string, string>();
  for (const { location, message } of failure instanceof FbindError ? failure.diagnostics : []) {
    const shim = native.find(({ path }) => location?.file.endsWith(`/${path}`));
    const subject = location && shim?.subjects?.[location.line - 1];
    if (subject !== undefined && !rejected.has(subject)) rejected.set(subject, message);
  }
  return rejected;
}
