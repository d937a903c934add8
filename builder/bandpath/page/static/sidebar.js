// The lists of classes and of recordings, and how far the work has come.

import { classify } from "./actions.js";
import { byId, counted, doing, element, fill } from "./elements.js";
import { colourOf } from "./ink.js";
import { groupOf, listed, open } from "./recordings.js";
import { UNSEEN, state } from "./state.js";

/** @param {(recording: import("./state.js").Recording) => number} count */
export function total(count) {
  return state.recordings.reduce((sum, recording) => sum + count(recording), 0);
}

/** @param {string} [name] With none, all classes count. */
export function marks(name) {
  return total(
    ({ labels }) => labels.spans.filter(([, , each]) => (name ? each === name : each !== UNSEEN)).length,
  );
}

/** @param {import("./state.js").Recording} recording */
function unseen({ labels }) {
  return labels.spans.reduce((sum, [start, end, name]) => sum + (name === UNSEEN ? end - start : 0), 0);
}

/** @param {import("./state.js").Recording} recording */
function notesOn(recording) {
  const { proposals, mistakes } = recording.labels;
  const notes = [
    proposals.length && `${proposals.length} new`,
    mistakes.length && `${mistakes.length} wrong`,
    !recording.isClip && percent(1 - unseen(recording) / recording.samples),
  ];
  return notes.filter(Boolean).join(", ");
}

/** @param {number} share */
function percent(share) {
  return share > 0 && share < 0.01 ? "under 1%" : `${Math.floor(100 * share)}%`;
}

/**
 * @param {string} name
 * @param {number} at
 */
function classRow(name, at) {
  const swatch = element("i");
  swatch.style.background = colourOf(name);
  const row = [
    at < 9 ? element("kbd", String(at + 1)) : "",
    swatch,
    element("span", name),
    element("small", String(marks(name))),
  ];
  return element(
    "li",
    doing(element("button", ...row), () => classify(name)),
  );
}

/** @param {number} number */
function recordingRow(number) {
  const { name } = state.recordings[number];
  const file = name.split(/[/\\]/).at(-1) ?? name;
  const button = element(
    "button",
    element("span", file),
    element("small", notesOn(state.recordings[number])),
  );
  Object.assign(button, { title: name, ariaCurrent: String(number === state.number) });
  return element(
    "li",
    doing(button, () => open(number)),
  );
}

function recordingRows() {
  const groups = Map.groupBy(listed(), groupOf);
  return [...groups].flatMap(([group, numbers]) => {
    const heading = Object.assign(element("li", `${group} (${numbers.length})`), { className: "group" });
    return [...(group ? [heading] : []), ...numbers.map(recordingRow)];
  });
}

export function showSidebar() {
  fill("classes", [state.classes, state.classes.map(marks)], () => state.classes.map(classRow));
  const rows = state.recordings.map((each, number) => [groupOf(number), notesOn(each)]);
  fill("recordings", [state.number, rows], recordingRows);
  const share = 1 - total(unseen) / total(({ samples }) => samples);
  byId("reviewed").textContent = `${counted(marks(), "mark")}, ${percent(share)} reviewed`;
  byId("score").textContent = state.tuning?.score ? `Cross-validated: ${state.tuning.score}` : "";
  const notes = [...state.warnings, ...(state.tuning?.written.length ? [] : (state.tuning?.notes ?? []))];
  fill("notes", notes, () => notes.map((note) => element("p", note)));
}
