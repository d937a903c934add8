// Starts the page.

import { listenToKeys } from "./actions.js";
import { showBars } from "./bars.js";
import { draw } from "./draw.js";
import { redo, undo } from "./editing.js";
import { byId, doing } from "./elements.js";
import { follow, tune } from "./judging.js";
import { canvas } from "./layout.js";
import { listenToPointer } from "./pointer.js";
import { listed, loadRecordings, open } from "./recordings.js";
import { hasUnsavedEdits, refresh } from "./saving.js";
import { json } from "./server.js";
import { showSidebar } from "./sidebar.js";
import { changed, onChange, state } from "./state.js";

function showEmpty() {
  for (const part of document.querySelectorAll("#bar, #stage, aside > *, footer, header button")) {
    part.toggleAttribute("hidden", true);
  }
  byId("empty").hidden = false;
}

async function start() {
  await loadRecordings();
  if (!state.recordings.length) return showEmpty();
  const remembered = Number(location.hash.slice(1)) - 1;
  open(remembered in state.recordings ? remembered : listed()[0]);
  follow({ ...(await json("tuning")), written: [], error: "" });

  [showBars, showSidebar, draw].forEach(onChange);
  listenToKeys();
  listenToPointer();
  doing(byId("undo"), undo);
  doing(byId("redo"), redo);
  doing(byId("suggest"), () => tune(false));
  doing(byId("finish"), () => tune(true));
  new ResizeObserver(changed).observe(canvas);
  // Another tab may have changed the labels.
  addEventListener("focus", () => refresh(state.number));
  addEventListener("beforeunload", (leaving) => hasUnsavedEdits() && leaving.preventDefault());
}

start().catch((error) => Object.assign(byId("error"), { textContent: error.message, hidden: false }));
