from builtins import int
from ..base import _11
from ..sweep.stream import Stream
from .judge import _0
_1 = const(64)

class _2:

    def __init__(self, _3, _4):
        _5 = min(_3._17 + (_3.rules._4 if _3.rules else 0), 65535)
        self.delay = _3.lag
        self._0 = _3.signal._7
        self._1 = Stream(_3, 0.0, _3.lag, _5)
        self._3 = _0(_4, _3.lag + 1)

    def unproven(self):
        return sum(self._1.counts())

    def process(self, _3):
        _4, _5 = (self._1, self._3)
        _6 = _4._25
        for _7 in _3:
            _5._0(_7)
            if (_8 := _4.push(max(-_6, min(_7, _6)))):
                _5.take(_8[0], _8[1])

    def finish(self):
        for _3, _4 in self._1.flush():
            self._3.take(_3, _4)

    def restart(self, _3):
        self._1.tune(_3, _1, _11(self._0, _3))
        self._3.restart()
