"""`make bench-classes`: four real sets with several kinds of event, beside emlearn's random forest.

Tune on the even files and score the odd ones, then the reverse, and pool the counts of each class. The forest
gets the features that bandpath chose. Its votes are smoothed as was best on files that it did not learn from.
"""

import subprocess
import sys
import tempfile
import time
import warnings
from itertools import product
from pathlib import Path

import numpy as np
from scipy.ndimage import uniform_filter1d

import bandpath
from bandpath.artifact.stored import open_artifact
from bandpath.progress import tracked
from bandpath.tuning.api import scored, total, tune_labelled
from bandpath.tuning.budget import Budget
from bandpath.tuning.decisions import merit
from bandpath.tuning.features import front
from bandpath.tuning.labelled import event_lengths, folds, load_labelled
from bandpath.tuning.metrics import compared_by_class, stretches_of
from benchmarks import table
from tools import boards, shared_data
from tools.boards import bare, heap

SETS = {
    "eye_movements": "x,y",
    "hand_gestures": "ax,ay,az,gx,gy",
    "ludb_waves": "ii",
    "myo_gestures": ",".join(f"emg{i}" for i in range(1, 9)),
}
_TIMED_FOREST = """
#include <stdio.h>
#include "forest.h"
#define ICOUNT (*(volatile uint32_t *)0x40028018 * 40)
static const int16_t rows[][FEATURES] = {ROWS};
float votes[KINDS];
int main(void) {
    uint32_t start = ICOUNT, count = sizeof rows / sizeof *rows;
    for (uint32_t i = 0; i < count; i++) forest_predict_proba(rows[i], FEATURES, votes, KINDS);
    printf("%lu\\n", (unsigned long)((ICOUNT - start) / count));
    return 0;
}
"""


def rows_of(spec, piece):
    """Return the bytes that the network sees, a row for each block."""
    values, columns = (front.filled(piece.values) - spec.offset) * spec.gains, []
    for feature in spec.features:
        blocks = front.channel_blocks(values[:, np.array(feature.channels) - 1], feature, spec.block, None)
        average = front.averaged(front.measured(blocks.sum(1), feature), feature.smooth)
        low, high = feature.limits
        columns.append(
            (front.ahead_of(average, np.arange(len(average)), feature.ahead) - low) * 256 / (high - low)
        )
    return np.clip(np.column_stack(columns), 0, 255).astype(np.int16)


def grown(spec, pieces):
    from sklearn.ensemble import RandomForestClassifier

    rows = [rows_of(spec, piece) for piece in pieces]
    marks = [
        piece.marks[spec.block // 2 :: spec.block][: len(each)]
        for piece, each in zip(pieces, rows, strict=True)
    ]
    forest = RandomForestClassifier(10, max_depth=10, class_weight="balanced_subsample", random_state=0)
    return forest.fit(np.concatenate(rows), np.concatenate(marks))


def votes_of(forest, spec, piece):
    votes = np.zeros((len(piece.values) // spec.block, len(spec.classes) + 1))
    votes[:, forest.classes_] = forest.predict_proba(rows_of(spec, piece))
    return votes


def smoothed_score(spec, voted, width, shortest, for_rest):
    scores = []
    for piece, votes in voted:
        smooth = uniform_filter1d(votes, width, axis=0)
        smooth[:, 0] *= for_rest
        marks = smooth.argmax(1)
        spans = [(start, end) for start, end in stretches_of(marks) if end - start >= shortest]
        events = [
            (start * spec.block, end * spec.block, 0, spec.classes[marks[start] - 1]) for start, end in spans
        ]
        scores.append(compared_by_class(events, piece.marks, spec.classes))
    return total(scores)


def forest_score(spec, train, test):
    groups, unseen = folds(train), []
    for held_out in groups:
        forest = grown(spec, [piece for group in groups if group is not held_out for piece in group])
        unseen += [(piece, votes_of(forest, spec, piece)) for piece in held_out]
    length = np.quantile(event_lengths(train), 0.35) / spec.block
    widths = {max(round(share * length), 1) for share in (0, 1 / 4, 1 / 2, 1)}
    trials = product(sorted(widths), (0, length / 4, length / 2), (0.5, 1, 2, 4))
    best = max(trials, key=lambda trial: merit(smoothed_score(spec, unseen, *trial)))
    forest = grown(spec, train)
    return smoothed_score(spec, [(piece, votes_of(forest, spec, piece)) for piece in test], *best), forest


def flash_of(folder, *sources):
    subprocess.run(
        ["arm-none-eabi-gcc", *bare.CPUS["M4F"], "-Os", "-w", "-c", *sources], cwd=folder, check=True
    )
    sizes = subprocess.check_output(["arm-none-eabi-size", "-t", *Path(folder).glob("*.o")], text=True)
    return sum(map(int, sizes.splitlines()[-1].split()[:2]))


def forest_on_board(forest, rows):
    """Return its flash, and its instructions a block."""
    with np.errstate():  # importing it makes NumPy raise on every underflow
        import emlearn

    with tempfile.TemporaryDirectory() as folder:
        model = emlearn.convert(forest, method="inline")
        Path(folder, "forest.h").write_text(model.save(name="forest"))
        Path(folder, "alone.c").write_text('#include "forest.h"')
        flash = flash_of(folder, f"-I{emlearn.includedir}", "alone.c")
        listed = ",".join("{" + ",".join(map(str, row)) + "}" for row in rows)
        Path(folder, "main.c").write_text(_TIMED_FOREST.replace("ROWS", listed))
        sizes = f"-DFEATURES={rows.shape[1]}", f"-DKINDS={len(forest.classes_)}"
        return flash, int(bare.run(folder, "-w", f"-I{emlearn.includedir}", *sizes, "main.c"))


def costs(artifact, forest, piece):
    spec = artifact.spec
    first = int(piece.spans()[0, 0]) // spec.block * spec.block
    piece = piece.part(first, first + max(100 * spec.block, 400))
    raw = np.round(piece.values)
    counts = [boards.detect("M4F", kernel, artifact.data, raw)["mean"] for kernel in ("python", "native")]
    with tempfile.TemporaryDirectory() as folder:
        ours = flash_of(folder, bare.CORE / "classes.c", bare.CORE / "joined.c") + len(artifact.data)
    flash, a_block = forest_on_board(forest, rows_of(spec, piece))
    plain = bare.detect(artifact.data, raw)["mean"]
    return [
        len(artifact.data),
        heap.as_mpy(artifact.data, raw),
        *counts,
        plain,
        ours,
        flash,
        a_block // spec.block,
    ]


def measure(name, budget):
    paths = sorted((shared_data.DATA / "classes" / name).glob("*.csv"))
    pieces = load_labelled(paths, ["label"], None, {"column": SETS[name]}, classes="all")
    ours, theirs, rows = [], [], []
    for half in (0, 1):
        train, test = pieces[half::2], pieces[1 - half :: 2]
        start = time.perf_counter()
        artifact = open_artifact(bandpath.build(**tune_labelled(train, {}, budget).settings))
        seconds = time.perf_counter() - start
        ours += [scored(artifact, piece)[0] for piece in test]
        score, forest = forest_score(artifact.spec, train, test)
        theirs.append(score)
        rows.append([seconds, *costs(artifact, forest, test[0])])
    return [(total(each).sample_f1, total(each).event_f1) for each in (ours, theirs)], rows


def main():
    if not (shared_data.DATA / "classes").is_dir():
        sys.exit("this needs the sets with classes: docs/performance.md says where they can be had")
    warnings.simplefilter("ignore", bandpath.BandpathWarning)
    results = {name: measure(name, Budget()) for name in tracked("sets", SETS)}
    figures = {name: scores for name, (scores, _) in results.items()}
    figures["mean"] = np.mean(list(figures.values()), 0)
    limited = "hand_gestures, within 100,000 instructions"
    results[limited] = measure("hand_gestures", Budget(instructions=100_000))
    figures[limited] = results[limited][0]
    rows = [[name, *(f"{a:.3f}, {b:.3f}" for a, b in row)] for name, row in figures.items()]
    table("Sample F1, event F1", ["set", "bandpath", "emlearn's forest"], rows)
    header = ["set", "tuning s", "bytes", "least heap", "Python", "native", "plain C"]
    header += ["flash: network and path", "flash: forest", "the forest alone"]
    rows = [[name, *row] for name, (_, each) in results.items() for row in each]
    table("Each artifact, with its M4F instructions a sample", header, rows)


if __name__ == "__main__":
    main()
