/** Runs a main program in an instance of its own. */
import { FortranError, outOfRange, wrongType } from '../../errors.js';
import { programs } from '../../identity.js';
import { transport } from '../chosen-transport.js';
import type { Stream } from '../transport.js';
import { openSession } from './instance.js';
import { type Abortable, INSTANCE_OPTIONS, type InstanceOptions, settingsOf } from './settings.js';

export interface ProgramOptions extends InstanceOptions, Abortable {}

export interface ProgramResult {
  /** As the program's own executable would give it: 3 for `stop 3`. */
  status: number;
  stdout: string;
  stderr: string;
  /** What the private folder holds at the end. */
  files: Record<string, Uint8Array>;
}

/** The characters of one stream that are kept, which is well below the longest string. */
const OUTPUT_LIMIT = 2 ** 27;

export async function runProgram(name: unknown, options?: unknown): Promise<ProgramResult> {
  if (typeof name !== 'string') wrongType('runProgram: the name', 'a string', name);
  const program = programs.find((each) => each.toLowerCase() === name.toLowerCase());
  const wanted =
    programs.length > 0 ? `be one of ${programs.join(', ')}` : 'be a program, and none was built (--program)';
  if (program === undefined) outOfRange('runProgram: the name', wanted, `'${name}'`);
  const given = settingsOf(options, 'runProgram', [...INSTANCE_OPTIONS, 'abortSignal']);
  if (given.abortSignal?.aborted) throw given.abortSignal.reason;

  const output = { stdout: '', stderr: '' };
  const gather = (stream: Stream) => (text: string) => {
    const route = given[stream];
    if (route === 'ignore') return;
    if (output[stream].length + text.length > OUTPUT_LIMIT)
      throw new FortranError('MEMORY', program, `it wrote more than ${OUTPUT_LIMIT} characters to ${stream}`);
    output[stream] += text;
    if (route === 'inherit') transport.write(stream, new TextEncoder().encode(text));
    else route?.(text);
  };
  // Programs write files by fixed names, so each has a private folder unless it is told where to work.
  const files = given.files ?? (given.cwd === undefined ? [] : undefined);
  const settings = { ...given, files, stdout: gather('stdout'), stderr: gather('stderr') };
  const session = await openSession(settings, program, false);
  try {
    const status = (await session.ask(program, 'program', [program], given.abortSignal)) as number;
    const left = files ? await session.closeForFiles() : {};
    await session.close('the program has ended');
    return { status, ...output, files: left };
  } finally {
    await session.close('the program has ended');
  }
}
