"""`make bench-classes`: scores and costs on four real sets with classes, beside emlearn's forest and MLP.

Each is compared whole, from raw samples to events. Boards take int16, so the sets are scaled to that.
"""

import warnings
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from statistics import geometric_mean

import numpy as np

import bandpath_rt
from bandpath.artifact.costs.instructions import cost_of
from bandpath.learn.features import front
from bandpath.learn.metrics import total
from bandpath.learn.validate import score_of
from benchmarks import sets, table, usual
from tools import boards
from tools.boards import bare, heap

BUDGETS = (("micropython", 30_000), ("micropython", 100_000), ("c", 600))


def in_whole_numbers(dataset):
    values = np.concatenate([item.values for item in dataset.items])
    scale = 10 ** np.floor(np.log10(32767 / np.nanmax(abs(values)))) if (values % 1).any() else 1
    recordings = [
        replace(item.recording, values=np.round(front.filled(item.values) * scale)) for item in dataset.items
    ]
    items = [replace(item, recording=each) for item, each in zip(dataset.items, recordings, strict=True)]
    return replace(dataset, items=items)


def busiest(artifact, dataset):
    """Return the stretch of 100 blocks or more that has the most events."""
    size, detector = max(100 * artifact.spec.block, 400), bandpath_rt.detector(artifact.data)
    stretches = [
        item.values[at : at + size] for item in dataset.items for at in range(0, len(item.marks), size)
    ]
    return max(stretches, key=lambda raw: len(detector.process(raw) + detector.flush()))


def kernels(artifact, raw):
    """Return the instructions a sample in Python, native and as minimal C, and the stack of the last."""
    runs = [boards.detect("M4F", kernel, artifact.data, raw) for kernel in ("python", "native")]
    runs.append(bare.detect(artifact.data, raw, minimal=True))
    events = [[(*event[:2], *event[3:]) for event in run["events"]] for run in runs]
    assert events[0] and events[0] == events[1] == events[2], "the kernels' events differ"
    return [run["mean"] for run in runs], runs[-1]["stack"]


def half_of(each, half):
    return list(sets.halves(in_whole_numbers(each.dataset())))[half]


def whole(each, half):
    """Return {method: its score, instructions, flash and RAM as C}, and our costs in MicroPython."""
    train, test = half_of(each, half)
    artifact = each.tuned(train)[0]
    raw = busiest(artifact, test)
    (python, native, minimal), stack = kernels(artifact, raw)
    flash, ram = bare.added(artifact.data, "M4F")
    rows = {"bandpath": (score_of(artifact, test), minimal, flash, ram + stack)}
    for kind in usual.KINDS:
        recipe = usual.tuned(kind, train)
        rows[f"emlearn's {kind}"] = recipe.score(test), *usual.on_board(recipe, raw)
    return rows, (
        python,
        cost_of(artifact.spec, "micropython"),
        native,
        len(artifact.data),
        heap.as_mpy(artifact.data, raw),
        boards.detect("RP", "python", artifact.data, raw[: len(raw) // 4])["mean"],
    )


def one_class(each, half):
    train, test = half_of(each, half)
    artifact = each.tuned(train)[0]
    return kernels(artifact, busiest(artifact, test))[0]


def within_budget(each, limit):
    target, budget = limit
    train, test = half_of(each, 0)
    try:
        artifact = each.tuned(train, max_instructions=budget, target=target)[0]
    except ValueError as error:
        return [each.name, target, budget, "refused", str(error).rpartition(": ")[2], ""]
    raw = busiest(artifact, test)
    in_c = target == "c"
    run = (
        bare.detect(artifact.data, raw, minimal=True)
        if in_c
        else boards.detect("M4F", "python", artifact.data, raw)
    )
    share = run["mean"] / cost_of(artifact.spec, target)
    return [each.name, target, budget, run["mean"], share, score_of(artifact, test).event_f1]


def _over(pool, function, chosen, values=(0, 1)):
    jobs = [(each, value) for each in chosen for value in values]
    return [each.name for each, _ in jobs], list(pool.map(function, *zip(*jobs, strict=True)))


def _with_mean(names, rows):
    means = [geometric_mean(column) for column in zip(*rows, strict=True)]
    return [[name, *row] for name, row in zip([*names, "geometric mean"], [*rows, means], strict=True)]


def _compared(results):
    rows = []
    for method in results[0]:
        figures = []
        for each, *halves in zip(sets.CLASSES, results[::2], results[1::2], strict=True):
            scores, *costs = zip(*(half[method] for half in halves), strict=True)
            figures.append([total(scores).sample_f1, total(scores).event_f1, *map(geometric_mean, costs)])
            rows.append([method, each.name, *figures[-1]])
        columns = np.transpose(figures)
        rows.append([method, "mean", *columns[:2].mean(1), *map(geometric_mean, columns[2:])])
    return rows


def main():
    warnings.simplefilter("ignore")
    with ProcessPoolExecutor() as pool:
        names, results = _over(pool, whole, sets.CLASSES)
        header = ["method", "set", "sample F1", "event F1", "instructions", "flash", "RAM"]
        table("Whole against whole, as C on the M4F", header, _compared([rows for rows, _ in results]))
        header = [
            "set",
            "Python",
            "as estimated",
            "native",
            "artifact's bytes",
            "least heap",
            "RP2040 cycles",
        ]
        table("M4F instructions a sample", header, _with_mean(names, [costs for _, costs in results]))
        header = ["set", "Python", "native", "minimal C"]
        table("The same for one class", header, _with_mean(*_over(pool, one_class, sets.ONE_CLASS)))
        header = ["set", "target", "--max-instructions", "measured", "over the estimate", "event F1"]
        table(
            "Within a budget", header, _over(pool, within_budget, sets.CLASSES + sets.ONE_CLASS, BUDGETS)[1]
        )


if __name__ == "__main__":
    main()
