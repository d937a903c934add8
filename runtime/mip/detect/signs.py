from builtins import abs, int, len

class _1:

    def __init__(self, _0, _2, _3):
        self.lag = _0
        self._15 = _2
        self.tracker = _3
        self.unproven = 0
        self._10 = []

    def restart(self, _0, _2):
        self._25 = _2
        self._3 = self._4 = 2 * _0 ** 0.5
        self._1 = self._15[0]
        self._0 = 0.0
        self._10.clear()

    def take(self, _0, _2):
        _3, _4, _5, _3 = self._15
        _6, _7 = (self._10, self._25)
        for _8, _9 in zip(_0, _2):
            if _8:
                _10 = (max(-_7, min(_9, _7)) - self._0) / self._1
                _11 = -_5 / self._1
                self._1 = _4 + _5 * _11
                self._0 = _5 * _10
                self._4 = max(self._4, abs(_9))
                _6.append([0, 1, _9])
                for _12 in _6:
                    _12[0] += _12[1] * _10
                    _12[1] *= _11
                _13 = min(32 * self._4, _7)
            else:
                self._1 = _4
                self._0 = _13 = 0
                self._4 = self._3
                _6.append([0, 0, _9])
            while _6:
                _14, _15, _9 = _6[0]
                if _13 and abs(_14) < _15 * _13:
                    if len(_6) <= self.lag:
                        break
                    self.unproven += 1
                del _6[0]
                self.tracker.take((_14 * self.tracker._12 > 0,), (_9,))

    def finish(self):
        _0, _2, _0, _3 = self._15
        _4 = _3 - (_2 - self._1)
        for _5, _6, _7 in self._10:
            _8 = _5 - _6 * self._0 / _4 if _4 > 0 else _5
            self.tracker.take((_8 * self.tracker._12 > 0,), (_7,))
