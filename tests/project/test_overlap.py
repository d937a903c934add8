"""The scores behind the manual's figures for planted bursts."""

import numpy as np

from tools.overlap import event_f1, support_f1


def test_scores_count_samples_and_match_each_event_once():
    truth, found = (np.array([bit == "1" for bit in bits]) for bits in ("1111100110", "1101100001"))
    assert support_f1(found, truth) == 2 * 4 / 12
    assert event_f1(found, truth) == 2 * 1 / 5
