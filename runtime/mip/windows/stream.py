from ..base import _0
from .preprocess import _2

class Stream:

    def __init__(self, _5, _7, _9, _10, _11):
        from ..checks import _3, _4, _8
        from ..kernels import _6
        _3(_5)
        self.lag = _4(_5, _11)
        self.mu = _8(_9)
        self._2 = _2(_5.signal, _10, self.mu)
        _12 = min(_5._17 + (_5.rules._4 if _5.rules else 0), 65535)
        self._1 = _6(_7).stream(_5, self.mu, self.lag, _12)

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
        _5 = [self._1.push(self._2._2(_7)) for _7 in self._2.finish()]
        return [_9 for _9 in _5 if _9] + self._1.flush()

    def events(self, sign=None, join=None, min_above=None):
        with _0():
            from .events import Events
            return Events(self._2, _1(self._1), self.lag + 1, sign, join, min_above)

class _1:

    def __init__(self, _5):
        self._1 = _5

    def push(self, _5):
        _7 = self._1.push(_5)
        return (_7,) if _7 else ()

    def flush(self):
        return self._1.flush()

    def restart(self):
        self._1.restart()
