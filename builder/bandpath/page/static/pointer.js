// The mouse on the canvas: it selects, moves the edges of events, zooms and pans.

import { moveEdge } from "./editing.js";
import { LEFT, canvas, holds, lanes, sampleAt, width, xOf } from "./layout.js";
import { UNSEEN, attempt, current, select, state } from "./state.js";
import { pan, show, shown, zoom } from "./viewport.js";

/** @typedef {import("./state.js").Span} Span */
/** @typedef {{move: (x: number) => void, drop?: () => void}} Drag */

const GRIP = 5; // pixels

/** @param {number} x */
function edgeAt(x) {
  return Math.min(Math.max(Math.round(sampleAt(x)), 0), current().samples);
}

function events() {
  return state.labels.spans.filter(([, , name]) => name !== UNSEEN);
}

/**
 * Return the event with an edge under the pointer, and that edge's side. The selected event comes first.
 * @param {number} x
 */
function gripAt(x) {
  const isSelected = (/** @type {Span} */ span) => Number(String(span) === String(state.selection?.span));
  const grips = events()
    .filter((event) => xOf(event[1]) - xOf(event[0]) > 2.5 * GRIP)
    .sort((one, other) => isSelected(other) - isSelected(one))
    .flatMap((event) => /** @type {const} */ ([0, 1]).map((side) => ({ event, side })));
  return grips.find(({ event, side }) => Math.abs(xOf(event[side]) - x) <= GRIP);
}

/**
 * @param {{event: Span, side: 0 | 1}} grip
 * @returns {Drag}
 */
function movingAnEdge({ event, side }) {
  const [start, end, name] = event;
  // An edge stops at the next event.
  const earliest = events().findLast((other) => other[1] <= start)?.[1] ?? 0;
  const latest = events().find((other) => other[0] >= end)?.[0] ?? current().samples;
  let moved = event;
  select({ kind: "event", span: event });
  return {
    move(x) {
      const edge = Math.min(Math.max(edgeAt(x), side ? start + 1 : earliest), side ? latest : end - 1);
      moved = side ? [start, edge, name] : [edge, end, name];
      select({ kind: "event", span: moved });
    },
    drop: () => attempt(() => moveEdge(event, moved)),
  };
}

/**
 * A drag selects a stretch. A click selects what lies under it.
 * @param {number} from
 * @param {number} y
 * @returns {Drag}
 */
function selecting(from, y) {
  const anchor = edgeAt(from);
  const isUnder = (/** @type {Span} */ span) => xOf(span[0]) - 2 <= from && from <= xOf(span[1]) + 2;
  const mistakes = holds(lanes().events, y) ? state.labels.mistakes : [];
  const kinds = /** @type {const} */ ([
    ["mistake", mistakes],
    ["event", events()],
    ["proposal", state.labels.proposals],
  ]);
  select(kinds.flatMap(([kind, spans]) => spans.filter(isUnder).map((span) => ({ kind, span })))[0] ?? null);
  return {
    move(x) {
      if (Math.abs(x - from) < 3 || edgeAt(x) === anchor) return;
      select({ kind: "stretch", span: [Math.min(anchor, edgeAt(x)), Math.max(anchor, edgeAt(x)), ""] });
    },
  };
}

/**
 * @param {PointerEvent} press
 * @returns {Drag}
 */
function dragFrom({ offsetX, offsetY, button }) {
  const { overview, ruler } = lanes();
  if (holds(overview, offsetY)) {
    const move = (/** @type {number} */ x) =>
      show(((x - LEFT) * current().samples) / width() - shown() / 2, shown());
    move(offsetX);
    return { move };
  }
  if (button === 1 || holds(ruler, offsetY)) {
    const { start } = state.view;
    return { move: (x) => show(start + ((offsetX - x) * shown()) / width(), shown()) };
  }
  const grip = gripAt(offsetX);
  return grip ? movingAnEdge(grip) : selecting(offsetX, offsetY);
}

export function listenToPointer() {
  /** @type {Drag | null} */
  let drag = null;
  canvas.addEventListener("pointerdown", (press) => {
    if (press.button > 1) return;
    canvas.setPointerCapture(press.pointerId);
    drag = dragFrom(press);
  });
  canvas.addEventListener("pointermove", ({ offsetX, offsetY }) => {
    if (drag) drag.move(offsetX);
    else canvas.style.cursor = offsetY < lanes().signal.top ? "grab" : gripAt(offsetX) ? "ew-resize" : "text";
  });
  canvas.addEventListener("lostpointercapture", () => {
    drag?.drop?.();
    drag = null;
  });
  canvas.addEventListener("wheel", (wheel) => {
    wheel.preventDefault();
    const pixels = wheel.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 33;
    const isSideways = wheel.shiftKey || Math.abs(wheel.deltaX) > Math.abs(wheel.deltaY);
    if (isSideways) pan(((wheel.deltaX || wheel.deltaY) * pixels) / width());
    else zoom(2 ** ((wheel.deltaY * pixels) / 200), sampleAt(Math.max(wheel.offsetX, LEFT)));
  });
}
