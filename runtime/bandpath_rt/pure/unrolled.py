"""The sweep's usual layer for k = 2 and 3, with every call written out. A board has no RAM for it.

Each does what Sweep.advance does where nothing forces z and the nodes are read.
"""

if False:
    from .records import Box, Layers, Path


def _branch2(
    paths: "list[Path]", y: float, mu: float, root: float, base: float, box: "Box", sweep: "Layers"
) -> "list[Path]":
    m0, m1, h0, h1 = box
    keys, nodes, follow, size = sweep.keys, sweep.nodes, sweep.follow, abs
    offs, ons, slots = [], [], len(keys)
    while paths:
        _, cost, node, _, bits, p0, p1, _, _ = paths.pop()
        head0, head1, gain, l0, l1, _, _, _ = node
        t, cost, bits = (y - p0) * gain, cost - base, bits + bits
        lean, spread = size(t - l0 * m0 - l1 * m1), size(l0) * h0 + size(l1) * h1
        useless = lean + spread <= root
        if useless or lean - spread < root:
            index = head0
            node = nodes[index % slots] if keys[index % slots] == index else follow((index,), 0, None)
            _, _, _, _, _, V00, V01, V11 = node
            q0, q1 = p1, 0.0
            g0 = q0 - V00 * m0 - V01 * m1
            g1 = q1 - V01 * m0 - V11 * m1
            score = cost + m0 * (q0 + g0) + m1 * (q1 + g1)
            offs.append((score, cost, node, 0, bits, q0, q1, g0, g1))
        if not useless:
            index = head1
            node = nodes[index % slots] if keys[index % slots] == index else follow((index,), 0, None)
            _, _, _, _, _, V00, V01, V11 = node
            q0, q1 = p1 + t * l0, t * l1
            g0 = q0 - V00 * m0 - V01 * m1
            g1 = q1 - V01 * m0 - V11 * m1
            cost += mu - t * t
            score = cost + m0 * (q0 + g0) + m1 * (q1 + g1)
            ons.append((score, cost, node, 0, bits + 1, q0, q1, g0, g1))
    return (ons + offs)[::-1]


def _branch3(
    paths: "list[Path]", y: float, mu: float, root: float, base: float, box: "Box", sweep: "Layers"
) -> "list[Path]":
    m0, m1, m2, h0, h1, h2 = box
    keys, nodes, follow, size = sweep.keys, sweep.nodes, sweep.follow, abs
    offs, ons, slots = [], [], len(keys)
    while paths:
        _, cost, node, _, bits, p0, p1, p2, _, _, _ = paths.pop()
        head0, head1, gain, l0, l1, l2, _, _, _, _, _, _ = node
        t, cost, bits = (y - p0) * gain, cost - base, bits + bits
        lean, spread = size(t - l0 * m0 - l1 * m1 - l2 * m2), size(l0) * h0 + size(l1) * h1 + size(l2) * h2
        useless = lean + spread <= root
        if useless or lean - spread < root:
            index = head0
            node = nodes[index % slots] if keys[index % slots] == index else follow((index,), 0, None)
            _, _, _, _, _, _, V00, V01, V02, V11, V12, V22 = node
            q0, q1, q2 = p1, p2, 0.0
            g0 = q0 - V00 * m0 - V01 * m1 - V02 * m2
            g1 = q1 - V01 * m0 - V11 * m1 - V12 * m2
            g2 = q2 - V02 * m0 - V12 * m1 - V22 * m2
            score = cost + m0 * (q0 + g0) + m1 * (q1 + g1) + m2 * (q2 + g2)
            offs.append((score, cost, node, 0, bits, q0, q1, q2, g0, g1, g2))
        if not useless:
            index = head1
            node = nodes[index % slots] if keys[index % slots] == index else follow((index,), 0, None)
            _, _, _, _, _, _, V00, V01, V02, V11, V12, V22 = node
            q0, q1, q2 = p1 + t * l0, p2 + t * l1, t * l2
            g0 = q0 - V00 * m0 - V01 * m1 - V02 * m2
            g1 = q1 - V01 * m0 - V11 * m1 - V12 * m2
            g2 = q2 - V02 * m0 - V12 * m1 - V22 * m2
            cost += mu - t * t
            score = cost + m0 * (q0 + g0) + m1 * (q1 + g1) + m2 * (q2 + g2)
            ons.append((score, cost, node, 0, bits + 1, q0, q1, q2, g0, g1, g2))
    return (ons + offs)[::-1]


BRANCHES = {2: _branch2, 3: _branch3}
