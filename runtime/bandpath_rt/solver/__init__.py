"""The paper on the device: the shortest path through the decision diagram, and the best x on its support.

    solver.py     the public Solver; stream.py and sliding.py are what it makes
    window.py     one window: screen, bound, sweep, and solve for x
    fixed_lag.py  an endless stream
    sweep.py      the shortest path, layer by layer, with the arithmetic of band.py

The records are tuples, which MicroPython makes fastest. A constant is compiled in only within its own
module, so each module names the places that it uses:
  node    the heads of arcs 0 and 1, GAIN, from L the k entries of l, then the upper triangle of V
  path    SCORE, COST, NODE, the constraint's STATE, BITS of the latest z, and from P on p, then g

Symbols, here, in the C kernel and in docs/method.md:
  k       the bandwidth of Q = I + R
  row     Q[i, i..i+k]
  V, p    what the samples behind a path take from the next k rows of Q, and from the next k of y
  t       (y_i - p_0) * gain, the paper's y'u. Arc 1 costs mu - t^2, and adds t l to p and l l' to V
  box     the middles, then the half-widths, of intervals that hold the next k entries of x

Followed by x, a path is worth cost + 2 p.x - x'Vx. Its score is that worth at the middle of the
box, and g = p - V middle is half the gradient there.
"""
