"""Measures the error that merging and rounding cause, by walking the table beside exact arithmetic."""

import numpy as np

from ..common.arrays import Floats
from .banded import Banded
from .constraints import Constraint
from .table import NodeTable, exact_arc, moved, moved_state

_PROBES = 96


def merging_error(Q: Banded, table: NodeTable, rules: Constraint) -> float:
    """Return the worst error of a path's length, relative to the energy of y on its support.

    The probes are seeded: supports from sparse to full, and signals from noise to a constant. The last k
    layers are computed from the table's V in single precision, as a board does it. A Q that is nearly
    singular shows there, in a pivot that is all rounding. One that is not positive gives infinity.
    """
    random = np.random.RandomState(0)  # the one generator whose stream NumPy keeps fixed
    density = np.resize([0.3, 0.5, 0.7, 0.85, 0.95, 1], _PROBES)
    level = np.resize(np.repeat([0, 1, 3, 30], 6), _PROBES)
    node, state = np.zeros((2, _PROBES), int)
    V: Floats = np.zeros((_PROBES, Q.k, Q.k))
    p_exact, p_table = np.zeros((2, _PROBES, Q.k))
    exact, tabled, energy = np.zeros((3, _PROBES))
    tabled_layers = max(Q.n - Q.k, 0)

    for i, row in enumerate(Q.rows):
        moves = rules.moves[state]
        going = (state >= 0) & (moves >= 0).any(1)
        z = going & (moves[:, 1] >= 0) & ((moves[:, 0] < 0) | (random.rand(_PROBES) < density))
        y = (level + random.randn(_PROBES)) * z

        gain, link = exact_arc(V, row)
        link *= z[:, None]
        t_exact = (y - p_exact[:, 0]) * gain * z
        p_exact, V = moved(p_exact, t_exact, link), moved_state(V, link)

        if i == tabled_layers:
            V_table = _whole(table.v[node], Q.k)
        if i < tabled_layers:
            gain, link = table.u[node, 0].astype(float), table.u[node, 1:].astype(float)
            node = table.arcs[node, z.astype(int)]
        else:
            single: Floats = row.astype("f4")
            if (V_table[:, 0, 0] >= single[0]).any():
                return np.inf
            gain, link = exact_arc(V_table, single)
            V_table = moved_state(V_table, link * z[:, None])
        t_table = (y - p_table[:, 0]) * gain * z
        p_table = moved(p_table, t_table, link)

        exact, tabled, energy = exact + t_exact**2, tabled + t_table**2, energy + y**2
        state = np.where(going, moves[np.arange(_PROBES), z.astype(int)], -1)

    worst = (np.abs(tabled - exact) / np.maximum(np.maximum(exact, energy), 1e-300)).max()
    return float(f"{worst:.1e}")  # two digits, so that the last bits do not reach the artifact


def _whole(triangles: np.ndarray, k: int) -> np.ndarray:
    rows, columns = np.triu_indices(k)
    V = np.zeros((len(triangles), k, k), triangles.dtype)
    V[:, rows, columns] = V[:, columns, rows] = triangles
    return V
