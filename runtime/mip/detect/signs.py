from builtins import abs, int, len

class _1:

    def __init__(self, _0, _2, _3):
        self.lag = _0
        self._15 = _2
        self.tracker = _3
        self.unproven = 0
        self._10 = []

    def restart(self, _2, _0):
        self._25 = _0
        self._3 = self._4 = 2 * _2 ** 0.5
        self._1 = self._15[0]
        self._0 = 0.0
        self._10.clear()

    def take(self, _10, _15):
        _0, _5, _9, _0 = self._15
        _7, _8 = (self._10, self._25)
        for _11, _14 in zip(_10, _15):
            if _11:
                _13 = (max(-_8, min(_14, _8)) - self._0) / self._1
                _6 = -_9 / self._1
                self._1 = _5 + _9 * _6
                self._0 = _9 * _13
                self._4 = max(self._4, abs(_14))
                _7.append([0, 1, _14])
                for _12 in _7:
                    _12[0] += _12[1] * _13
                    _12[1] *= _6
                _4 = min(32 * self._4, _8)
            else:
                self._1 = _5
                self._0 = _4 = 0
                self._4 = self._3
                _7.append([0, 0, _14])
            while _7:
                _2, _3, _14 = _7[0]
                if _4 and abs(_2) < _3 * _4:
                    if len(_7) <= self.lag:
                        break
                    self.unproven += 1
                del _7[0]
                self.tracker.take((_2 * self.tracker._12 > 0,), (_14,))

    def finish(self):
        _0, _4, _0, _6 = self._15
        _5 = _6 - (_4 - self._1)
        for _2, _3, _8 in self._10:
            _7 = _2 - _3 * self._0 / _5 if _5 > 0 else _2
            self.tracker.take((_7 * self.tracker._12 > 0,), (_8,))
