// The header, and the bar that says what can be done next.

import { ACTIONS, classify } from "./actions.js";
import { steps } from "./editing.js";
import { byId, counted, doing, element, fill } from "./elements.js";
import { lostBefore, timeOf } from "./ink.js";
import { width } from "./layout.js";
import { marks, total } from "./sidebar.js";
import { current, state } from "./state.js";
import { shown } from "./viewport.js";

/** @typedef {[string, string, (() => unknown)?]} Choice A button's text, its key, and what it does if not the key's. */

const ENOUGH_MARKS = 5;
const SAVING = {
  "": "",
  saving: "Saving…",
  hanging: "Not saved yet: the server does not answer",
  saved: "Saved",
  failed: "Not saved",
};

/** @returns {[string, Choice[]]} */
function advice() {
  if (state.tuning?.step) return [`Tuning: ${state.tuning.step}… You can go on marking.`, []];
  if (state.selection) return adviceOn(state.selection);
  const [proposals, mistakes] = [
    total((each) => each.labels.proposals.length),
    total((each) => each.labels.mistakes.length),
  ];
  if (state.scored.length) {
    /** @type {Choice[]} */
    const choices = [
      ["Next proposal", "P"],
      ["Next mistake", "M"],
    ];
    const found = `${counted(proposals, "proposal")} to judge, and ${counted(mistakes, "mistake")} against your labels.`;
    return [found, choices.filter((_, at) => [proposals, mistakes][at])];
  }
  if (current().isClip)
    return ["Check each clip's span and class. Suggest tunes a detector, and shows its mistakes.", []];
  if (marks() >= ENOUGH_MARKS)
    return ["Press Suggest: a detector learns from your marks, and proposes the rest.", []];
  return [
    "Zoom in with the wheel, and drag across an event to mark it. Five marks of a class are a good start.",
    [],
  ];
}

/**
 * @param {import("./state.js").Selection} selection
 * @returns {[string, Choice[]]}
 */
function adviceOn({ kind, span: [start, end, name] }) {
  const { rate } = current();
  const secondsAPixel = Math.max(shown() / width(), 1) / (rate ?? 1);
  const digits = Math.max(Math.ceil(-Math.log10(secondsAPixel)), 0);
  const where = `${timeOf(start + lostBefore(start), rate, digits)} to ${timeOf(end + lostBefore(end - 1), rate, digits)}`;
  if (kind === "rejected") {
    /** @type {Choice[]} */
    const others = state.classes.slice(0, 9).map((each, at) => [each.slice(0, 24), String(at + 1)]);
    return [
      `Which state is it? ${where}`,
      [...others.filter((_, at) => state.classes[at] !== name), ["A new one", "N"]],
    ];
  }
  if (kind === "proposal") {
    const left = total(({ labels }) => labels.proposals.length);
    return [
      `Is this “${name}”? ${where}; ${left} left`,
      [
        ["Accept", "A"],
        ["Reject", "X"],
        ["Skip", "P"],
      ],
    ];
  }
  if (kind === "mistake")
    return [`${name[0].toUpperCase()}${name.slice(1)}, ${where}`, [["Next mistake", "M"]]];
  if (kind === "event") {
    return [
      `“${name}”, ${where}. Drag an edge, or press a number for another class.`,
      [
        ["Rename", "N"],
        ["Delete", "Delete"],
      ],
    ];
  }
  /** @type {Choice[]} */
  const first = state.classes
    .slice(0, 1)
    .map((each) => [`Mark as “${each.slice(0, 24)}”`, "1", () => classify(each)]);
  return [`Selected: ${where}`, [...first, ["New class", "N"], ["Reviewed", "R"]]];
}

/** @type {import("./state.js").Tuning | null} */
let announced = null;

function showFinished() {
  const { tuning } = state;
  if (!tuning?.written.length || tuning === announced) return;
  announced = tuning;
  byId("written").textContent =
    `It wrote ${tuning.written.join(", ")}. Cross-validation gives ${tuning.score}.` +
    (tuning.is_stale ? " The marks that you made meanwhile are not in it: press Finish again." : "");
  byId("commands").textContent = tuning.commands.join("\n");
  byId("reasons").textContent = tuning.notes.join("\n");
  /** @type {HTMLDialogElement} */ (byId("finished")).showModal();
}

export function showBars() {
  const { name, samples, rate, isSound } = current();
  const length = rate
    ? `${timeOf(samples + lostBefore(samples), rate, 1)} at ${Number(rate.toPrecision(5))} Hz`
    : counted(samples, "sample");
  byId("title").textContent = `${name} · ${length}`;
  Object.assign(byId("saved"), { textContent: SAVING[state.saving], className: state.saving });
  Object.assign(byId("error"), { textContent: state.error, hidden: !state.error });
  byId("play-key").hidden = !isSound;
  const isTuning = Boolean(state.tuning?.step);
  const disabled = {
    undo: !steps.done.length,
    redo: !steps.undone.length,
    suggest: isTuning,
    finish: isTuning,
  };
  for (const [id, isDisabled] of Object.entries(disabled)) byId(id).toggleAttribute("disabled", isDisabled);

  const [hint, choices] = advice();
  byId("hint").textContent = hint;
  fill("choices", choices, () =>
    choices.map(([words, key, action]) =>
      doing(element("button", `${words} `, element("kbd", key)), action ?? ACTIONS[key.toLowerCase()]),
    ),
  );
  byId("progress").hidden = !isTuning;
  if (state.tuning?.done) byId("progress").setAttribute("value", String(state.tuning.done));
  else byId("progress").removeAttribute("value");
  showFinished();
}
