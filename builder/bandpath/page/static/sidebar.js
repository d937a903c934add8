// The lists of classes and of recordings, and how far the work has come.

import { classify } from "./actions.js";
import { byId, counted, doing, element, fill } from "./elements.js";
import { colourOf } from "./ink.js";
import { groupOf, listed, open } from "./recordings.js";
import { state } from "./state.js";

/** @param {(recording: import("./state.js").Recording) => number} count */
export function total(count) {
  return state.recordings.reduce((sum, recording) => sum + count(recording), 0);
}

/** @param {string} [name] With none, all classes count. */
export function marks(name) {
  const own = (/** @type {[string, number]} */ [each, count]) =>
    name === undefined || each === name ? count : 0;
  return total(({ summary }) => summary.classes.map(own).reduce((sum, count) => sum + count, 0));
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
    element("kbd", String(at + 1)),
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
  const { name, samples, isClip, summary } = state.recordings[number];
  const notes = [
    summary.proposals && `${summary.proposals} new`,
    summary.mistakes && `${summary.mistakes} wrong`,
    !isClip && percent(1 - summary.unseen / samples),
  ];
  const file = name.split(/[/\\]/).at(-1) ?? name;
  const button = element("button", element("span", file), element("small", notes.filter(Boolean).join(", ")));
  Object.assign(button, { title: name, ariaCurrent: String(number === state.number) });
  return element(
    "li",
    doing(button, () => open(number)),
  );
}

function recordingRows() {
  const groups = Map.groupBy(listed(), (number) => groupOf(state.recordings[number]));
  return [...groups].flatMap(([group, numbers]) => {
    const heading = Object.assign(element("li", `${group} (${numbers.length})`), { className: "group" });
    return [...(group ? [heading] : []), ...numbers.map(recordingRow)];
  });
}

export function showSidebar() {
  const summaries = state.recordings.map(({ summary }) => summary);
  fill("classes", [state.classes, summaries], () => state.classes.map(classRow));
  fill("recordings", [state.number, summaries], recordingRows);
  const share = 1 - total(({ summary }) => summary.unseen) / total(({ samples }) => samples);
  byId("reviewed").textContent = `${counted(marks(), "mark")}, ${percent(share)} reviewed`;
  byId("score").textContent = state.tuning?.score ? `Cross-validated: ${state.tuning.score}` : "";
  const notes = state.tuning?.written.length ? [] : (state.tuning?.notes ?? []);
  fill("notes", notes, () => notes.map((note) => element("p", note)));
}
