// All that the page knows. Whoever changes it calls `changed`, and the views follow.

/** @typedef {[number, number, string]} Span Raw samples, with the end exclusive, and a name. */
/**
 * @typedef {object} Recording
 * @property {string} name
 * @property {number} samples
 * @property {number | null} rate
 * @property {string[]} channels
 * @property {boolean} isSound
 * @property {boolean} isClip
 * @property {[number, number][]} gaps Each sample that follows one, and how many are lost before it.
 * @property {Labels} labels As they are shown, with the edits that are still to be saved.
 * @property {Labels} saved
 */
/** @typedef {{spans: Span[], events: Span[], proposals: Span[], mistakes: Span[]}} Labels */
/** @typedef {{kind: "stretch" | "event" | "proposal" | "rejected" | "mistake", span: Span}} Selection */
/**
 * @typedef {object} Tuning
 * @property {string} step What the server is doing, or "" for nothing.
 * @property {number | null} done
 * @property {string} error
 * @property {string} score
 * @property {boolean} is_stale Whether the labels changed meanwhile.
 * @property {string[]} notes
 * @property {string[]} written
 * @property {string[]} commands
 */

export const UNSEEN = "?";

export const state = {
  /** @type {Recording[]} */
  recordings: [],
  number: 0, // of the recording that is shown
  group: "", // in which it was listed when it was opened
  /** @returns {Labels} */
  get labels() {
    return this.recordings[this.number].labels;
  },
  areStates: false,
  /** @type {string[]} What `bandpath label` said of the files. */
  warnings: [],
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
  /** @type {"" | "saving" | "hanging" | "saved" | "failed"} */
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

/**
 * Do it now, on what is shown and selected now. Only saves wait their turn.
 * @param {() => unknown} action
 */
export async function attempt(action) {
  try {
    await action();
  } catch (error) {
    report(error);
  }
  changed();
}
