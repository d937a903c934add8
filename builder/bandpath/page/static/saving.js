// Sends edits to the server, one after another. They are shown at once, and taken back if they are refused.

import { Conflict, json } from "./server.js";
import { changed, report, state } from "./state.js";

/** @typedef {import("./spans.js").Edit} Edit */
/** @typedef {import("./state.js").Span} Span */

const PATIENCE_MS = 2000;

let last = Promise.resolve();
let waiting = 0;
let hasFailed = false;

/**
 * @template Result
 * @param {() => Promise<Result>} request
 */
export function inTurn(request) {
  const answer = last.then(request);
  last = answer.then(changed, changed);
  return answer;
}

export function hasUnsavedEdits() {
  return waiting > 0;
}

/** @param {string[]} classes In the server's order, which every tab has. */
export function takeClasses(classes) {
  state.classes = [...new Set([...classes, ...state.classes])];
}

/** Show the server's labels, unless it has yet to hear of some edits. */
export function showSaved() {
  if (!waiting) for (const recording of state.recordings) recording.labels = recording.saved;
}

/**
 * @param {number} number
 * @param {Edit} [edit]
 */
async function exchange(number, edit) {
  const { classes, ...labels } = await json(`recordings/${number}/labels`, edit);
  takeClasses(classes);
  state.recordings[number].saved = labels;
}

/** @param {number} number */
export function refresh(number) {
  inTurn(() => exchange(number).then(showSaved)).catch(report);
}

/**
 * @param {{number: number, edit: Edit}} step
 * @param {(spans: Span[]) => Edit | null} [anew] Makes the edit again, for labels that another tab has changed.
 */
async function send(step, anew) {
  try {
    await exchange(step.number, step.edit);
  } catch (error) {
    await exchange(step.number).catch(() => {});
    const edit = error instanceof Conflict && anew?.(state.recordings[step.number].saved.spans);
    if (!edit) throw error;
    await exchange(step.number, (step.edit = edit));
  }
}

/**
 * @param {Parameters<typeof send>[0]} step
 * @param {Parameters<typeof send>[1]} [anew]
 */
export async function save(step, anew) {
  if (!waiting++) [hasFailed, state.saving, state.error] = [false, "saving", ""];
  const timer = setTimeout(() => {
    state.saving = "hanging";
    changed();
  }, PATIENCE_MS);
  await inTurn(async () => {
    try {
      await send(step, anew);
    } catch (error) {
      hasFailed = true;
      throw error;
    } finally {
      clearTimeout(timer);
      if (!--waiting) state.saving = hasFailed ? "failed" : "saved";
      showSaved();
    }
  });
}
