from builtins import int, len
from ..base import _17

class _0:

    def __init__(self, _1, _2):
        self.tracker = _1
        self._1 = _17(_2)
        self.restart()

    def restart(self):
        self._2 = 0
        self._10 = 0

    def _0(self, _1):
        self._1[(self._2 + self._10) % len(self._1)] = _1
        self._10 += 1

    def take(self, _1, _2):
        _3 = self.tracker._12
        self.tracker.take((_2 and (not _3 or _1 * _3 > 0),), (self._1[self._2],))
        self._2 = (self._2 + 1) % len(self._1)
        self._10 -= 1
