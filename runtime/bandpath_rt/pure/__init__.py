"""The kernel in pure Python: screen, bound, sweep, then solve for x. See docs/method.md.

Symbols, here and in the C kernel:
  k       the bandwidth of Q = I + R
  row     Q[i, i..i+k]
  V, p    what the samples behind a path take from the next k rows of Q, and from the next k of y
  node    (head of arc 0, head of arc 1, gain, the k entries of l, the upper triangle of V)
  t       (y_i - p_0) * gain, the paper's y'u. Arc 1 costs mu - t^2, and adds t l to p and l l' to V
  box     the middles, then the half-widths, of intervals that hold the next k entries of x
  path    (score, cost, node, constraint state, bits of z, the k entries of p, the k entries of g)

Followed by x, a path is worth cost + 2 p.x - x'Vx. Its score is that worth at the middle of the
box, and g = p - V middle is half the gradient there.
"""
