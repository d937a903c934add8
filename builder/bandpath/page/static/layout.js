// Where each lane of the canvas lies, and which sample a pixel shows.

import { current, state } from "./state.js";
import { shown } from "./viewport.js";

/** @typedef {{top: number, height: number}} Lane */

export const canvas = /** @type {HTMLCanvasElement} */ (document.getElementById("canvas"));
export const LEFT = 92; // pixels, for the lanes' names

export function width() {
  return Math.max(canvas.clientWidth - LEFT - 10, 1);
}

/** @param {number} sample */
export function xOf(sample) {
  return LEFT + ((sample - state.view.start) * width()) / shown();
}

/** @param {number} x */
export function sampleAt(x) {
  return state.view.start + ((x - LEFT) * shown()) / width();
}

export function lanes() {
  const hasDetector = state.scored.length > 0;
  const fixed = {
    overview: 40,
    ruler: 22,
    labels: 30,
    events: hasDetector ? 26 : 0,
    scores: hasDetector ? 76 : 0,
  };
  const room = canvas.clientHeight - Object.values(fixed).reduce((sum, height) => sum + height) - 4;
  let top = 0;
  /** @param {number} height */
  const next = (height) => ({ top: (top += height) - height, height });
  return {
    overview: next(fixed.overview),
    ruler: next(fixed.ruler),
    signal: next(current().isSound ? Math.round(0.4 * room) : room),
    spectrogram: next(current().isSound ? Math.round(0.6 * room) : 0),
    labels: next(fixed.labels),
    events: next(fixed.events),
    scores: next(fixed.scores),
  };
}

/**
 * @param {Lane} lane
 * @param {number} y
 */
export function holds({ top, height }, y) {
  return y >= top && y < top + height;
}
