// What a user does to the labels. An edit is shown once the server has saved it, and not before.

import { loadLabels, open } from "./recordings.js";
import { editBetween, painted, reviewed, without } from "./spans.js";
import { UNSEEN, changed, state } from "./state.js";
import { reveal } from "./viewport.js";

/** @typedef {import("./state.js").Span} Span */
/** @typedef {{number: number, edit: import("./spans.js").Edit}} Step */

/** @type {{done: Step[], undone: Step[]}} */
export const steps = { done: [], undone: [] };

/** @param {Step} step */
async function save({ number, edit }) {
  state.saving = "saving";
  changed();
  try {
    await loadLabels(number, edit);
    Object.assign(state, { saving: "saved", error: "" });
  } catch (error) {
    state.saving = "failed";
    await loadLabels(number).catch(() => {});
    throw new Error(`that change was not saved: ${error instanceof Error ? error.message : error}`, {
      cause: error,
    });
  }
}

/**
 * @param {Span[]} spans The recording's new labels.
 * @param {Span[]} touched
 */
async function change(spans, ...touched) {
  const start = Math.min(...touched.map((span) => span[0]));
  const edit = editBetween(state.labels.spans, spans, start, Math.max(...touched.map((span) => span[1])));
  if (!edit) return;
  const step = { number: state.number, edit };
  await save(step);
  steps.done.push(step);
  steps.undone.length = 0;
}

/** @param {string} name */
export async function giveClass(name) {
  if (!state.selection) return;
  /** @type {Span} */
  const event = [state.selection.span[0], state.selection.span[1], name];
  await change(painted(state.labels.spans, event), event);
  state.selection = { kind: "event", span: event };
}

/**
 * @param {Span} event
 * @param {Span} moved
 */
export async function moveEdge(event, moved) {
  state.selection = { kind: "event", span: event };
  // What an edge leaves behind becomes like what lay beyond that edge.
  const [edge, side] = moved[0] === event[0] ? [event[1], 0] : [event[0], 1];
  const isUnseen = state.labels.spans.some((span) => span[2] === UNSEEN && span[side] === edge);
  const cleared = painted(state.labels.spans, [event[0], event[1], isUnseen ? UNSEEN : ""]);
  await change(painted(cleared, moved), event, moved);
  state.selection = { kind: "event", span: moved };
}

export async function remove() {
  if (state.selection?.kind !== "event") return;
  await change(without(state.labels.spans, state.selection.span), state.selection.span);
  state.selection = null;
}

/**
 * With no stretch selected, it is for all that is in view.
 * @param {boolean} isReviewed
 */
export async function review(isReviewed) {
  const { selection, view } = state;
  /** @type {Span} */
  const inView = [Math.round(view.start), Math.round(view.end), ""];
  const stretch = selection && selection.kind !== "event" ? selection.span : inView;
  await change(reviewed(state.labels.spans, stretch, isReviewed), stretch);
  state.selection = null;
}

/**
 * @param {Step[]} from
 * @param {Step[]} to
 */
async function reverse(from, to) {
  const step = from.at(-1);
  if (!step) return;
  const { number, edit } = step;
  const reversed = { number, edit: { ...edit, before: edit.after, after: edit.before } };
  if (number !== state.number) await open(number);
  await save(reversed);
  from.pop();
  to.push(reversed);
  state.selection = null;
  if (edit.end < state.view.start || edit.start > state.view.end) reveal([edit.start, edit.end, ""]);
}

export const undo = () => reverse(steps.done, steps.undone);
export const redo = () => reverse(steps.undone, steps.done);
