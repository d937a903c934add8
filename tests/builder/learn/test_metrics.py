"""Scores, against counts that were worked out by hand."""

import numpy as np
import pytest

from bandpath.learn.metrics import Truth, compared, compared_by_class, compared_with_onsets


def test_a_confusion_matrix_has_the_misses_and_the_false_alarms():
    marks = np.repeat([1, 2, 0, 2, 0], 10)
    score = compared_by_class(
        np.array([[0, 10], [10, 20], [42, 46]]), np.array([1, 1, 2]), Truth.of(marks), ["a", "b"]
    )
    assert score.confusion.tolist() == [[1, 0, 0], [1, 0, 1], [0, 1, 0]]
    assert (score.sample_f1, score.event_f1) == pytest.approx((1 / 3, 1 / 3))


def test_a_score_counts_samples_and_pairs_each_event_once():
    found = np.array([[0, 4], [5, 10], [20, 22], [40, 50]])
    report = compared(
        found, Truth.of(np.repeat([1, 0, 1, 0, 1, 0], [10, 10, 10, 12, 7, 51])), rate=1 / 36
    ).report()
    assert list(report.values()) == pytest.approx(
        [18 / 21, 18 / 27, 36 / 48, 2 / 4, 2 / 3, 4 / 7, 2, 1, 3.5, 4, 3, 2, 100, 2]
    )


def test_a_hit_is_on_either_side_of_an_onset_and_is_paired_once():
    score = compared_with_onsets(
        np.array([8, 11, 33, 54]), Truth.of(1 * np.isin(np.arange(100), [10, 30, 50])), 3, 1 / 36
    )
    assert list(score.report().values()) == pytest.approx([2 / 4, 2 / 3, 4 / 7, 2, 0.5, 3, 4, 3, 2, 100, 2])


def test_what_lies_in_the_unknown_is_neither_a_hit_nor_a_false_alarm():
    # The second label runs into the unknown, so nobody knows where that event ends.
    truth = Truth.of(np.repeat([0, 1, 0, 2, -1, 0, -1], [10, 10, 10, 5, 45, 10, 10]))
    found = np.array([[10, 20], [30, 60], [62, 70], [72, 82], [84, 92]])
    score = compared(found, truth)
    assert (score.samples, score.found, score.hits, score.end_errors) == (45, 3, 2, 0)
    assert (score.found_samples, score.shared_samples) == (10 + 5 + 0 + 2 + 6, 15)
    by_class = compared_by_class(found, np.array([1, 2, 1, 1, 2]), truth, ["a", "b"])
    assert by_class.confusion.tolist() == [[1, 0, 0], [0, 1, 0], [0, 1, 0]]
    fired = compared_with_onsets(np.array([11, 50, 81, 85]), truth, 2)
    assert (fired.hits, fired.false_alarms, fired.labelled) == (1, 1, 2)
