// Draws the recording itself: the ruler, each channel, and the spectrogram of sound.

import { feeds } from "./fetched.js";
import { BAD, DARK, QUIET, inLane, ink, text, timeOf } from "./ink.js";
import { LEFT, width, xOf } from "./layout.js";
import { current, state } from "./state.js";
import { shown } from "./viewport.js";

/** @typedef {import("./layout.js").Lane} Lane */
/** @typedef {import("./fetched.js").Piece} Piece */

const LEAST_SHARE = 0.1; // of a channel's whole range that its lane shows, so that noise looks like noise
const CLOCK_STEPS = [15, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21600, 43200, 86400];

/** @param {Lane} lane */
export function drawRuler(lane) {
  const { rate, gaps } = current();
  const least = (110 * shown()) / width() / (rate ?? 1);
  const decade = 10 ** Math.floor(Math.log10(least));
  const decimal = [1, 2, 5, 10].map((step) => step * decade).find((step) => step >= least) ?? least;
  const step = rate
    ? (least > 10 && CLOCK_STEPS.find((each) => each >= least)) || decimal
    : Math.max(decimal, 1);
  const digits = Math.max(-Math.floor(Math.log10(step) + 1e-9), 0);
  const samples = step * (rate ?? 1);
  inLane(lane, rate ? "time" : "sample", () => {
    const edges = [0, ...gaps.map(([after]) => after), current().samples];
    let [lost, free] = [0, -Infinity];
    edges.slice(1).forEach((edge, at) => {
      lost += rate && at ? gaps[at - 1][1] : 0;
      const [start, end] = [Math.max(edges[at], state.view.start), Math.min(edge, state.view.end)];
      for (let tick = Math.ceil((start + lost) / samples); tick * samples < end + lost; tick++) {
        const x = xOf(tick * samples - lost);
        if (x < free) continue;
        free = x + 70;
        text(timeOf(tick * samples, rate, digits), x + 4, lane.top + 12);
        ink.fillRect(Math.round(x), lane.top + 6, 1, lane.height);
      }
    });
  });
}

/**
 * Rule off each place where samples are lost, and say how long that lasted.
 * @param {Lane} lane
 */
export function drawGaps(lane) {
  const { rate, gaps } = current();
  const seen = gaps.filter(([after]) => state.view.start <= after && after <= state.view.end);
  inLane(lane, "", () => {
    for (const [after, lost] of seen) {
      ink.fillStyle = BAD;
      ink.fillRect(Math.round(xOf(after)), lane.top, 1, lane.height);
      if (seen.length < 10) text(`gap of ${timeOf(lost, rate)}`, xOf(after) + 4, lane.top + 10, BAD);
    }
  });
}

/**
 * Return one channel's lows and highs.
 * @param {Piece} piece
 * @param {number} channel
 */
function outlineOf({ data, columns }, channel) {
  const [numbers, count] = [new Float64Array(data), current().channels.length];
  return [0, columns].map((first) =>
    Array.from({ length: columns }, (_, at) => numbers[(first + at) * count + channel]),
  );
}

/**
 * @param {Piece} piece
 * @param {number} channel
 */
function rangeOf(piece, channel) {
  const [lows, highs] = outlineOf(piece, channel).map((values) => values.filter(Number.isFinite));
  return lows.length ? [Math.min(...lows), Math.max(...highs)] : [0, 0];
}

/**
 * @param {Piece} piece
 * @param {number} channel
 * @param {Lane} lane
 * @param {(sample: number) => number} place
 * @param {number[]} range
 */
export function trace(piece, channel, lane, place, [low, high] = rangeOf(piece, channel)) {
  const [lows, highs] = outlineOf(piece, channel);
  const samples = (piece.end - piece.start) / piece.columns;
  const hasDots = samples === 1 && place(1) - place(0) > 6;
  const yOf = (/** @type {number} */ value) =>
    lane.top + 3 + (lane.height - 7) * ((high - value) / (high - low) || 0);
  ink.beginPath();
  lows.forEach((value, at) => {
    if (Number.isNaN(value)) return;
    const x = place(piece.start + (at + 0.5) * samples);
    const ends = highs[at] < highs[at - 1] ? [highs[at], value] : [value, highs[at]];
    if (Number.isNaN(lows[at - 1] ?? NaN)) ink.moveTo(x, yOf(ends[0]));
    for (const end of ends) ink.lineTo(x, yOf(end));
    if (hasDots) ink.fillRect(x - 2, yOf(value) - 2, 4, 4);
  });
  ink.stroke();
}

/**
 * @param {Lane} lane
 * @param {Piece | null} whole The overview's outline.
 */
export function drawChannels({ top, height }, whole) {
  const { channels } = current();
  const piece = feeds.signal.piece();
  channels.forEach((name, channel) => {
    const lane = { top: top + (channel * height) / channels.length, height: height / channels.length };
    if (!piece) return inLane(lane, name, () => {});
    const [least, most] = rangeOf(whole ?? piece, channel);
    const [low, high] = rangeOf(piece, channel);
    const spare = Math.max(LEAST_SHARE * (most - least) - (high - low), 0) / 2 || Number(high === low);
    const range = [low - spare, high + spare];
    inLane(lane, name, () => {
      Object.assign(ink, { strokeStyle: DARK, fillStyle: DARK, lineWidth: 1, lineJoin: "bevel" });
      trace(piece, channel, lane, xOf, range);
    });
    if (lane.height < 48) return;
    const digits = Math.min(Math.max(2 - Math.floor(Math.log10(range[1] - range[0])), 0), 8);
    text(range[1].toFixed(digits), LEFT - 4, lane.top + 8, QUIET, "right");
    text(range[0].toFixed(digits), LEFT - 4, lane.top + lane.height - 9, QUIET, "right");
  });
}

/** @param {Lane} lane */
export function drawSpectrogram(lane) {
  if (!lane.height) return;
  const piece = feeds.spectrogram.piece();
  text(`${((current().rate ?? 0) / 2000).toFixed(1)} kHz`, LEFT - 4, lane.top + 8, QUIET, "right");
  text("0", LEFT - 4, lane.top + lane.height - 9, QUIET, "right");
  inLane(lane, "spectrum", () => {
    if (!piece) return;
    const loudness = new Uint8Array(piece.data);
    const image = new ImageData(piece.columns, loudness.length / piece.columns);
    loudness.forEach((value, at) => (image.data[4 * at + 3] = (value * value) / 255));
    const sheet = new OffscreenCanvas(image.width, image.height);
    sheet.getContext("2d")?.putImageData(image, 0, 0);
    ink.drawImage(sheet, xOf(piece.start), lane.top, xOf(piece.end) - xOf(piece.start), lane.height);
  });
}
