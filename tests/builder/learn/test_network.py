"""The ranking of a network's inputs, against least squares."""

import numpy as np
import pytest

from bandpath.learn.models.network import JITTER, Network, ranked_inputs


def ranked_by_refitting(weights, covariance):
    """Drop the input without which the others, fitted anew, come nearest to what the units had."""

    def explained(inputs):
        shared = covariance[inputs] @ weights
        return (shared * np.linalg.solve(covariance[np.ix_(inputs, inputs)], shared)).sum()

    left, dropped = list(range(len(weights))), []
    while len(left) > 1:
        least = max(left, key=lambda one: explained([other for other in left if other != one]))
        left.remove(least)
        dropped.append(least)
    return left + dropped[::-1]


@pytest.mark.parametrize("seed", range(5))
def test_inputs_rank_as_refitting_without_each_would_rank_them(seed):
    random = np.random.default_rng(seed)
    table = random.normal(size=(500, 6)) @ random.normal(size=(6, 20)) + random.normal(size=(500, 20))
    network = Network(*(random.normal(size=size) for size in ((20, 4), 4, (4, 3), 3)))
    covariance = np.cov(table.T) + JITTER**2 * np.eye(20)
    expected = ranked_by_refitting(network.weights * network.outputs.std(1), covariance)
    assert ranked_inputs(network, table) == expected
