// Plays the selection, or what is in view.

import { bytes } from "./server.js";
import { changed, current, state } from "./state.js";

/** @type {AudioContext | undefined} */
let speaker;
/** @type {AudioBufferSourceNode | null} */
let source = null;

export async function playOrStop() {
  const { isSound, rate } = current();
  if (source) return source.stop();
  if (!isSound || !rate) return;
  const [start, end] = state.selection?.span ?? [Math.floor(state.view.start), Math.ceil(state.view.end)];
  const context = (speaker ??= new AudioContext());
  const buffer = await context.decodeAudioData(await bytes(state.number, "sound", { start, end }));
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
