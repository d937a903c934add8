"""The paper's convex hull, Theorem 2, as a second-order cone program. It needs the `hull` extra."""

from contextlib import suppress
from typing import Any

import numpy as np
from scipy import sparse

from ..common.arrays import Floats, Ints
from ..common.errors import number
from .banded import Banded, banded
from .constraints import Constraint, constraint
from .layered import LayeredDiagram
from .merging import Columns


def hull_constraints(Q: Any, x: Any, z: Any, x0: Any, eps: float = 1e-5, **constraints: Any) -> list[Any]:
    """Return CVXPY constraints for the hull of {x0 >= x'Qx, x_i = 0 unless z_i = 1, z allowed}.

    x and z are expressions of length n, and x0 is a scalar one. eps applies at a unit diagonal.
    The keywords are the constraints of `solve_miqo`.
    """
    unit, scale = banded(Q).unit()
    for name, expression in (("x", x), ("z", z)):
        if getattr(expression, "shape", None) != (unit.n,):
            raise ValueError(f"{name} must be a CVXPY expression of shape ({unit.n},)")
    diagram = LayeredDiagram(unit, Columns(number("eps", eps, 0, 1)), constraint(**constraints))
    return _cone_program(diagram, _cvxpy().multiply(1 / scale, x), z, x0)[0]


def best_support(Q: Banded, y: Floats, mu: Floats, rules: Constraint, eps: float) -> Ints:
    """Minimise x'Qx - 2y'x + mu'z over the hull, and return the path that carries the most flow."""
    cp = _cvxpy()
    diagram = LayeredDiagram(Q, Columns(eps), rules)
    x, z, x0 = cp.Variable(Q.n), cp.Variable(Q.n), cp.Variable()
    constraints, flow = _cone_program(diagram, x, z, x0)
    problem = cp.Problem(cp.Minimize(x0 - 2 * y @ x + mu @ z), constraints)
    with suppress(cp.SolverError):
        problem.solve(solver=cp.CLARABEL)
    if flow.value is None:
        raise ValueError("Clarabel could not solve the hull: try method='exact'")
    # Where optima tie, z is a blend of them, and each path with flow is one.
    support, node, first = np.zeros(Q.n, int), 0, 0
    for i, layer in enumerate(diagram.layers):
        arcs = np.flatnonzero(layer.tails == node)
        arc = arcs[flow.value[first + arcs].argmax()]
        support[i], node, first = layer.z[arc], layer.heads[arc], first + len(layer.z)
    return support


def _cvxpy() -> Any:
    try:
        import cvxpy
    except ImportError:
        raise ImportError("the convex hull needs CVXPY: install bandpath with its [hull] extra") from None
    return cvxpy


def _cone_program(diagram: LayeredDiagram, x: Any, z: Any, x0: Any) -> tuple[list[Any], Any]:
    """Return the theorem's constraints, and r, the flow on the arcs. Arcs with z = 0 need no w."""
    cp, layers = _cvxpy(), diagram.layers
    first_node = np.cumsum([0, *diagram.node_counts])
    depth = np.repeat(np.arange(diagram.n), [len(layer.z) for layer in layers])
    tails = first_node[depth] + np.concatenate([layer.tails for layer in layers])
    heads = first_node[depth + 1] + np.concatenate([layer.heads for layer in layers])
    on = np.flatnonzero(np.concatenate([layer.z for layer in layers]))

    def incidence(rows: Ints, height: int) -> Any:
        return sparse.csr_array((np.ones(len(rows)), (rows, np.arange(len(rows)))), (height, len(rows)))

    r = cp.Variable(len(tails), nonneg=True)
    balance = (incidence(tails, first_node[-1]) - incidence(heads, first_node[-1]))[: first_node[-2]]
    constraints = [balance @ r == np.eye(1, first_node[-2])[0]]
    if not len(on):
        return [*constraints, x == 0, z == 0, x0 >= 0], r
    U = sparse.vstack([sparse.csr_array(diagram.u(i)[layer.z == 1]) for i, layer in enumerate(layers)])
    w, share = cp.Variable(len(on)), cp.Variable(len(on))
    constraints += [
        cp.SOC(share + r[on], cp.vstack([2 * w, share - r[on]]), axis=0),  # w^2 <= share * r
        x0 >= cp.sum(share),
        x == U.T @ w,
        z == incidence(depth[on], diagram.n) @ r[on],
    ]
    return constraints, r
