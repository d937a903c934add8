from builtins import int
from ..base import _11
from ..sweep.stream import Stream
from .judge import _0
_1 = const(64)

class _2:

    def __init__(self, _3, _5):
        _4 = min(_3._17 + (_3.rules._4 if _3.rules else 0), 65535)
        self.delay = _3.lag
        self._0 = _3.signal._7
        self._1 = Stream(_3, 0.0, _3.lag, _4)
        self._3 = _0(_5, _3.lag + 1)

    def unproven(self):
        return sum(self._1.counts())

    def process(self, _8):
        _6, _4 = (self._1, self._3)
        _5 = _6._25
        for _7 in _8:
            _4._0(_7)
            if (_3 := _6.push(max(-_5, min(_7, _5)))):
                _4.take(_3[0], _3[1])

    def finish(self):
        for _3, _4 in self._1.flush():
            self._3.take(_3, _4)

    def restart(self, _3):
        self._1.tune(_3, _1, _11(self._0, _3))
        self._3.restart()
