// Moves between recordings, and keeps what the page knows of them up to date.

import { json } from "./server.js";
import { changed, current, state } from "./state.js";

export async function loadRecordings() {
  const { recordings, scored } = await json("recordings");
  Object.assign(state, { recordings, scored });
  noteClasses();
}

function noteClasses() {
  const names = state.recordings.flatMap(({ summary }) => summary.classes.map(([name]) => name));
  state.classes = [...new Set([...state.classes, ...names.sort()])];
}

/**
 * @param {number} number
 * @param {import("./spans.js").Edit} [edit] One to save first.
 */
export async function loadLabels(number, edit) {
  const { summary, ...labels } = await json(`recordings/${number}/labels`, edit);
  state.recordings[number].summary = summary;
  noteClasses();
  if (number === state.number) state.labels = labels;
  changed();
  return labels;
}

/** @param {number} number */
export async function open(number) {
  const labels = await loadLabels(number);
  Object.assign(state, { number, labels, selection: null });
  state.view = { start: 0, end: current().samples };
  history.replaceState(null, "", `#${number + 1}`);
}

/** @param {import("./state.js").Recording} recording */
export function groupOf({ isClip, summary }) {
  return isClip ? (summary.classes[0]?.[0] ?? "background") : "";
}

/** Return the recordings' numbers as the list has them, with clips by their class. */
export function listed() {
  const groups = state.recordings.map(groupOf);
  return [...groups.keys()].sort((one, other) => groups[one].localeCompare(groups[other]));
}

/** @param {number} step */
export async function openNeighbour(step) {
  const order = listed();
  const next = order[order.indexOf(state.number) + step];
  if (next !== undefined) await open(next);
}
