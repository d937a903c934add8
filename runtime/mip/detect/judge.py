from builtins import int, len
from ..base import _17

class _0:

    def __init__(self, _2, _1):
        self.tracker = _2
        self._1 = _17(_1)
        self.restart()

    def restart(self):
        self._2 = 0
        self._10 = 0

    def _0(self, _1):
        self._1[(self._2 + self._10) % len(self._1)] = _1
        self._10 += 1

    def take(self, _2, _3):
        _1 = self.tracker._12
        self.tracker.take((_3 and (not _1 or _2 * _1 > 0),), (self._1[self._2],))
        self._2 = (self._2 + 1) % len(self._1)
        self._10 -= 1
