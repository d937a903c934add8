from builtins import abs, any, int, len

class _5:

    def __init__(self, _3, _2, _0, _1):
        self._12 = _3._12
        self.join = _3.join
        self._5 = _3._5
        self._14 = 1
        if _2 and _3._12:
            self._14 = _2._14
            self.join = max(_3.join, _2._1 - 1)
        self.signal = _3
        self._1 = _0
        self.events = _1
        self.threshold = 0.0
        self._8 = 0
        self.label = 1
        self._3 = 0
        self._6 = 0
        self._2 = -1
        self._11 = 0
        self._9 = 0
        self._7 = 0.0
        self._4 = 0.0

    def start(self):
        if self._2 < 0 or self._9 or self._11 - self._2 < self._14 * self._1:
            return None
        return self._2

    def restart(self, _1):
        _0 = ()
        if self.start() is not None:
            _0 = (self._2, self._11, self._7)
            if self.signal.classes:
                _0 += (self.signal.classes._8[self.label - 1],)
            self._3 = self._11 + self.signal._3 * self._1
        if not _1:
            self._3 = 0
        self._2 = -1
        self._6 = 0
        self._8 = _1
        if _0:
            self.events.append(_0)

    def take(self, _3, _9):
        _6, _0 = (self._8, self._1)
        if self._2 < 0 and (not any(_3)):
            self._8 = _6 + len(_3) * _0
            self._6 = 0
            return
        _7 = abs(self._4)
        _1 = self.signal._14
        _2 = 0
        for _4 in _3:
            _8 = _9[_2]
            _2 += 1
            if not _4:
                self._6 = 0
            elif (self._2 < 0 or _4 != self.label) and _4 != self._6:
                self._0(_4, _6)
                _7 = 0.0
            if self._2 >= 0:
                if _8 > _7 or (_8 < 0 and -_8 > _7):
                    self._4 = _8
                    _7 = abs(_8)
                if _4:
                    self._7 = self._4
                    self._11 = _6 + _0
                    if self._9 and (_8 * self._12 if self._12 else abs(_8)) > self.threshold:
                        self._9 -= 1
                    if _1 and self.start() is not None:
                        self.restart(self._11)
                        self._6 = _4
                elif _6 - self._11 >= self.join * _0:
                    self.restart(_6)
            _6 += _0
        self._8 = _6

    def _0(self, _0, _1):
        self.restart(_1)
        if _1 < self._3:
            self._6 = _0
        else:
            self.label = _0
            self._9 = self._5
            self._4 = 0.0
            self._2 = self._11 = _1
