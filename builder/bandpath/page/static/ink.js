// Colours, text and numbers, as every lane draws them.

import { LEFT, canvas, width } from "./layout.js";
import { current, state } from "./state.js";

export const ink = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
export const [DARK, QUIET, LINE, ACCENT, BAD] = ["#1b2230", "#566070", "#d5d9e0", "#0b5cad", "#a11212"];
// Each is dark enough for white text. A class is always named too.
const COLOURS = [
  "#0072b2",
  "#b8500a",
  "#00795a",
  "#a34a86",
  "#6b53c2",
  "#7d6a00",
  "#136f80",
  "#8a4b3c",
  "#4d5966",
];

/** @param {string} name */
export function colourOf(name) {
  return COLOURS[Math.max(state.classes.indexOf(name), 0) % COLOURS.length];
}

/**
 * @param {string} words
 * @param {number} x
 * @param {number} y
 * @param {string} colour
 * @param {CanvasTextAlign} align
 */
export function text(words, x, y, colour = QUIET, align = "left") {
  Object.assign(ink, { font: "12px system-ui, sans-serif", fillStyle: colour, textAlign: align });
  ink.textBaseline = "middle";
  ink.fillText(words, x, y);
}

/**
 * Return as much of a text as fits so many pixels.
 * @param {string} words
 * @param {number} room
 */
export function fitted(words, room) {
  ink.font = "12px system-ui, sans-serif";
  let kept = words;
  for (let count = words.length - 1; count > 0 && ink.measureText(kept).width > room; count--) {
    kept = `${words.slice(0, count)}…`;
  }
  return kept;
}

/**
 * Name a lane, rule it off, and draw within it.
 * @param {import("./layout.js").Lane} lane
 * @param {string} name
 * @param {() => void} draw
 */
export function inLane({ top, height }, name, draw) {
  if (height <= 0) return;
  text(fitted(name, LEFT - 12), 6, top + height / 2, DARK);
  ink.fillStyle = LINE;
  ink.fillRect(0, Math.round(top + height) - 1, canvas.clientWidth, 1);
  ink.save();
  ink.beginPath();
  ink.rect(LEFT, top, width(), height);
  ink.clip();
  draw();
  ink.restore();
}

/**
 * Write a place in a recording: as a time, or with no rate as a count of samples.
 * @param {number} sample
 * @param {number | null} rate
 * @param {number} digits After the seconds' point.
 */
export function timeOf(sample, rate, digits = 2) {
  if (!rate) return Math.round(sample).toLocaleString("en");
  const seconds = Number((sample / rate).toFixed(digits));
  if (seconds < 60) return `${seconds.toFixed(digits)} s`;
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  const rest = (seconds % 60).toFixed(digits).padStart(digits ? digits + 3 : 2, "0");
  return hours ? `${hours}:${String(minutes).padStart(2, "0")}:${rest}` : `${minutes}:${rest}`;
}

/**
 * Return the samples that the gaps up to this one lack.
 * @param {number} sample
 */
export function lostBefore(sample) {
  return current().gaps.reduce((sum, [after, lost]) => sum + (after <= sample ? lost : 0), 0);
}
