"""An MLP with one hidden layer of ReLU units, and its training, which repeats exactly on one machine."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.float32]

_STEPS = 1500
_BATCH = 256
_RATE = 0.01
_DECAY = 1e-3
# Inputs are dropped and jittered, so that no class hangs on one of them: the next person or sensor differs.
_DROPPED = 0.05
JITTER = 0.25
_HARD = 0.1  # of the rows that are drawn. More costs real events that look like background.


@dataclass(frozen=True)
class Network:
    weights: Matrix  # a row for each input, and a column for each unit
    biases: Matrix
    outputs: Matrix  # a row for each unit, and a column for the background and for each class
    constants: Matrix

    def scores(self, table: Matrix) -> Matrix:
        return np.asarray(np.maximum(table @ self.weights + self.biases, 0) @ self.outputs + self.constants)


def trained(
    table: Matrix,
    truth: NDArray[np.int64],
    kinds: int,
    units: int,
    share: float = 1,
    first: Network | None = None,
) -> Network:
    """Adam on the cross-entropy, for a share of the usual steps. The table has a row for each block.

    Rare kinds are drawn more often than they occur. So is background that a `first` network fired on.
    """
    random = np.random.RandomState(0)
    inputs = table.shape[1]
    starts = (
        random.randn(inputs, units) / np.sqrt(inputs),
        np.full(units, 0.1),
        random.randn(units, kinds) / np.sqrt(units),
        np.zeros(kinds),
    )
    parts = [start.astype(np.float32) for start in starts]
    means = [np.zeros_like(part) for part in parts]
    squares = [np.zeros_like(part) for part in parts]
    probabilities = 1 / np.sqrt(np.bincount(truth)[truth])
    if first and (is_hard := (truth == 0) & (first.scores(table).argmax(1) > 0)).any():
        probabilities += is_hard * _HARD * probabilities.sum() / max(is_hard.sum(), _BATCH)
    steps = round(_STEPS * share)
    batches = random.choice(len(truth), (steps, _BATCH), p=probabilities / probabilities.sum())
    # Drawing noise is most of a step's work, so a pool of it is used again and again.
    kept = ((random.rand(8 * _BATCH, inputs) > _DROPPED) / (1 - _DROPPED)).astype(np.float32)
    jitter = (JITTER * random.randn(8 * _BATCH, inputs)).astype(np.float32)
    for step, rows in enumerate(batches, 1):
        at = random.randint(7 * _BATCH)
        noisy = table[rows]  # a copy, which is changed in place to spare two more
        noisy *= kept[at : at + _BATCH]
        noisy += jitter[at : at + _BATCH]
        rate = _RATE * min(1, 2 * (1 - step / steps) + 0.01)
        for part, gradient, mean, square in zip(
            parts, _gradients(Network(*parts), noisy, truth[rows]), means, squares, strict=True
        ):
            mean += 0.1 * (gradient - mean)
            square += 0.01 * (gradient * gradient - square)
            part -= rate * mean / (1 - 0.9**step) / (np.sqrt(square / (1 - 0.99**step)) + 1e-8)
    return Network(*parts)


def ranked_inputs(network: Network, table: Matrix) -> list[int]:
    """Rank the inputs by what the units lose without each, once the others have taken over what they can.

    That is the Optimal Brain Surgeon's rule. It keeps one of several inputs that say the same.
    """
    weights = (network.weights * network.outputs.std(1)).astype(float)
    covariance = np.cov(table[:: len(table) // 6000 + 1].T) + JITTER**2 * np.eye(len(weights))
    inverse = np.linalg.inv(covariance)
    diagonal = np.diag(inverse).copy()
    # Dropping an input is one step of a pivoted Cholesky factorisation of the inverse. With the factor so
    # far, a step updates only the diagonal and the dropped input's row, and not the whole matrix.
    factor = np.empty_like(inverse)
    dropped: list[int] = []
    for step in range(len(weights)):
        losses = (weights * weights).sum(1) / np.maximum(diagonal, 1e-12)
        losses[dropped] = np.inf
        dropped.append(least := int(losses.argmin()))
        row = inverse[least] - factor[:step, least] @ factor[:step]
        weights -= np.outer(row / row[least], weights[least])
        factor[step] = row / np.sqrt(row[least])
        diagonal -= factor[step] ** 2
    return dropped[::-1]


def _gradients(network: Network, table: Matrix, truth: NDArray[np.int64]) -> list[Matrix]:
    hidden = np.maximum(table @ network.weights + network.biases, 0)
    scores = hidden @ network.outputs + network.constants
    errors = np.exp(scores - scores.max(1, keepdims=True))
    errors /= errors.sum(1, keepdims=True)
    errors[np.arange(len(truth)), truth] -= 1
    errors /= len(truth)
    back = np.where(hidden > 0, errors @ network.outputs.T, 0)
    return [
        table.T @ back + _DECAY * network.weights,
        back.sum(0),
        hidden.T @ errors + _DECAY * network.outputs,
        errors.sum(0),
    ]
