// Draws what people and the detector say of the recording: labels, events, mistakes and scores.

import { feeds } from "./fetched.js";
import { BAD, QUIET, colourOf, fitted, inLane, ink, text } from "./ink.js";
import { LEFT, width, xOf } from "./layout.js";
import { UNSEEN, state } from "./state.js";

/** @typedef {import("./layout.js").Lane} Lane */
/** @typedef {import("./state.js").Span} Span */

const HATCH = hatch();

function hatch() {
  const tile = new OffscreenCanvas(10, 10);
  const pen = /** @type {OffscreenCanvasRenderingContext2D} */ (tile.getContext("2d"));
  Object.assign(pen, { fillStyle: "#eef0f3", strokeStyle: "#d3d8df" });
  pen.fillRect(0, 0, 10, 10);
  pen.stroke(new Path2D("M0 10L10 0"));
  return /** @type {CanvasPattern} */ (ink.createPattern(tile, "repeat"));
}

/**
 * Return the left edge and the width of each span that can be seen.
 * @param {Span[]} spans
 * @param {(sample: number) => number} place
 * @returns {[number, number, string][]}
 */
export function boxes(spans, place = xOf) {
  const [left, right] = [LEFT - 2, LEFT + width() + 2];
  return spans
    .filter(([start, end]) => place(end) > left && place(start) < right)
    .map(([start, end, name]) => {
      const x = Math.max(place(start), left);
      return [x, Math.max(Math.min(place(end), right) - x, 1), name];
    });
}

/**
 * Tint each event, and hatch what has not been reviewed.
 * @param {Lane} lane
 * @param {(sample: number) => number} place
 * @param {string} opacity In hex.
 */
export function shade({ top, height }, place = xOf, opacity = "2c") {
  for (const [x, size, name] of boxes(state.labels.spans, place)) {
    ink.fillStyle = name === UNSEEN ? HATCH : colourOf(name) + opacity;
    ink.fillRect(x, top, size, height);
  }
}

/**
 * Only the first nine classes have a key. The others go by their first letter.
 * @param {string} name
 */
function keyOf(name) {
  return String(state.classes.slice(0, 9).indexOf(name) + 1 || name[0]);
}

/**
 * A span that is too narrow for its class's name has its class's key.
 * @param {[number, number, string]} box
 * @param {Lane} lane
 * @param {string} colour
 * @param {string} suffix
 */
function caption([x, size, name], { top, height }, colour, suffix = "") {
  const number = keyOf(name);
  const isWide = size > 40 || size > 12 * (name + suffix).length;
  const words = isWide ? fitted(name + suffix, size - 2) : number;
  if (size > 8) text(words, x + size / 2, top + height / 2, colour, "center");
}

/** @param {Lane} lane */
export function drawLabels(lane) {
  const [top, height] = [lane.top + 3, lane.height - 7];
  inLane(lane, "labels", () => {
    for (const box of boxes(state.labels.spans)) {
      const [x, size, name] = box;
      if (name === UNSEEN) continue;
      ink.fillStyle = colourOf(name);
      ink.fillRect(x, top, Math.max(size - 1, 1), height);
      caption(box, lane, "white");
    }
    for (const [x, size, name] of state.labels.proposals.length ? [] : boxes(state.labels.spans)) {
      if (name === UNSEEN && size > 130)
        text("? not reviewed", x + size / 2, top + height / 2, QUIET, "center");
    }
    ink.setLineDash([4, 3]);
    for (const box of boxes(state.labels.proposals)) {
      Object.assign(ink, { strokeStyle: colourOf(box[2]), fillStyle: "white", lineWidth: 1.5 });
      ink.fillRect(box[0], top, box[1], height);
      ink.strokeRect(box[0], top, box[1], height);
      caption(box, lane, colourOf(box[2]), "?");
    }
  });
}

/** @param {Lane} lane */
export function drawEvents(lane) {
  inLane(lane, "detector", () => {
    for (const box of boxes(state.labels.events)) {
      ink.fillStyle = `${colourOf(box[2])}44`;
      ink.fillRect(box[0], lane.top + 3, box[1], lane.height - 7);
      caption(box, lane, "black");
    }
    for (const [x, size, what] of boxes(state.labels.mistakes)) {
      Object.assign(ink, { strokeStyle: BAD, lineWidth: 2 });
      ink.strokeRect(x, lane.top + 3, size, lane.height - 7);
      const isAlone = !boxes(state.labels.events).some((box) => box[0] < x + size && box[0] + box[1] > x);
      if (what.startsWith("missed") && size > 10 && isAlone) {
        text(size > 50 ? "missed" : "×", x + size / 2, lane.top + lane.height / 2, BAD, "center");
      }
    }
  });
}

/** @param {Lane} lane */
export function drawScores(lane) {
  if (!lane.height) return;
  const piece = feeds.scores.piece();
  const [lowest, highest] = [-1.2, 3.5];
  const yOf = (/** @type {number} */ score) =>
    lane.top +
    2 +
    ((lane.height - 5) * (highest - Math.min(Math.max(score, lowest), highest))) / (highest - lowest);
  inLane(lane, "scores", () => {
    const scores = new Float64Array(piece?.data ?? new ArrayBuffer(0));
    if (!piece || !scores.length) {
      return text(piece ? "Zoom in to see the scores." : "Working out the scores…", LEFT + 8, yOf(1));
    }
    const count = scores.length / piece.columns;
    const place = (/** @type {number} */ at) =>
      xOf(piece.start + (at * (piece.end - piece.start)) / piece.columns);
    /** @type {number[]} Where a class's number stands already. */
    const taken = [];
    state.scored.slice(0, count).forEach((name, kind) => {
      const own = scores.filter((_, at) => at % count === kind);
      ink.strokeStyle = colourOf(name);
      ink.beginPath();
      own.forEach((score, at) => ink.lineTo(place(at), yOf(score)));
      ink.stroke();
      const peak = own.reduce((best, score, at) => (score > own[best] ? at : best), 0);
      if (count === 1 || !(own[peak] > 1)) return;
      let x = place(peak) - 8;
      while (taken.some((other) => Math.abs(other - x) < 20)) x += 20;
      taken.push(x);
      text(keyOf(name), x, lane.top + 8, colourOf(name));
    });
    ink.setLineDash([3, 3]);
    ink.strokeStyle = QUIET;
    ink.stroke(new Path2D(`M${LEFT} ${yOf(1)}h${width()}`));
    text("threshold", LEFT + width() - 4, yOf(1) - 8, QUIET, "right");
  });
}
