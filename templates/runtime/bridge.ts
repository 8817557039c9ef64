/** Serves the Fortran module fbind_js. Only packages that use that module load this file. */
import {
  BRIDGE_CATCHES,
  BRIDGE_DATA,
  BRIDGE_OPERATION,
  BRIDGE_SUBJECT,
  BRIDGE_TEXT,
  JS_TAG_BOOLEAN,
  JS_TAG_HANDLE,
  JS_TAG_NULL,
  JS_TAG_NUMBER,
  JS_TAG_UNDEFINED,
  OP_ARRAY,
  OP_ARRAY_SIZE,
  OP_ARRAY_VALUES,
  OP_CALL,
  OP_COPY,
  OP_ELEMENT,
  OP_GLOBAL,
  OP_IMPORT,
  OP_INTEGER,
  OP_KEEP,
  OP_LEND,
  OP_LOGICAL,
  OP_METHOD,
  OP_NEW,
  OP_OBJECT,
  OP_PROPERTY,
  OP_REAL,
  OP_SET,
  OP_STRING,
  OP_STRING_LENGTH,
  OP_STRING_TEXT,
} from '../../src/frame.js';
import { operandFrom } from './arguments/conversion.js';
import { ANY_RANK, LASTING } from './arguments/modes.js';
import { present } from './arrays/ndarray.js';
import { Region, viewOf } from './arrays/regions.js';
import { copyOf, placeAt } from './arrays/results.js';
import { isArrayLike } from './arrays/sources.js';
import { type Place, transfer } from './arrays/transfer.js';
import { serveBridge } from './callbacks/callbacks.js';
import { onCleanup } from './calls/cleanup.js';
import { pendingJobs } from './calls/jobs.js';
import { wrongType } from './errors.js';
import { activity, frame } from './frame.js';
import { host } from './host.js';
import { elements } from './values/elements.js';
import { int32, logical, real } from './values/scalars.js';
import { exactText } from './values/strings.js';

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
  if (tag === JS_TAG_NUMBER) return payload;
  if (tag === JS_TAG_BOOLEAN) return payload !== 0;
  if (tag !== JS_TAG_HANDLE) return tag === JS_TAG_NULL ? null : undefined;
  if (!handles.has(payload) && !lasting.has(payload))
    throw new TypeError('fbind_js: this value is from an earlier call; save it with js_keep');
  const value = handles.has(payload) ? handles.get(payload)?.value : lasting.get(payload);
  return value instanceof Lent ? viewOf(value.place, arrayTypes[value.type], loan, []).value : value;
}

function encode(value: unknown): [number, number] {
  if (value === undefined || value === null) return [value === null ? JS_TAG_NULL : JS_TAG_UNDEFINED, 0];
  if (typeof value === 'boolean' || typeof value === 'number')
    return [typeof value === 'number' ? JS_TAG_NUMBER : JS_TAG_BOOLEAN, Number(value)];
  if (lastingIds.has(value)) return [JS_TAG_HANDLE, lastingIds.get(value) as number];
  handles.set(++lastId, { value, job: pendingJobs().latest });
  host.requestCleanup();
  return [JS_TAG_HANDLE, lastId];
}

function keep(value: unknown): unknown {
  if (!lastingIds.has(value)) {
    lastingIds.set(value, ++lastId);
    lasting.set(lastId, value);
  }
  return value;
}

/** A value lasts until every call that could have made it has ended. */
function forgetFinished(): void {
  const { oldest = Number.POSITIVE_INFINITY } = pendingJobs();
  for (const [id, { job }] of handles) {
    if (activity.depth > 0 || job >= oldest) break;
    handles.delete(id);
  }
  if (handles.size > 0) host.requestCleanup();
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
const numbers = (subject: unknown) =>
  operandFrom(subject, elements.float64, ANY_RANK, 'fbind_js: the value', LASTING).detach();
const string = (subject: unknown): string =>
  typeof subject === 'string' ? subject : wrongType('fbind_js: the value', 'a string', subject);

const operations: Record<number, (request: Request) => unknown> = {
  [OP_IMPORT]: ({ text }) => keep(host.importModule(text)),
  [OP_GLOBAL]: ({ text }) => property(globalThis, text),
  [OP_PROPERTY]: ({ subject, text }) => property(subject, text),
  [OP_ELEMENT]: ({ subject, values }) => property(subject, values()[0]),
  [OP_SET]: ({ subject, text, values }) => {
    (subject as Record<string, unknown>)[text] = values()[0];
  },
  [OP_CALL]: ({ subject, values }) => callable(subject, 'the value')(...values()),
  [OP_METHOD]: ({ subject, text, values }) => Reflect.apply(callable(property(subject, text), text), subject, values()),
  [OP_NEW]: ({ subject, values }) => Reflect.construct(callable(subject, 'the value'), values()),
  [OP_STRING]: ({ text }) => text,
  [OP_OBJECT]: () => ({}),
  [OP_ARRAY]: ({ values }) => values(),
  [OP_COPY]: ({ subject, data }) =>
    present(arrayTypes[subject as number], copyOf(data, arrayTypes[subject as number]), data.shape),
  [OP_LEND]: ({ subject, data }) => new Lent(data, subject as number),
  [OP_KEEP]: ({ subject }) => keep(subject),
  [OP_REAL]: ({ subject }) => real(subject, 'fbind_js: the value'),
  [OP_INTEGER]: ({ subject }) => int32(subject, 'fbind_js: the value'),
  [OP_LOGICAL]: ({ subject }) => logical(subject, 'fbind_js: the value'),
  [OP_STRING_LENGTH]: ({ subject }) => host.utf8Length(string(subject)),
  [OP_STRING_TEXT]: ({ subject, data }) => transfer(data, new TextEncoder().encode(string(subject)), true),
  [OP_ARRAY_SIZE]: ({ subject }) =>
    isArrayLike(subject) ? numbers(subject).size : wrongType('fbind_js: the value', 'an array', subject),
  [OP_ARRAY_VALUES]: ({ subject, data }) => transfer(data, numbers(subject).data, true),
};

function answerRequest(): void {
  const [operation, catches, tag, payload] = [
    frame[BRIDGE_OPERATION],
    frame[BRIDGE_CATCHES],
    frame[BRIDGE_SUBJECT],
    frame[BRIDGE_SUBJECT + 1],
  ];
  const [name, data] = [placeAt(BRIDGE_TEXT), placeAt(BRIDGE_DATA)];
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
  frame.set(encode(result), BRIDGE_SUBJECT);
  frame[BRIDGE_CATCHES] = failed ? 1 : 0;
}

/** Lets the package's Fortran use fbind_js. */
export function openBridge(): void {
  onCleanup(forgetFinished);
  serveBridge(answerRequest);
}
