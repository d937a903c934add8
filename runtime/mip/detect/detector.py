from builtins import int, len, type
from ..base import _0
_1 = (int, float)

class Detector:
    current = None
    probabilities = ()

    def __init__(self, _3, _4):
        self._11 = _7 = _3.signal
        self._13 = _3.mu
        self._2 = []
        self._4 = _4.loop(_3, self._2)
        self._8 = self._5 = 0
        self._7 = False
        self._9 = False
        self._0 = True
        self.kernel = _4.name
        self.axes = len(_7._8)
        self.classes = _7.classes._8 if _7.classes else ()
        self.delay = self._4.delay
        if _7._6:
            from ..signal.buffers import _10
        self._3()

    @property
    def start(self):
        return self._4.start()

    @property
    def name(self):
        return self.classes[self._4.label() - 1] if self.classes and self.start is not None else None

    @property
    def unproven(self):
        return self._4.unproven()

    @property
    def mu(self):
        return self._13

    @mu.setter
    def mu(self, mu):
        from ..checks import _8
        self._12(_8(mu), self._11.level, self._11._4)

    @property
    def level(self):
        return self._11.level

    @level.setter
    def level(self, level):
        from ..checks import _5
        self._12(self._13, _5(level), 0)

    def process(self, buffer):
        _3 = self._8
        try:
            _9, _12 = self._7 or (None, None)
            _7 = _9(_12, buffer) if _9 else -1
            self._8 = _3 + (_7 if _7 >= 0 else self._10(buffer, _7))
        except BaseException as _4:
            if type(_4) is not ValueError:
                self._7 = self._9 = False
                self._8 = _3
                self._5 += _2(buffer, self.axes)
            raise
        return self._1() if self._2 else []

    def _10(self, _3, _4):
        if _4 < -1:
            from ..checks import _11
            raise _11(None, False)
        if not self._7:
            if self._13 is None:
                raise ValueError('no mu was given, and the artifact stores none')
            self._3()
        _7 = self._4.process(_3)
        if _7 < 0:
            from ..signal.buffers import _10
            _7 = self._4.process(_10(self._11, _3), True)
        return _7

    def skip(self, count):
        if type(count) is not int or not 0 <= count <= 1 << 48:
            from ..checks import _6
            count = _6('count', count, 0, 1 << 48)
        if count:
            self._7 = False
            self._5 += count
            self._3()
            self._8, self._5 = (self._8 + self._5, 0)
        return self._1()

    def flush(self):
        self._7 = False
        self._0 = True
        self._8 = self._5 = 0
        self._3()
        return self._1()

    def calibrate(self, buffer, sigmas=2):
        try:
            _3, _4 = self._6(buffer, sigmas)
        except MemoryError:
            self._7 = False
            self._3()
            _3, _4 = self._6(buffer, sigmas)
        if _3.noise:
            self._12(_3.mu, _3.level, _4)
        return _3

    def _6(self, _3, _4):
        with _0():
            from .calibrate import calibrate
        return calibrate(self._11, self._13, _3, _4)

    def _12(self, _3, _4, _7):
        self._7 = False
        self._0 = True
        self._13, self._11.level, self._11._4 = (_3, _4, _7)
        self._3()

    def _3(self):
        if self._9:
            self._9 = False
            self._4.finish()
        if self._13 is not None:
            self._4.restart(self._8 + self._5)
            if self._0:
                self._4.tune(self._13, self._11.level, self._11._4)
            self._0 = False
            _3 = self._4._3()
            self._9 = True
            self._7 = _3

    def _1(self):
        _3 = self._2[:]
        self._2.clear()
        return _3

def _2(_3, _4):
    if hasattr(_3, '__next__'):
        return 0
    _7 = hasattr(_3, 'ndim') and _3.ndim > 1
    if type(_3) is list or type(_3) is tuple:
        for _9 in _3:
            if _9 is not None:
                _7 = type(_9) not in _1
                break
    return len(_3) if _7 else len(_3) // _4
