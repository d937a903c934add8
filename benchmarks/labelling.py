"""`make bench-label`: how quick the page is, what work its proposals save, and whether `record` keeps up."""

import signal
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np

import bandpath
from bandpath.artifact.stored import open_artifact
from bandpath.data.inputs import Wanted
from bandpath.learn.validate import score_of
from bandpath.page.tuner import Tuner
from bandpath.page.workspace import Workspace
from benchmarks import sets, table
from tools import page
from tools.serial_board import Board, recording

ROUND = 10  # proposals that the user judges before asking again
MOST_ROUNDS = 30
# From a key to the frame that shows the samples which it asked for.
KEY_TO_FRAME = """async (key) => {
    const canvas = document.getElementById("canvas"), before = canvas.dataset.view, began = performance.now();
    document.dispatchEvent(new KeyboardEvent("keydown", { key }));
    do await new Promise(requestAnimationFrame);
    while (canvas.dataset.view === before || canvas.ariaBusy === "true");
    return performance.now() - began;
}"""


def record_row(folder):
    board, count = Board(waits=False), 60_000
    with recording(board.port, folder / "minute.csv") as process:
        board.print(["ready", *(f"{number},-0.981,123.456" for number in range(count))], 1000)
        time.sleep(0.5)
        process.send_signal(signal.SIGINT)
        process.wait()
    numbers = bandpath.read_recording(folder / "minute.csv", "x")
    return [count, len(numbers), str(np.array_equal(numbers, np.arange(count)))]


def page_row(folder):
    np.save(folder / "long.npy", np.random.default_rng(0).normal(size=(10**7, 3)))
    with page.chromium() as browser:
        began = time.perf_counter()
        with page.serving(folder / "long.npy", "--rate", 100) as (_, address):
            user = page.User(browser, address)
            opened = time.perf_counter() - began
            waits = [user.page.evaluate(KEY_TO_FRAME, key) for key in ["+", "ArrowRight"] * 19 + ["-"] * 19]
    return [opened, np.median(waits), max(waits)]


class Marker:
    """Marks five events of some recordings, and then judges proposals by the true labels."""

    def __init__(self, each, paths, folder, seed):
        self.truths = [item.truth.spans for item in each.dataset(paths).items]
        for path in paths:
            (folder / path.name).symlink_to(path)
        options = {"column": each.columns, "rate": each.rate}
        wanted = Wanted({"column": each.columns}, each.rate)
        self.workspace = Workspace([folder / path.name for path in paths], [], wanted, False)
        self.output = folder / "model.toml"
        self.tuner = Tuner(self.workspace, options, self.output)
        self.actions = 0
        events = [(item, span) for item, spans in self._items() for span in spans.tolist()]
        self.events = len(events)
        for place in np.random.default_rng(seed).choice(len(events), 5, replace=False):
            self._label(*events[place], is_event=True)

    def _items(self):
        return zip(self.workspace.items, self.truths, strict=True)

    def _label(self, item, span, is_event):
        start, end = span[:2]
        cut = [(max(first, start), min(last, end), name) for first, last, name in item.spans()]
        before = [each for each in cut if each[0] < each[1]]
        self.workspace.edit(item, start, end, before, [(start, end, "event")] * is_event)
        self.actions += 1

    def ask(self, finishes):
        self.actions += 1
        self.tuner.start(finishes)
        while self.tuner.status.step:
            time.sleep(0.01)
        assert not self.tuner.status.error, self.tuner.status.error

    def judge(self):
        """Accept each proposal whose IoU with a true event reaches 0.5. Say if there were any."""
        proposals = [
            (item, span, true)
            for item, true in self._items()
            for span in self.tuner.findings.judged(item, item.spans())["proposals"]
        ]
        for item, (start, end, _), true in proposals[:ROUND]:
            shared = np.minimum(true[:, 1], end) - np.maximum(true[:, 0], start)
            union = np.maximum(true[:, 1], end) - np.minimum(true[:, 0], start)
            self._label(item, (start, end), bool(np.any(shared >= 0.5 * union)))
        return bool(proposals)


def proposals_row(each):
    with tempfile.TemporaryDirectory() as folder:
        marker = Marker(each, each.paths, Path(folder), 0)
        began = time.perf_counter()
        marker.ask(finishes=False)
        return [each.name, len(each.paths), time.perf_counter() - began]


def user_row(each, half):
    paths, test = each.paths[half::2], each.dataset(each.paths[1 - half :: 2])
    full = score_of(each.tuned(each.dataset(paths))[0], test).event_f1
    with tempfile.TemporaryDirectory() as folder:
        marker = Marker(each, paths, Path(folder), half)
        for _ in range(MOST_ROUNDS):
            marker.ask(finishes=True)
            reached = score_of(open_artifact(marker.output.with_suffix(".bpd").read_bytes()), test).event_f1
            if reached >= full - 0.05 or not marker.judge():
                break
    return [f"{each.name}, {('even', 'odd')[half]} files", marker.events, marker.actions, reached, full]


def main():
    warnings.simplefilter("ignore", bandpath.BandpathWarning)
    with tempfile.TemporaryDirectory() as folder:
        header = ["seconds to read and open", "median ms to draw", "most ms"]
        table("10 million samples of three channels", header, [page_row(Path(folder))])
        table("A minute at 1,000 lines a second", ["sent", "on disk", "equal"], [record_row(Path(folder))])
    table("Proposals from five marks", ["set", "files", "seconds"], list(map(proposals_row, sets.ONE_CLASS)))
    chosen = [each for each in sets.ONE_CLASS if each.name in ("gait_swing", "myo_fist")]
    header = ["set", "events", "actions", "event F1 on the other files", "with full labels"]
    table("A scripted user", header, [user_row(each, half) for each in chosen for half in (0, 1)])


if __name__ == "__main__":
    main()
