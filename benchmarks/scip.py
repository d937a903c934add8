"""SCIP on the paper's perspective formulation: what a user would try instead."""

import time

import bandpath
import bandpath_rt
from bandpath.common.progress import tracked
from benchmarks import table

TIME_LIMIT = 20


def solve(y, mu, lam=1, k=2):
    """Return the best F found, the relative gap that is left, and the seconds taken."""
    from pyscipopt import Model, quicksum

    model, n = Model(), len(y)
    model.hideOutput()
    model.setParam("limits/time", TIME_LIMIT)
    y, largest = y / mu**0.5, abs(y).max() / mu**0.5  # at mu = 1, where its tolerances suit
    x = [model.addVar(lb=-largest, ub=largest) for _ in range(n)]
    z = [model.addVar(vtype="B") for _ in range(n)]
    squares, rough = ([model.addVar() for _ in range(n)] for _ in range(2))
    for i in range(n):
        model.addCons(x[i] * x[i] <= squares[i] * z[i])
        model.addCons(x[i] <= largest * z[i])
        model.addCons(-x[i] <= largest * z[i])
        if i:
            step = model.addVar(lb=None)
            model.addCons(step == x[i] - quicksum(x[max(i - k, 0) : i]) / min(i, k))
            model.addCons(step * step <= rough[i])
    terms = (squares[i] - 2 * y[i] * x[i] + lam * rough[i] + z[i] for i in range(n))
    model.setObjective(quicksum(terms) + float(y @ y))
    model.optimize()
    return model.getPrimalbound() * mu, model.getGap(), model.getSolvingTime()


def report(instances):
    try:
        import pyscipopt  # noqa: F401
    except ImportError:
        print("\npyscipopt is not installed, so SCIP is left out.")
        return
    solver, rows = bandpath_rt.load(bandpath.build(filter="moving-average", k=2, lam=1)), []
    for name, n in tracked("SCIP", [(name, n) for name in instances for n in (25, 50, 200)]):
        y, mu = instances[name][0][-n:].copy(), instances[name][1]
        start = time.perf_counter()
        ours = solver.solve(y, mu).objective
        seconds = time.perf_counter() - start
        theirs, gap, taken = solve(y, mu)
        rows.append([name, n, f"{ours:.6g}", 1e6 * seconds, f"{theirs:.6g}", taken, f"{gap:.2%}"])
    header = ["window", "n", "our F", "our us (one cold call)", "SCIP's F", "SCIP's seconds", "its gap"]
    table(f"SCIP, at k = 2, lam = 1, with a limit of {TIME_LIMIT} s", header, rows)
