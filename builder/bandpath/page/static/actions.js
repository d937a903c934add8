// What the keys and the buttons do.

import { giveClass, redo, remove, review, undo } from "./editing.js";
import { isJudging, judge, step, tune } from "./judging.js";
import { openNeighbour } from "./recordings.js";
import { inTurn, takeClasses } from "./saving.js";
import { json } from "./server.js";
import { playOrStop } from "./sound.js";
import { UNSEEN, attempt, current, select, state } from "./state.js";
import { pan, show, zoom } from "./viewport.js";

const nameField = /** @type {HTMLInputElement} */ (document.getElementById("name"));

/** @param {string | undefined} name */
export function classify(name) {
  if (name === undefined) return;
  if (isJudging()) judge(name);
  else giveClass(name);
}

/** @type {Record<string, () => unknown>} By the key, in lower case. */
export const ACTIONS = {
  ...Object.fromEntries([..."123456789"].map((key, at) => [key, () => classify(state.classes[at])])),
  n: () => nameField.focus(),
  r: () => review(true),
  u: () => review(false),
  delete: remove,
  backspace: remove,
  escape: () => select(null),
  "ctrl z": undo,
  "ctrl y": redo,
  "ctrl shift z": redo,
  "ctrl a": () => select({ kind: "stretch", span: [0, current().samples, ""] }),
  s: () => tune(false),
  a: () => judge(state.selection?.span[2] ?? null),
  x: () => judge(null),
  p: () => step("proposal", 1),
  "shift p": () => step("proposal", -1),
  m: () => step("mistake", 1),
  "shift m": () => step("mistake", -1),
  "+": () => zoom(1 / 2),
  "=": () => zoom(1 / 2),
  "-": () => zoom(2),
  0: () => show(0, current().samples),
  arrowleft: () => pan(-1 / 4),
  arrowright: () => pan(1 / 4),
  pageup: () => openNeighbour(-1),
  pagedown: () => openNeighbour(1),
  " ": playOrStop,
};

/** @param {KeyboardEvent} press */
function onKey(press) {
  if (press.target === nameField && press.key === "Escape") nameField.blur();
  const pressesAButton = press.key === " " && press.target instanceof HTMLButtonElement;
  if (press.target === nameField || pressesAButton || press.altKey || document.querySelector("dialog[open]"))
    return;
  const isShifted = press.shiftKey && /^[a-z]$/i.test(press.key);
  const words = [
    press.ctrlKey || press.metaKey ? "ctrl" : "",
    isShifted ? "shift" : "",
    press.key.toLowerCase(),
  ];
  const action = ACTIONS[words.filter(Boolean).join(" ")];
  if (!action) return;
  press.preventDefault();
  attempt(action);
}

/** @param {SubmitEvent} submit */
function onName(submit) {
  submit.preventDefault();
  const name = nameField.value.trim().normalize();
  nameField.value = "";
  nameField.blur();
  attempt(async () => {
    if (name === UNSEEN)
      throw new Error(`${UNSEEN} marks what has not been reviewed, so it cannot name a class`);
    if (!name) return;
    takeClasses([...state.classes, name]);
    // In a clip, a class's key needs no selection. Naming a new one does.
    if (state.selection) classify(name);
    else takeClasses((await inTurn(() => json("classes", { name }))).classes);
  });
}

export function listenToKeys() {
  document.addEventListener("keydown", onKey);
  nameField.form?.addEventListener("submit", onName);
}
