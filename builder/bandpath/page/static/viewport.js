// The stretch of the recording that is shown.

import { changed, current, state } from "./state.js";

const FEWEST_SAMPLES = 10;

export function shown() {
  return state.view.end - state.view.start;
}

/**
 * @param {number} start
 * @param {number} length
 */
export function show(start, length) {
  const { samples } = current();
  length = Math.min(Math.max(length, FEWEST_SAMPLES), samples);
  start = Math.max(Math.min(start, samples - length), 0);
  state.view = { start, end: start + length };
  changed();
}

/**
 * @param {number} factor Below 1 zooms in.
 * @param {number} [fixed] The sample that keeps its place.
 */
export function zoom(factor, fixed = middle()) {
  const length = Math.max(shown() * factor, FEWEST_SAMPLES);
  show(fixed - ((fixed - state.view.start) * length) / shown(), length);
}

/** @param {number} share Of the view's width. */
export function pan(share) {
  show(state.view.start + share * shown(), shown());
}

/**
 * Bring a span into view, at a size at which it can be judged. A view that serves is left alone.
 * @param {import("./state.js").Span} span
 */
export function reveal([start, end]) {
  const size = Math.max(end - start, 20);
  const isWellSized = shown() >= 1.5 * size && shown() <= 40 * size;
  const margin = shown() / 10;
  if (isWellSized && start > state.view.start + margin && end < state.view.end - margin) return;
  const length = isWellSized ? shown() : 12 * size;
  show((start + end - length) / 2, length);
}

function middle() {
  const { start, end } = state.view;
  const span = state.selection?.span;
  return span && span[0] >= start && span[1] <= end ? (span[0] + span[1]) / 2 : (start + end) / 2;
}
