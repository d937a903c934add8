from ..base import _0
from .preprocess import _2

class Stream:

    def __init__(self, _10, _5, _11, _9, _7):
        from ..checks import _3, _4, _8
        from ..kernels import _6
        _3(_10)
        self.lag = _4(_10, _7)
        self.mu = _8(_11)
        self._2 = _2(_10.signal, _9, self.mu)
        _12 = min(_10._17 + (_10.rules._4 if _10.rules else 0), 65535)
        self._1 = _6(_5).stream(_10, self.mu, self.lag, _12)

    @property
    def unproven(self):
        return self._1.counts()[0]

    @property
    def surprises(self):
        return self._1.counts()[1]

    def push(self, sample):
        _5 = self._2.push(sample)
        return None if _5 is None else self._1.push(_5)

    def flush(self):
        _7 = [self._1.push(self._2._2(_9)) for _9 in self._2.finish()]
        return [_5 for _5 in _7 if _5] + self._1.flush()

    def events(self, sign=None, join=None, min_above=None):
        with _0():
            from .events import Events
            return Events(self._2, _1(self._1), self.lag + 1, sign, join, min_above)

class _1:

    def __init__(self, _5):
        self._1 = _5

    def push(self, _7):
        _5 = self._1.push(_7)
        return (_5,) if _5 else ()

    def flush(self):
        return self._1.flush()

    def restart(self):
        self._1.restart()
