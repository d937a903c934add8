// Plays the selection, or what is in view.

import { bytes } from "./server.js";
import { changed, current, state } from "./state.js";

/** @type {AudioContext | undefined} */
let speaker;
/** @type {AudioBufferSourceNode | null} */
let source = null;

let turn = 0; // of the latest wish to play or to stop

export function stopPlaying() {
  turn += 1;
  source?.stop();
}

export async function playOrStop() {
  const { isSound, rate } = current();
  if (source) return stopPlaying();
  const own = ++turn;
  if (!isSound || !rate) return;
  const [start, end] = state.selection?.span ?? [Math.floor(state.view.start), Math.ceil(state.view.end)];
  const context = (speaker ??= new AudioContext());
  const buffer = await context.decodeAudioData(await bytes(state.number, "sound", { start, end }));
  if (own !== turn) return;
  source = new AudioBufferSourceNode(context, { buffer });
  source.connect(context.destination);
  source.onended = () => (source = null);
  source.start();
  const began = context.currentTime;
  const moveCursor = () => {
    state.playing = source && start + (context.currentTime - began) * rate;
    changed();
    if (source) requestAnimationFrame(moveCursor);
  };
  moveCursor();
}
