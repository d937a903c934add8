from builtins import int, len
from ..base import _0
from ..signal.chain import _1
from .tracker import _5

class _3:

    def __init__(self, _8, _9):
        self._11 = _10 = _8.signal
        self._13 = _8.mu or 0.0
        self._9 = _5(_10, _8.rules, _10._1, _9)
        with _0():
            self._6 = _6(_8, self._9)
        self._0 = _1(_10, self._13, _10.level, _10._4)
        _11 = sum([_12._7 for _12 in self._0._2])
        self.delay = (_11 + self._6.delay + self._9.join + 1) * _10._1
        _13 = 1300 + 18 * _8.lag + 80 * (_8.rules._4 if _8.rules else 0)
        if _8._2 > 1:
            _13 += 250 * _8._17 * (_8._2 - 1)
        elif not 0 < _10._7 <= 8:
            _13 += 150 * _8._13
        _13 -= 2500
        [bytes(96) for _14 in range(_13 // 128)]

    def start(self):
        return self._9.start()

    def label(self):
        return self._9.label

    def unproven(self):
        return self._6.unproven()

    def _22(self, _8):
        return self._6._22(_8)

    def _3(self):
        return (_3.process, self)

    def process(self, _8, _9=False):
        _10 = self._0
        if not _10._0(_8, _9):
            return -1
        self._6.process(_10.process(_8))
        return len(_8) // _10.axes

    def finish(self):
        self._6.process(self._0._4())
        self._6.finish()

    def restart(self, _8):
        self._0.restart()
        self._6.restart(self._13)
        self._9.restart(_8)

    def tune(self, _8, _9, _10):
        self._13 = _8
        self._0._2 = []
        self._0 = _1(self._11, _8, _9, _10)
        self._6.restart(_8)
        self._9.threshold = _8 ** 0.5

def _6(_8, _9):
    if not (_8._2 == 1 and _8._0._5 and _8._0._7):
        from .lagged import _2
        return _2(_8, _9)
    if _8.signal.classes:
        from .classifier import _7
        _10 = _7(_8, _9, _8.signal.classes)
    else:
        from .runs import _4
        _10 = _4(_8, _9)
    _8._1 = b''
    return _10
