// Makes elements. Names from users only ever become text nodes.

import { attempt } from "./state.js";

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {(Node | string)[]} children
 */
export function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/**
 * @template {HTMLElement} Button
 * @param {Button} button
 * @param {() => unknown} action
 */
export function doing(button, action) {
  button.addEventListener("click", (click) => {
    if (click.detail) button.blur(); // after a click of the mouse, the space bar is to play again
    attempt(action);
  });
  return button;
}

/** @type {Map<string, string>} */
const filledFrom = new Map();

/**
 * Fill an element anew, but only if what it shows has changed: so it keeps its focus, and a pan stays quick.
 * @param {string} id
 * @param {unknown} shown
 * @param {() => (Node | string)[]} children
 */
export function fill(id, shown, children) {
  const text = JSON.stringify(shown);
  if (filledFrom.get(id) === text) return;
  filledFrom.set(id, text);
  byId(id).replaceChildren(...children());
  byId(id).querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest" });
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
