"""The sweep's records. They are tuples, which MicroPython makes fastest, and only type checkers read this.

MicroPython compiles a constant in only within its own module, so each module names the places that it uses:
  node    the heads of arcs 0 and 1, GAIN, from L the k entries of l, then the upper triangle of V
  path    SCORE, COST, NODE, the constraint's STATE, BITS of the latest z, and from P on p, then g

Symbols, here and in the C kernel:
  k       the bandwidth of Q = I + R
  row     Q[i, i..i+k]
  V, p    what the samples behind a path take from the next k rows of Q, and from the next k of y
  t       (y_i - p_0) * gain, the paper's y'u. Arc 1 costs mu - t^2, and adds t l to p and l l' to V
  box     the middles, then the half-widths, of intervals that hold the next k entries of x

Followed by x, a path is worth cost + 2 p.x - x'Vx. Its score is that worth at the middle of the
box, and g = p - V middle is half the gradient there.
"""

from typing import Any, Protocol, TypeAlias

from ..base import Reals

Node: TypeAlias = tuple[Any, ...]
Path: TypeAlias = tuple[Any, ...]
Box: TypeAlias = tuple[float, ...]


class Layers(Protocol):
    """What the unrolled loops see of the sweep."""

    low: Reals
    high: Reals
    mask: bytearray
    paths: list[Path]
    size: int
    visited: int
    keys: list[int]
    nodes: list[Any]

    def follow(self, node: Node, z: int, row: tuple[float, ...] | None) -> Node: ...
