// Moves between recordings, and keeps what the page knows of them up to date.

import { inTurn, refresh, showSaved, takeClasses } from "./saving.js";
import { json } from "./server.js";
import { stopPlaying } from "./sound.js";
import { UNSEEN, current, state } from "./state.js";

/** @typedef {import("./state.js").Recording} Recording */

export function loadRecordings() {
  return inTurn(async () => {
    const { recordings, classes, ...others } = await json("recordings");
    state.recordings = recordings.map((/** @type {Recording} */ each, /** @type {number} */ number) => ({
      ...each,
      labels: (state.recordings[number] ?? each).labels,
      saved: each.labels,
    }));
    Object.assign(state, others);
    takeClasses(classes);
    showSaved();
  });
}

/** @param {number} number */
export function open(number) {
  stopPlaying();
  Object.assign(state, { number, selection: null, group: classOf(state.recordings[number]) });
  state.view = { start: 0, end: current().samples };
  history.replaceState(null, "", `#${number + 1}`);
  refresh(number);
}

/** @param {Recording} recording */
function classOf({ isClip, labels }) {
  return isClip ? (labels.spans.find(([, , name]) => name !== UNSEEN)?.[2] ?? "background") : "";
}

/**
 * A clip whose class is corrected keeps its place until it is left, so that PgDn leads to the next.
 * @param {number} number
 */
export function groupOf(number) {
  return (number === state.number && state.group) || classOf(state.recordings[number]);
}

/** Return the recordings' numbers as the list has them, with clips by their class. */
export function listed() {
  const groups = state.recordings.map((_, number) => groupOf(number));
  return [...groups.keys()].sort((one, other) => groups[one].localeCompare(groups[other]));
}

/** @param {number} step */
export function openNeighbour(step) {
  const order = listed();
  const next = order[order.indexOf(state.number) + step];
  if (next !== undefined) open(next);
}
