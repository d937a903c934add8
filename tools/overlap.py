"""Scores a marking of samples against the true one, where any overlap makes an event a hit."""

from bandpath.learn.metrics import runs_of


def support_f1(found, truth):
    return 2 * (found & truth).sum() / (found.sum() + truth.sum())


def event_f1(found, truth):
    """Each true event is matched with at most one found event that overlaps it."""
    ours, theirs = runs_of(found), runs_of(truth)
    i = j = matched = 0
    while i < len(ours) and j < len(theirs):
        if ours[i, 1] <= theirs[j, 0]:
            i += 1
        elif theirs[j, 1] <= ours[i, 0]:
            j += 1
        else:
            i += 1
            j += 1
            matched += 1
    return 2 * matched / (len(ours) + len(theirs))
