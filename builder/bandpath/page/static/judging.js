// Tunes a detector on the server, and steps through its proposals and its mistakes.

import { giveClass, review } from "./editing.js";
import { listed, loadRecordings, open } from "./recordings.js";
import { inTurn } from "./saving.js";
import { json } from "./server.js";
import { attempt, changed, report, select, state } from "./state.js";
import { reveal } from "./viewport.js";

const POLL_MS = 200;

/** @param {boolean} finishes Whether to write the spec and the artifact too. */
export async function tune(finishes) {
  if (state.tuning?.step) return;
  state.error = "";
  follow(await inTurn(() => json("tuning", { finishes })));
}

/** @param {import("./state.js").Tuning} tuning */
export function follow(tuning) {
  const hasEnded = state.tuning?.step && !tuning.step;
  if (tuning.step) setTimeout(() => json("tuning").then(follow, lost), POLL_MS);
  if (tuning.error) report(`tuning failed: ${tuning.error}`);
  if (hasEnded && !tuning.error) attempt(() => takeDetector(tuning));
  else state.tuning = tuning;
  changed();
}

/** @param {unknown} error */
function lost(error) {
  state.tuning = null;
  report(error);
}

/** @param {import("./state.js").Tuning} tuning */
async function takeDetector(tuning) {
  try {
    await loadRecordings();
    state.detectors += 1;
    if (["proposal", "rejected", "mistake"].includes(state.selection?.kind ?? "")) state.selection = null;
  } finally {
    state.tuning = tuning;
  }
}

/**
 * Select the next one, in this recording or a later one. After the last comes the first.
 * @param {"proposal" | "mistake"} kind
 * @param {1 | -1} direction
 * @param {import("./state.js").Span} [from]
 */
export function step(kind, direction, from = state.selection?.span) {
  const key = kind === "proposal" ? "proposals" : "mistakes";
  const inOrder = () => (direction > 0 ? state.labels[key] : state.labels[key].toReversed());
  const at = from ? state.labels[key].findIndex((span) => String(span) === String(from)) : -1;
  const edge = from?.[0] ?? (direction > 0 ? state.view.start : state.view.end);
  let span =
    at >= 0
      ? state.labels[key][at + direction]
      : inOrder().find(([start]) => direction * (start - edge) >= 0);
  if (!span) {
    const order = direction > 0 ? listed() : listed().toReversed();
    const after = order.indexOf(state.number) + 1;
    const next = [...order.slice(after), ...order.slice(0, after)].find(
      (each) => state.recordings[each].labels[key].length,
    );
    if (next !== undefined && next !== state.number) open(next);
    span = inOrder()[0];
  }
  state.selection = span ? { kind, span } : null;
  if (span) reveal(span);
}

/**
 * Make the selected proposal an event of a class, or with none mark its stretch as reviewed. Then go on.
 * Something is always the case, so for a rejected state the page asks which it is.
 * @param {string | null} name
 */
export function judge(name) {
  if (!isJudging() || !state.selection) return;
  const { span } = state.selection;
  if (!name && state.areStates) return select({ kind: "rejected", span });
  if (name) giveClass(name);
  else review(true);
  step("proposal", 1, span);
}

export function isJudging() {
  return ["proposal", "rejected"].includes(state.selection?.kind ?? "");
}
