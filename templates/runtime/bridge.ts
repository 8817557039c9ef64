/** Serves the Fortran module fbind_js. Only packages that use that module load this file. */
import { addon } from './addon.js';
import { serveBridge } from './callbacks.js';
import { elements } from './elements.js';
import { wrongType } from './errors.js';
import { activity, frame } from './frame.js';
import { array } from './inputs.js';
import { pendingJobs } from './jobs.js';
import { present } from './ndarray.js';
import { Region, viewOf } from './regions.js';
import { copyOf, placeAt } from './results.js';
import { int32, logical, real } from './scalars.js';
import { whenSettled } from './settling.js';
import { isArrayLike } from './sources.js';
import { exactText } from './strings.js';
import { type Place, transfer } from './transfer.js';

/** The slots of a request, the tags of a value and the operations, as native/fbind_js.f90 has them. */
const [OPERATION, CATCHES, SUBJECT, TEXT, DATA] = [1, 2, 4, 6, 18];
const [UNDEFINED, NULL, BOOLEAN, NUMBER, HANDLE] = [0, 1, 2, 3, 4];

/** An array of Fortran's, which is a view only during each request that it is part of. */
class Lent {
  constructor(
    readonly place: Place,
    readonly type: number,
  ) {}
}

const arrayTypes = [elements.float64, elements.float32, elements.int32];
const handles = new Map<number, { value: unknown; job: number }>();
const lasting = new Map<number, unknown>();
const lastingIds = new Map<unknown, number>();
let lastId = 0;

function decode(tag: number, payload: number, loan: Region): unknown {
  if (tag !== HANDLE) return [undefined, null, payload !== 0, payload][tag];
  if (!handles.has(payload) && !lasting.has(payload))
    throw new TypeError('fbind_js: this value is from an earlier call; save it with js_keep');
  const value = handles.has(payload) ? handles.get(payload)?.value : lasting.get(payload);
  return value instanceof Lent ? viewOf(value.place, arrayTypes[value.type], loan, []).value : value;
}

function encode(value: unknown): [number, number] {
  if (value === undefined || value === null) return [value === null ? NULL : UNDEFINED, 0];
  if (typeof value === 'boolean' || typeof value === 'number')
    return [typeof value === 'number' ? NUMBER : BOOLEAN, Number(value)];
  if (lastingIds.has(value)) return [HANDLE, lastingIds.get(value) as number];
  handles.set(++lastId, { value, job: pendingJobs().latest });
  addon.requestSettle();
  return [HANDLE, lastId];
}

function keep(value: unknown): unknown {
  if (!lastingIds.has(value)) {
    lastingIds.set(value, ++lastId);
    lasting.set(lastId, value);
  }
  return value;
}

/** A value lasts until every call that could have made it has ended. */
whenSettled(() => {
  const { oldest = Number.POSITIVE_INFINITY } = pendingJobs();
  for (const [id, { job }] of handles) {
    if (activity.depth > 0 || job >= oldest) break;
    handles.delete(id);
  }
  if (handles.size > 0) addon.requestSettle();
});

/** Looks from the working folder, as a script there would, and then from the package. */
function importModule(name: string): unknown {
  const { createRequire } = process.getBuiltinModule('node:module');
  const fromHere = createRequire(`${process.cwd()}/`);
  try {
    fromHere.resolve(name);
  } catch {
    return createRequire(import.meta.url)(name);
  }
  return fromHere(name);
}

interface Request {
  subject: unknown;
  text: string;
  data: Place;
  values(): unknown[];
}

function callable(value: unknown, name: string): (...values: unknown[]) => unknown {
  return typeof value === 'function' ? (value as () => unknown) : wrongType(`fbind_js: ${name}`, 'a function', value);
}

const property = (subject: unknown, key: unknown): unknown => (subject as Record<string, unknown>)[key as string];
const numbers = (subject: unknown) => array(subject, elements.float64, -1, 'fbind_js: the value', 'read').detach();
const string = (subject: unknown): string =>
  typeof subject === 'string' ? subject : wrongType('fbind_js: the value', 'a string', subject);

const operations: ((request: Request) => unknown)[] = [
  ({ text }) => keep(importModule(text)),
  ({ text }) => property(globalThis, text),
  ({ subject, text }) => property(subject, text),
  ({ subject, values }) => property(subject, values()[0]),
  ({ subject, text, values }) => {
    (subject as Record<string, unknown>)[text] = values()[0];
  },
  ({ subject, values }) => callable(subject, 'the value')(...values()),
  ({ subject, text, values }) => Reflect.apply(callable(property(subject, text), text), subject, values()),
  ({ subject, values }) => Reflect.construct(callable(subject, 'the value'), values()),
  ({ text }) => text,
  () => ({}),
  ({ values }) => values(),
  ({ subject, data }) =>
    present(arrayTypes[subject as number], copyOf(data, arrayTypes[subject as number]), data.shape),
  ({ subject, data }) => new Lent(data, subject as number),
  ({ subject }) => keep(subject),
  ({ subject }) => real(subject, 'fbind_js: the value'),
  ({ subject }) => int32(subject, 'fbind_js: the value'),
  ({ subject }) => logical(subject, 'fbind_js: the value'),
  ({ subject }) => Buffer.byteLength(string(subject)),
  ({ subject, data }) => transfer(data, new Uint8Array(Buffer.from(string(subject))), true),
  ({ subject }) =>
    isArrayLike(subject) ? numbers(subject).size : wrongType('fbind_js: the value', 'an array', subject),
  ({ subject, data }) => transfer(data, numbers(subject).data, true),
];

serveBridge(() => {
  const [operation, catches, tag, payload] = [frame[OPERATION], frame[CATCHES], frame[SUBJECT], frame[SUBJECT + 1]];
  const [name, data] = [placeAt(TEXT), placeAt(DATA)];
  const loan = new Region();
  let failed = false;
  let result: unknown;
  try {
    const letters = exactText(name.address === 0 ? 0 : name.item);
    const values = (): unknown[] => {
      const pairs = data.address === 0 ? new Float64Array(0) : (copyOf(data, elements.float64) as Float64Array);
      return Array.from({ length: pairs.length / 2 }, (_, i) => decode(pairs[2 * i], pairs[2 * i + 1], loan));
    };
    const text = name.address === 0 ? '' : (letters.read(copyOf(name, letters), 0) as string);
    result = operations[operation]({ subject: decode(tag, payload, loan), text, data, values });
  } catch (error) {
    if (catches === 0) throw error;
    [failed, result] = [true, error instanceof Error ? `${error.name}: ${error.message}` : String(error)];
  } finally {
    loan.end();
  }
  frame.set(encode(result), SUBJECT);
  frame[CATCHES] = failed ? 1 : 0;
});
