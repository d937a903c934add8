// All that the page knows. Whoever changes it calls `changed`, and the views follow.

/** @typedef {[number, number, string]} Span Raw samples, with the end exclusive, and a name. */
/** @typedef {{classes: [string, number][], unseen: number, proposals: number, mistakes: number}} Summary */
/**
 * @typedef {object} Recording
 * @property {string} name
 * @property {number} samples
 * @property {number | null} rate
 * @property {string[]} channels
 * @property {boolean} isSound
 * @property {boolean} isClip
 * @property {Summary} summary
 */
/** @typedef {{spans: Span[], events: Span[], proposals: Span[], mistakes: Span[]}} Labels */
/** @typedef {{kind: "stretch" | "event" | "proposal" | "mistake", span: Span}} Selection */
/**
 * @typedef {object} Tuning
 * @property {string} step What the server is doing, or "" for nothing.
 * @property {number | null} done
 * @property {string} error
 * @property {string} score
 * @property {string[]} notes
 * @property {string[]} written
 * @property {string[]} commands
 */

export const UNSEEN = "?";

export const state = {
  /** @type {Recording[]} */
  recordings: [],
  number: 0, // of the recording that is shown
  /** @type {Labels} */
  labels: { spans: [], events: [], proposals: [], mistakes: [] },
  view: { start: 0, end: 1 },
  /** @type {Selection | null} */
  selection: null,
  /** @type {string[]} In the order of their keys. */
  classes: [],
  /** @type {string[]} The classes that the detector scores, if there is one. */
  scored: [],
  detectors: 0, // so far, so that stale scores are known
  /** @type {Tuning | null} */
  tuning: null,
  /** @type {number | null} The sample that is being played. */
  playing: null,
  /** @type {"" | "saving" | "saved" | "failed"} */
  saving: "",
  error: "",
};

/** @type {(() => void)[]} */
const listeners = [];
let isPending = false;

/** @param {() => void} listener */
export function onChange(listener) {
  listeners.push(listener);
}

export function changed() {
  if (isPending) return;
  isPending = true;
  requestAnimationFrame(() => {
    isPending = false;
    if (state.recordings.length) listeners.forEach((listener) => listener());
  });
}

export function current() {
  return state.recordings[state.number];
}

/** @param {Selection | null} selection */
export function select(selection) {
  state.selection = selection;
  changed();
}

/** @param {unknown} error */
export function report(error) {
  const text = error instanceof Error ? error.message : String(error);
  state.error = text.charAt(0).toUpperCase() + text.slice(1);
  changed();
}

let last = Promise.resolve();

/**
 * Do things one after another, since each may wait for the server and keys come faster than that.
 * @param {() => unknown} action
 */
export function inTurn(action) {
  last = last.then(action).then(changed, report);
}
