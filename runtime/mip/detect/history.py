from builtins import int, len

class _1:

    def __init__(self, _0, _2):
        self.tracker = _2
        self.delay = _0.lag
        self._8 = 0
        self._10 = []
        self._12 = []
        self._6 = []

    def unproven(self):
        return self._8

    def _9(self):
        del self._10[:], self._12[:], self._6[:]

    def add(self, _0, _2, _3):
        self._10.append(_0)
        self._12.append(len(self._10) - _2)
        self._6.append(_3)

    def process(self, _0):
        _2 = None
        for _2 in _0:
            self._21(_2)
            if len(self._10) > self.delay:
                self._4()
            if len(self._10) > self.delay:
                self._3(self._2(0, len(self._10)))
                self._8 += 1
                self._4()
        if _2:
            self._4()

    def _22(self, _0):
        _2 = self._16()
        _3 = max(_2)
        _4 = [2.718281828 ** (_5 - _3) if _3 - _5 < 50 else 0.0 for _5 in _2]
        for _6 in range(len(_0)):
            _0[_6] = _4[_6 + 1] / sum(_4)
        return _2.index(_3)

    def finish(self):
        self.close()
        self._4()

    def _2(self, _0, _2):
        while _2 > 0:
            _0 = self._6[_2 - 1]
            _2 -= self._12[_2 - 1]
        return _0

    def _0(self, _0):
        _2 = len(self._10)
        _3 = bytearray(_2)
        while _2 > 0:
            _0[_2] = 1
            _4 = _2 - self._12[_2 - 1]
            for _5 in range(_4 if _4 > 0 else 0, _2):
                _3[_5] = self._6[_2 - 1]
            _2 = _4
        return _3

    def _4(self):
        _0 = len(self._10)
        _2 = bytearray(_0 + 1)
        _3 = self._0(_2)
        for _4, _5 in self.runs():
            _6 = _0
            while True:
                _7 = _5 if _5 > 0 else 0
                while _7 < _6 and _7 < _0:
                    if _3[_7] != _4:
                        _0 = _7
                    _7 += 1
                if _5 <= 0 or _2[_5]:
                    break
                _2[_5] = 1
                _4, _5, _6 = (self._6[_5 - 1], _5 - self._12[_5 - 1], _5)
        if _0:
            _8 = [self._23(self._10[_7], _3[_7]) if _3[_7] else 0 for _7 in range(_0)]
            self.tracker.take(_3[:_0], _8)
            del self._10[:_0], self._12[:_0], self._6[:_0]
            self._15(_0)
