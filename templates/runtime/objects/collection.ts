/**
 * Finds the objects that JavaScript has dropped. A registry costs least, but reports only after a full collection, once
 * the event loop turns, and holds on to its records until then. So while objects or memory pile up without a word from
 * it, new objects are observed through the host instead, and are looked over in rounds.
 */
import { ON_GROWTH } from '../../../src/frame.js';
import { onCleanup } from '../calls/cleanup.js';
import { host } from '../host.js';

/** What outlives an object that is awaited. */
export interface Remains {
  readonly freed: boolean;
  abandon(): void;
}

const MOST_UNREPORTED = 1 << 16;
const SHORTEST_ROUND = 1 << 11;

let unreported = 0;
let isPilingUp = false;
/** Side by side: the host's references, and the remains of what they refer to. */
const references: number[] = [];
const observed: Remains[] = [];
/** How many of them end a round. */
let roundLength = SHORTEST_ROUND;
/** What a round has found. It waits for the next: the call that has just ended may yet read out of a dropped argument. */
let dropped: Remains[] = [];

const registry = new FinalizationRegistry<Remains>((remains) => {
  unreported = 0;
  remains.abandon();
});

/** Takes those that are gone off the list, into `dropped`. With `handsOver`, the registry gets the others. */
function sift(handsOver: boolean): void {
  let kept = 0;
  for (let i = 0; i < observed.length; i++) {
    const remains = observed[i];
    const reference = references[i];
    const object = remains.freed ? undefined : host.observed(reference);
    if (object !== undefined && !handsOver) {
      observed[kept] = remains;
      references[kept++] = reference;
      continue;
    }
    host.unobserve(reference);
    if (object !== undefined) registry.register(object, remains);
    else if (!remains.freed) dropped.push(remains);
  }
  observed.length = references.length = kept;
  roundLength = SHORTEST_ROUND + 3 * kept;
}

function takeDropped(): Remains[] {
  const taken = dropped;
  dropped = [];
  return taken;
}

/** Stands for a piece of garbage, whose report tells that the registry is heard again. */
const SIGNAL: Remains = {
  freed: false,
  abandon() {
    isPilingUp = false;
    sift(true);
    for (const remains of takeDropped()) remains.abandon();
  },
};

function startObserving(): void {
  if (!isPilingUp) registry.register({}, SIGNAL);
  isPilingUp = true;
}

function endRound(): void {
  const due = takeDropped();
  sift(false);
  for (const remains of due) remains.abandon();
}

host.listen(ON_GROWTH, () => {
  startObserving();
  endRound();
});

onCleanup(() => {
  if (observed.length >= roundLength) endRound();
});

export function awaitCollection(object: object, remains: Remains): void {
  if (isPilingUp) {
    references.push(host.observe(object));
    if (observed.push(remains) >= roundLength) host.requestCleanup();
  } else {
    registry.register(object, remains);
    if (++unreported === MOST_UNREPORTED) startObserving();
  }
}
