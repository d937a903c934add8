// Edits of a recording's labels. Spans are in order and never overlap, and what lies between them is reviewed.

import { UNSEEN } from "./state.js";

/** @typedef {import("./state.js").Span} Span */
/** @typedef {{start: number, end: number, before: Span[], after: Span[]}} Edit */

/**
 * @param {Span[]} spans
 * @param {number} start
 * @param {number} end
 * @returns {Span[]}
 */
function within(spans, start, end) {
  return spans
    .filter(([first, last]) => first < end && last > start && start < end)
    .map(([first, last, name]) => [Math.max(first, start), Math.min(last, end), name]);
}

/**
 * Return the spans with one more laid over them. With no name, its stretch is cleared.
 * @param {Span[]} spans
 * @param {Span} span
 */
export function painted(spans, span) {
  return [...within(spans, 0, span[0]), ...(span[2] ? [span] : []), ...within(spans, span[1], Infinity)];
}

/**
 * Return the spans without an event. Its place is reviewed only if all around it is.
 * @param {Span[]} spans
 * @param {Span} event
 */
export function without(spans, [start, end]) {
  const meetsUnseen = spans.some(
    ([first, last, name]) => name === UNSEEN && (last === start || first === end),
  );
  return painted(spans, [start, end, meetsUnseen ? UNSEEN : ""]);
}

/**
 * Mark a stretch as reviewed, or as not. The events in it stay.
 * @param {Span[]} spans
 * @param {Span} stretch
 * @param {boolean} isReviewed
 */
export function reviewed(spans, [start, end], isReviewed) {
  return eventsIn(spans, [start, end, ""]).reduce(
    painted,
    painted(spans, [start, end, isReviewed ? "" : UNSEEN]),
  );
}

/** @param {Span[]} spans */
function joined(spans) {
  /** @type {Span[]} */
  const result = [];
  for (const [start, end, name] of spans) {
    const previous = result.at(-1);
    if (name === UNSEEN && previous?.[2] === UNSEEN && previous[1] === start) previous[1] = end;
    else result.push([start, end, name]);
  }
  return result;
}

/**
 * Return the edit that leads from some spans to others, or null if they are the same.
 * It covers as little as it can, so that edits from another tab seldom meet it.
 * @param {Span[]} old
 * @param {Span[]} changed
 * @param {number} start Nothing differs before this,
 * @param {number} end nor after this, but for the events that reach over them.
 * @returns {Edit | null}
 */
export function editBetween(old, changed, start, end) {
  for (const [first, last, name] of old) {
    if (name !== UNSEEN && first < end && last > start)
      [start, end] = [Math.min(first, start), Math.max(last, end)];
  }
  const [before, after] = [old, joined(changed)].map((spans) => within(spans, start, end));
  return JSON.stringify(before) === JSON.stringify(after) ? null : { start, end, before, after };
}

/**
 * Return the whole events that reach into a stretch.
 * @param {Span[]} spans
 * @param {Span} stretch
 */
export function eventsIn(spans, [start, end]) {
  return spans.filter(([first, last, name]) => name !== UNSEEN && first < end && last > start);
}

/**
 * @param {Span[]} spans
 * @param {Edit} edit
 */
export function fits(spans, { start, end, before }) {
  const cutsAnEvent = eventsIn(spans, [start, end, ""]).some(([first, last]) => first < start || last > end);
  return !cutsAnEvent && JSON.stringify(within(spans, start, end)) === JSON.stringify(before);
}

/**
 * @param {Span[]} spans
 * @param {Edit} edit
 */
export function applied(spans, { start, end, after }) {
  return joined([...within(spans, 0, start), ...after, ...within(spans, end, Infinity)]);
}
