"""Reads the minimum run and the minimum gap off an artifact's automaton."""

from struct import unpack_from

if False:
    from ..model import Model


def least(model: "Model") -> tuple[int, int]:
    """Return the length of the shortest first run, and of the shortest gap after it."""
    rules = model.rules
    assert rules
    moves = unpack_from(f"<{2 * rules.states}h", model.data, rules.moves)
    state, lengths = 0, []
    for z in (1, 0):
        length = 0
        while length < rules.states and moves[2 * state + z] >= 0:
            state = moves[2 * state + z]
            length += 1
            if moves[2 * state + 1 - z] >= 0:
                break
        else:
            length = 1  # this z never comes, or never ends
        lengths.append(length)
    return lengths[0], lengths[1]
