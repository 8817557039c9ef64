/**
 * To make a view and end it takes a microsecond or two. So one outlasts its callback for as long as none of the caller's
 * code runs, in case the next callback is lent the same memory.
 */

export interface StandingView {
  /** The interface of its callback, and where the frame of that has it. */
  readonly signature: object;
  readonly slot: number;
  /** Whether its callback has returned. */
  readonly isClosed: boolean;
  end(): void;
}

export const standingViews: StandingView[] = [];

function endAt(index: number): void {
  standingViews.splice(index, 1)[0].end();
}

/** Before a callback of `signature`, which sees to its own, and at the end of a run of callbacks. */
export function endViewsOfOthers(signature: object | undefined): void {
  for (let i = standingViews.length - 1; i >= 0; i--)
    if (standingViews[i].signature !== signature && standingViews[i].isClosed) endAt(i);
}

export function endViewsAt(slot: number): void {
  for (let i = standingViews.length - 1; i >= 0; i--)
    if (standingViews[i].slot === slot && standingViews[i].isClosed) endAt(i);
}
