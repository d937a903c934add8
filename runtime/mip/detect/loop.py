from builtins import int, len
from ..base import _0
from ..signal.chain import _1
from .tracker import _5

class _3:

    def __init__(self, _11, _9):
        self._11 = _13 = _11.signal
        self._13 = _11.mu or 0.0
        self._9 = _5(_13, _11.rules, _13._1, _9)
        with _0():
            self._6 = _6(_11, self._9)
        self._0 = _1(_13, self._13, _13.level, _13._4)
        _10 = sum([_14._7 for _14 in self._0._2])
        self.delay = (_10 + self._6.delay + self._9.join + 1) * _13._1
        _12 = 1300 + 18 * _11.lag + 80 * (_11.rules._4 if _11.rules else 0)
        if _11._2 > 1:
            _12 += 250 * _11._17 * (_11._2 - 1)
        elif not 0 < _13._7 <= 8:
            _12 += 150 * _11._13
        _12 -= 2500
        [bytes(96) for _8 in range(_12 // 128)]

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

    def process(self, _10, _9=False):
        _8 = self._0
        if not _8._0(_10, _9):
            return -1
        self._6.process(_8.process(_10))
        return len(_10) // _8.axes

    def finish(self):
        self._6.process(self._0._4())
        self._6.finish()

    def restart(self, _8):
        self._0.restart()
        self._6.restart(self._13)
        self._9.restart(_8)

    def tune(self, _10, _8, _9):
        self._13 = _10
        self._0._2 = []
        self._0 = _1(self._11, _10, _8, _9)
        self._6.restart(_10)
        self._9.threshold = _10 ** 0.5

def _6(_9, _10):
    if not (_9._2 == 1 and _9._0._5 and _9._0._7):
        from .lagged import _2
        return _2(_9, _10)
    if _9.signal.classes:
        from .classifier import _7
        _8 = _7(_9, _10, _9.signal.classes)
    else:
        from .runs import _4
        _8 = _4(_9, _10)
    _9._1 = b''
    return _8
