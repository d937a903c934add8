"""The paper's decision diagrams, to inspect and draw.

Each function takes Q, dense or sparse, and the constraints of `solve_miqo` as keywords.
"""

from typing import Any

from ..common.errors import integer, number
from .banded import banded
from .constraints import constraint
from .layered import LayeredDiagram
from .merging import Blocks, Columns, Never, Recent

__all__ = ["LayeredDiagram", "block_merged", "compressed", "epsilon_exact", "full", "truncated"]


def full(Q: Any, **constraints: Any) -> LayeredDiagram:
    """Definition 1: every path has a node of its own, which holds all of W."""
    return LayeredDiagram(banded(Q), Never(), constraint(**constraints))


def compressed(Q: Any, **constraints: Any) -> LayeredDiagram:
    """Definition 3: nodes whose relevant columns of W are equal, but for rounding, are one."""
    Q = banded(Q)
    return epsilon_exact(Q, 1e-14 / Q.rows[:, 0].max(), **constraints)


def epsilon_exact(Q: Any, eps: float = 1e-5, **constraints: Any) -> LayeredDiagram:
    """Definition 5: nodes whose relevant columns differ by at most eps are one."""
    return LayeredDiagram(banded(Q), Columns(number("eps", eps, 0, 1e300)), constraint(**constraints))


def block_merged(Q: Any, eps: float = 1e-5, **constraints: Any) -> LayeredDiagram:
    """Nodes whose trailing k-by-k blocks round alike are one: the test behind the paper's tables."""
    return LayeredDiagram(banded(Q), Blocks(number("eps", eps, 1e-300, 1e300)), constraint(**constraints))


def truncated(Q: Any, m: int, **constraints: Any) -> LayeredDiagram:
    """Definition 7: nodes whose last m decisions agree are one."""
    return LayeredDiagram(banded(Q), Recent(integer("m", m, 0, 60)), constraint(**constraints))
