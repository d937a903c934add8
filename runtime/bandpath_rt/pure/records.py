"""The sweep's records. They are tuples, which MicroPython makes fastest, and these are their places.

Symbols, here and in the C kernel:
  k       the bandwidth of Q = I + R
  row     Q[i, i..i+k]
  V, p    what the samples behind a path take from the next k rows of Q, and from the next k of y
  t       (y_i - p_0) * gain, the paper's y'u. Arc 1 costs mu - t^2, and adds t l to p and l l' to V
  box     the middles, then the half-widths, of intervals that hold the next k entries of x

Followed by x, a path is worth cost + 2 p.x - x'Vx. Its score is that worth at the middle of the
box, and g = p - V middle is half the gradient there.
"""

if False:
    from typing import Any, TypeAlias

    Node: TypeAlias = tuple[Any, ...]
    Path: TypeAlias = tuple[Any, ...]
    Box: TypeAlias = tuple[float, ...]

# A node: the heads of its arcs 0 and 1, its gain, the k entries of l, then the upper triangle of V.
GAIN, L = 2, 3
# A path. STATE is the constraint's, and BITS its latest z. The k entries of p are followed by those of g.
SCORE, COST, NODE, STATE, BITS, P = range(6)
