// What a user does to the labels. Each edit is made on what is shown and selected when its key is pressed.

import { open } from "./recordings.js";
import { save } from "./saving.js";
import { Conflict } from "./server.js";
import { applied, editBetween, eventsIn, fits, painted, reviewed, without } from "./spans.js";
import { UNSEEN, current, report, state } from "./state.js";
import { reveal } from "./viewport.js";

/** @typedef {import("./state.js").Span} Span */
/** @typedef {{number: number, edit: import("./spans.js").Edit}} Step */

const PASSED_OVER = "that step was passed over, since another tab has changed its labels";

/** @type {{done: Step[], undone: Step[]}} */
export const steps = { done: [], undone: [] };

/**
 * @param {Step} step
 * @param {Step[]} stack Where it stays, unless it is refused.
 * @param {Parameters<typeof save>[1]} [anew]
 * @param {string} [ofAConflict]
 */
function take(step, stack, anew, ofAConflict) {
  const { edit } = step;
  const { labels } = state.recordings[step.number];
  const proposals = labels.proposals.filter(([start, end]) => end <= edit.start || start >= edit.end);
  state.recordings[step.number].labels = { ...labels, spans: applied(labels.spans, edit), proposals };
  stack.push(step);
  save(step, anew).catch((error) => {
    for (const each of Object.values(steps)) if (each.includes(step)) each.splice(each.indexOf(step), 1);
    report((error instanceof Conflict && ofAConflict) || `that change was not saved: ${error.message}`);
  });
}

/**
 * @param {(spans: Span[]) => Span[]} changing
 * @param {Span[]} touched
 * @param {boolean} isForAnyLabels Whether it means the same after another tab's edit.
 */
function change(changing, touched, isForAnyLabels = false) {
  const [start, end] = [Math.min(...touched.map(([at]) => at)), Math.max(...touched.map(([, at]) => at))];
  const editOf = (/** @type {Span[]} */ spans) => editBetween(spans, changing(spans), start, end);
  const edit = editOf(state.labels.spans);
  if (!edit) return;
  take({ number: state.number, edit }, steps.done, isForAnyLabels ? editOf : undefined);
  steps.undone.length = 0;
}

/** A mistake stands for the label that it is about. In a clip of one example, so does no selection at all. */
function spanToClassify() {
  const { selection, labels } = state;
  if (selection && selection.kind !== "mistake") return selection.span;
  const { isClip, samples } = current();
  const all = eventsIn(labels.spans, [0, samples, ""]);
  if (isClip && all.length < 2) return all[0] ?? selection?.span ?? [0, samples];
  return selection && (eventsIn(labels.spans, selection.span)[0] ?? selection.span);
}

/** @param {string} name */
export function giveClass(name) {
  const span = spanToClassify();
  if (!span) return;
  /** @type {Span} */
  const event = [span[0], span[1], name];
  change((spans) => painted(spans, event), [event]);
  state.selection = { kind: "event", span: event };
}

/**
 * @param {Span} event
 * @param {Span} moved
 */
export function moveEdge(event, moved) {
  // What an edge leaves behind becomes like what lay beyond that edge.
  const [edge, side] = moved[0] === event[0] ? [event[1], 0] : [event[0], 1];
  const isUnseen = state.labels.spans.some((span) => span[2] === UNSEEN && span[side] === edge);
  change(
    (spans) => painted(painted(spans, [event[0], event[1], isUnseen ? UNSEEN : ""]), moved),
    [event, moved],
  );
  state.selection = { kind: "event", span: moved };
}

export function remove() {
  if (state.selection?.kind !== "event") return;
  const { span } = state.selection;
  change((spans) => eventsIn(spans, span).reduce(without, spans), [span], true);
  state.selection = null;
}

/**
 * With nothing selected, it is for all that is in view.
 * @param {boolean} isReviewed
 */
export function review(isReviewed) {
  const { selection, view } = state;
  /** @type {Span} */
  const stretch = selection?.span ?? [Math.round(view.start), Math.round(view.end), ""];
  change((spans) => reviewed(spans, stretch, isReviewed), [stretch]);
  state.selection = null;
}

/**
 * @param {Step[]} from
 * @param {Step[]} to
 */
function reverse(from, to) {
  const step = from.pop();
  if (!step) return;
  const { number } = step;
  const edit = { ...step.edit, before: step.edit.after, after: step.edit.before };
  if (!fits(state.recordings[number].labels.spans, edit)) return report(PASSED_OVER);
  take({ number, edit }, to, undefined, PASSED_OVER);
  if (number !== state.number) open(number);
  state.selection = null;
  if (edit.end < state.view.start || edit.start > state.view.end) reveal([edit.start, edit.end, ""]);
}

export const undo = () => reverse(steps.done, steps.undone);
export const redo = () => reverse(steps.undone, steps.done);
