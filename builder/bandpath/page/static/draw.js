// Draws the whole canvas, from the back to the front.

import { boxes, drawEvents, drawLabels, drawScores, shade } from "./draw-labels.js";
import { drawChannels, drawGaps, drawRuler, drawSpectrogram, trace } from "./draw-signal.js";
import { feeds } from "./fetched.js";
import { ACCENT, BAD, QUIET, inLane, ink } from "./ink.js";
import { LEFT, canvas, lanes, width, xOf } from "./layout.js";
import { current, state } from "./state.js";

/** @typedef {import("./layout.js").Lane} Lane */

export function draw() {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  ink.scale(devicePixelRatio, devicePixelRatio);
  const { overview, ruler, signal, spectrogram, labels, events, scores } = lanes();
  const whole = feeds.overview.piece({ start: 0, end: current().samples });
  const marked = { top: signal.top, height: labels.top + labels.height - signal.top };
  inLane(marked, "", () => shade(marked));
  drawOverview(overview, whole);
  drawRuler(ruler);
  drawChannels(signal, whole);
  drawGaps(signal);
  drawSpectrogram(spectrogram);
  drawLabels(labels);
  drawEvents(events);
  drawScores(scores);
  drawCursors({ top: signal.top, height: scores.top + scores.height - signal.top });
  canvas.ariaBusy = String(feeds.signal.isBusy || feeds.overview.isBusy || feeds.spectrogram.isBusy);
  canvas.dataset.view = `${state.view.start} ${state.view.end}`;
}

/**
 * @param {Lane} lane
 * @param {import("./fetched.js").Piece | null} whole
 */
function drawOverview(lane, whole) {
  const place = (/** @type {number} */ sample) => LEFT + (sample * width()) / current().samples;
  inLane(lane, "overview", () => {
    shade(lane, place, "88");
    Object.assign(ink, { strokeStyle: QUIET, fillStyle: QUIET });
    if (whole) trace(whole, 0, lane, place);
    ink.fillStyle = BAD;
    for (const [x, size] of boxes(state.labels.mistakes, place))
      ink.fillRect(x, lane.top + lane.height - 5, size + 1, 4);
    const [[x, size]] = boxes([[state.view.start, state.view.end, ""]], place);
    Object.assign(ink, { strokeStyle: ACCENT, lineWidth: 2 });
    ink.strokeRect(x + 1, lane.top + 1, Math.max(size - 2, 2), lane.height - 3);
  });
}

/** @param {Lane} lane */
function drawCursors(lane) {
  inLane(lane, "", () => {
    Object.assign(ink, { fillStyle: `${ACCENT}1c`, strokeStyle: ACCENT, lineWidth: 2 });
    for (const [x, size] of boxes(state.selection ? [state.selection.span] : [])) {
      ink.fillRect(x, lane.top, size, lane.height);
      ink.strokeRect(x, lane.top + 1, size, lane.height - 3);
    }
    ink.fillStyle = BAD;
    if (state.playing !== null) ink.fillRect(xOf(state.playing), lane.top, 2, lane.height);
  });
}
