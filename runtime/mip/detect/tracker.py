from builtins import abs, any, int, len

class _5:

    def __init__(self, _0, _1, _2, _3):
        self._12 = _0._12
        self.join = _0.join
        self._5 = _0._5
        self._14 = 1
        if _1 and _0._12:
            self._14 = _1._14
            self.join = max(_0.join, _1._1 - 1)
        self.signal = _0
        self._1 = _2
        self.events = _3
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

    def restart(self, _0):
        _1 = ()
        if self.start() is not None:
            _1 = (self._2, self._11, self._7)
            if self.signal.classes:
                _1 += (self.signal.classes._8[self.label - 1],)
            self._3 = self._11 + self.signal._3 * self._1
        if not _0:
            self._3 = 0
        self._2 = -1
        self._6 = 0
        self._8 = _0
        if _1:
            self.events.append(_1)

    def take(self, _0, _1):
        _2, _3 = (self._8, self._1)
        if self._2 < 0 and (not any(_0)):
            self._8 = _2 + len(_0) * _3
            self._6 = 0
            return
        _4 = abs(self._4)
        _6 = self.signal._14
        _7 = 0
        for _8 in _0:
            _9 = _1[_7]
            _7 += 1
            if not _8:
                self._6 = 0
            elif (self._2 < 0 or _8 != self.label) and _8 != self._6:
                self._0(_8, _2)
                _4 = 0.0
            if self._2 >= 0:
                if _9 > _4 or (_9 < 0 and -_9 > _4):
                    self._4 = _9
                    _4 = abs(_9)
                if _8:
                    self._7 = self._4
                    self._11 = _2 + _3
                    if self._9 and (_9 * self._12 if self._12 else abs(_9)) > self.threshold:
                        self._9 -= 1
                    if _6 and self.start() is not None:
                        self.restart(self._11)
                        self._6 = _8
                elif _2 - self._11 >= self.join * _3:
                    self.restart(_2)
            _2 += _3
        self._8 = _2

    def _0(self, _0, _1):
        self.restart(_1)
        if _1 < self._3:
            self._6 = _0
        else:
            self.label = _0
            self._9 = self._5
            self._4 = 0.0
            self._2 = self._11 = _1
