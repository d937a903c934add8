from builtins import int, len, type
from array import array
from .base import _5, _17
_1 = const(4)
_2 = const(-9)

def _6(_8):
    if _8 < 0:
        from .checks import _11
        raise _11(None, _8 == _2)
    return _8

def _7(open, *_8):
    _9 = bytearray(_6(open(None, *_8)))
    _6(open(_9, *_8))
    return _9

class _4:
    _19 = 0

    def __init__(self, _8, _9, _10, _12):
        self._16 = _10
        self._17 = _12
        self.x = _17(_10)
        self._1 = _8
        self._2 = _9._1
        self._23 = _17(_10)
        self._3 = _17(_8.IO)
        self._5 = _7(_8.solver, _9._1, _10, _12)

    def take(self, _8):
        return self._23 if self._1.take(_8, self._23) else None

    def solve(self, _8, _9, _10, _12, _13, _14):
        return self._0(_8, _9, self._3, _10, (_12, _13, _14))

    def _12(self, _8, _9, _10, _12):
        _13 = _17(self._1.IO)
        return lambda: self._0(_8, len(_9), _13, _12, (None, _9, _10, len(_8) - len(_9)))

    def _0(self, _8, _9, _10, _12, _13):
        _10[0] = _12
        _14 = _6(self._1.solve(self._5, _8, _9, _10, *_13))
        return (_10[1], _14)

class Stream:

    def __init__(self, _8, _9, _10, _12, _13):
        self._1 = _8
        self._2 = _9._1
        self._4 = _12
        self._3 = array(_5, (_10,))
        self._5 = _7(_8.stream, _9._1, _12, _13, self._3)

    def counts(self):
        return self._1.counts(self._5)

    def push(self, _8):
        self._3[0] = _8
        _9 = _6(self._1.push(self._5, self._3))
        return (self._3[0], _9 - 1) if _9 else None

    def flush(self):
        _8, _9 = (_17(self._4), bytearray(self._4))
        return [(_8[_10], _9[_10]) for _10 in range(_6(self._1.flush(self._5, _8, _9)))]

    def restart(self):
        self.flush()

class _3:

    def __init__(self, _8, _9, _10):
        self._1 = _8
        self._2 = _9._1
        _12 = _9.signal.classes._8 if _9.signal.classes else ()
        self._5 = _7(_8.detector, _9._1, _9.lag, _9._17, _17(1), _10, _12)
        self.delay = _8.delay(self._5)

    def start(self):
        return self._1.start(self._5)

    def label(self):
        return self._1.label(self._5)

    def unproven(self):
        return self._1.unproven(self._5)

    def _22(self, _8):
        return self._1.probabilities(self._5, _8)

    def _3(self):
        return (self._1.process, self._5)

    def process(self, _8, _9=False):
        _10 = self._1.process(self._5, _8)
        if _10 != -1:
            return _6(_10)
        if type(_8) is not list:
            return -1
        try:
            return self.process(array(_5, _8), _9)
        except TypeError:
            return -1

    def finish(self):
        _6(self._1.finish(self._5))

    def restart(self, _8):
        self._1.restart(self._5, _8 >> 24, _8 & 16777215)

    def tune(self, _8, _9, _10):
        _6(self._1.tune(self._5, array(_5, (_8, _9, _10))))

class _0:
    name = 'native'

    def __init__(self, _8):
        if not hasattr(_8, 'ABI') or (_1 if _5 == 'f' else -_1) != _8.ABI:
            raise ImportError('it is built for other floats, or for another release of the runtime')
        self._1 = _8
        self._7 = hasattr(_8, 'probabilities')

    def windows(self, _8, _9, _10, _12):
        return _4(self._1, _8, _9, _10)

    def stream(self, _8, _9, _10, _12):
        return Stream(self._1, _8, _9, _10, _12)

    def loop(self, _8, _9):
        return _3(self._1, _8, _9)
