"""The detector's shortest path where k = 1, and the only constraint is a minimum run.

A node then stands for the length of the current run, so the paths differ only in where that run
began: they are kept oldest first, and the youngest, with a run of 0, is the one that is off. The
sweep goes forward only, and a decision is passed on as soon as all paths agree on it.
"""

from ..base import borrow, const

if False:
    from collections.abc import Iterable
    from typing import Any

    from ..interface import Decider, Sink
    from ..model import Model

# A path is a list. Its start counts from the oldest undecided sample.
_COST = const(0)
_P = const(1)
_NODE = const(2)
_START = const(3)
# A node is [gain^2, V, the head of its arc 1 or None to compute that]. To save a product a step, p has
# its sign turned, and costs, gain^2 and V are all multiplied by `unit`, the size of Q beside its diagonal.
_V = const(1)


def make(model: "Model", mu: float, take: "Sink", doubts: list[int]) -> "Decider":
    setting = borrow("pure.unroll", "make", model, mu, take, doubts)
    (first, diagonal, link, tie), unit, rested, limit, boxes, delayed, take, end_signs, delay = setting
    lag, shortest = model.lag, model.rules.states - 1 if model.rules else 0
    price, span, bottom, loud = mu * unit, 32 * mu * unit, -32 * mu * unit, 15 * mu**0.5
    floor, coupled, calm = -limit, link != 0, True
    box = width = square = 0.0
    paths: list[list[Any]] = []
    # For each undecided sample: its y, and the run that the path which is off there has just ended.
    # They are made at full length, which they keep room for: later a board's heap may have no such gap.
    held, ended = [0.0] * (lag + 1), [0] * (lag + 1)
    offs, marks = ended[:], bytearray(lag + 1)  # how many paths are off there, and whether none is
    count, size = len, abs  # MicroPython looks a built-in name up by a linear search

    def sweep(ys: "Iterable[float] | None") -> None:
        nonlocal box, calm, width, square
        for y in delayed(ys) if delayed else ys or ():
            if box is not boxes[0]:
                box = boxes[0]
                # Merging errs by eps * x^2, which is too much beside a spike: then nodes are computed.
                calm, width, square = box <= loud, 2 * box * unit * coupled, box * box
            i = count(held)
            held.append(y)
            y = limit if y > limit else floor if y < floor else y
            ripe, least = i - shortest, None
            for path in paths:
                cost, p, node, start = path
                weight, _, head = node
                if (start == i or start <= ripe) and (least is None or cost <= least):
                    least, began = cost, start
                rest = y + p if coupled and start != i else y
                path[_P] = p = rest * weight
                path[_COST] = cost - rest * p
                if not (head and calm):
                    V = link * link * weight
                    head = [unit / (diagonal - V / unit), V, None]
                path[_NODE] = head
            # The path that is off is spared mu, in place of all others paying it.
            least -= price
            ended.append(i - began)
            paths.append([least, 0, rested, i + 1])
            if not bottom <= least <= span:  # single precision would lose the differences
                if least - least:
                    raise borrow("checks", "failure", None, False)
                for path in paths:
                    path[_COST] -= least

            # Of two neighbours, drop one that is no better anywhere in the box, if the other is as free
            # to end. At rest, runs that are still too short are not worth a look.
            j, ripe = count(paths) - 1, ripe + 1
            while j and paths[j][_START] > (ripe if began == i or not shortest else i):
                j -= 1
            while j:
                older, younger = paths[j - 1], paths[j]
                lead, sway = older[_COST] - younger[_COST], size(older[_P] - younger[_P]) * width
                if younger[_START] <= ripe and lead >= sway:
                    if lead >= sway + (older[_NODE][_V] - younger[_NODE][_V]) * square:
                        del paths[j - 1]
                elif lead <= -sway:
                    del paths[j]
                j -= 1
            if i >= lag:
                settle()
                if len(held) > lag:  # the lag is used up: decide the oldest sample as the best path does
                    wanted = first_is_off(best())
                    paths[:] = [path for path in paths if first_is_off(path) == wanted]
                    doubts[0] += 1
                    settle()
        settle()

    def settle() -> None:
        """Pass on the decisions that all paths share."""
        agreed = i = count(ended)
        everyone = count(paths)
        for _, _, _, start in paths:
            if start > 0:
                offs[start - 1] += 1
        while i:
            i -= 1
            marks[i] = not (votes := offs[i])
            if votes:
                offs[i] = 0
                if votes < everyone:
                    agreed = i
                if (before := i - ended[i]) > 0:
                    offs[before - 1] += votes
        if agreed:
            take(marks[:agreed], held)
            del held[:agreed], ended[:agreed]
            oldest = -shortest
            for path in paths:
                if (start := path[_START]) >= oldest:
                    path[_START] = start - agreed

    def first_is_off(path: "list[Any]") -> bool:
        i: int = path[_START] - 1
        while i > 0:
            i -= 1 + ended[i]
        return i == 0

    def best() -> "list[Any]":
        """Return the cheapest path that may end here, and of equals the youngest."""
        found: list[Any] = []
        for path in paths:
            if not 0 < len(held) - path[_START] < shortest and (not found or path[_COST] <= found[_COST]):
                found = path
        return found

    def end(decide: bool) -> None:
        if decide:
            sweep(None)
            # The last sample is pulled by no next one, which is as if that one were free to follow it.
            for path in paths:
                if (slack := tie - path[_NODE][_V] / unit) > 0:
                    path[_COST] -= unit * path[_P] * path[_P] / slack
            paths[:] = [best()]
            settle()
        for _ in delayed(None) if delayed else ():
            pass
        if end_signs:
            end_signs(decide)
        paths[:] = [[0.0, 0, [unit / first, 0.0, None], 0]]
        del held[:], ended[:]

    end(False)
    return sweep, end, lag + delay
