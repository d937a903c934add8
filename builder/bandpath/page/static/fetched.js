// The numbers that the canvas shows. Each kind has one request under way at most, and keeps its latest answer.

import { width } from "./layout.js";
import { bytes } from "./server.js";
import { changed, current, report, state } from "./state.js";

/** @typedef {{start: number, end: number, columns: number, data: ArrayBuffer}} Piece */

class Feed {
  /** @type {(Piece & {number: number}) | null} */
  #piece = null;
  #asked = "";
  isBusy = false;

  /** @param {"outline" | "scores" | "spectrogram"} kind */
  constructor(kind) {
    this.kind = kind;
  }

  /**
   * Return what there is of this recording, and ask for what is wanted if that differs.
   * @param {{start: number, end: number}} stretch
   */
  piece(stretch = state.view) {
    const { number, detectors } = state;
    const start = Math.max(Math.floor(stretch.start) - 1, 0);
    const end = Math.min(Math.ceil(stretch.end) + 1, current().samples);
    const wanted = { start, end, columns: Math.min(Math.round(width()), end - start, 8192) };
    const asked = JSON.stringify([number, wanted, this.kind === "scores" && detectors]);
    if (!this.isBusy && asked !== this.#asked) {
      this.#asked = asked;
      this.isBusy = true;
      bytes(number, this.kind, wanted)
        .then((data) => (this.#piece = { ...wanted, number, data }), report)
        .finally(() => {
          this.isBusy = false;
          changed();
        });
    }
    return this.#piece?.number === number ? this.#piece : null;
  }
}

export const feeds = {
  overview: new Feed("outline"),
  signal: new Feed("outline"),
  spectrogram: new Feed("spectrogram"),
  scores: new Feed("scores"),
};
