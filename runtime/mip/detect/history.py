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

    def add(self, _2, _0, _3):
        self._10.append(_2)
        self._12.append(len(self._10) - _0)
        self._6.append(_3)

    def process(self, _2):
        _0 = None
        for _0 in _2:
            self._21(_0)
            if len(self._10) > self.delay:
                self._4()
            if len(self._10) > self.delay:
                self._3(self._2(0, len(self._10)))
                self._8 += 1
                self._4()
        if _0:
            self._4()

    def _22(self, _5):
        _4 = self._16()
        _0 = max(_4)
        _6 = [2.718281828 ** (_2 - _0) if _0 - _2 < 50 else 0.0 for _2 in _4]
        for _3 in range(len(_5)):
            _5[_3] = _6[_3 + 1] / sum(_6)
        return _4.index(_0)

    def finish(self):
        self.close()
        self._4()

    def _2(self, _0, _2):
        while _2 > 0:
            _0 = self._6[_2 - 1]
            _2 -= self._12[_2 - 1]
        return _0

    def _0(self, _4):
        _0 = len(self._10)
        _3 = bytearray(_0)
        while _0 > 0:
            _4[_0] = 1
            _5 = _0 - self._12[_0 - 1]
            for _2 in range(_5 if _5 > 0 else 0, _0):
                _3[_2] = self._6[_0 - 1]
            _0 = _5
        return _3

    def _4(self):
        _0 = len(self._10)
        _5 = bytearray(_0 + 1)
        _4 = self._0(_5)
        for _3, _6 in self.runs():
            _7 = _0
            while True:
                _2 = _6 if _6 > 0 else 0
                while _2 < _7 and _2 < _0:
                    if _4[_2] != _3:
                        _0 = _2
                    _2 += 1
                if _6 <= 0 or _5[_6]:
                    break
                _5[_6] = 1
                _3, _6, _7 = (self._6[_6 - 1], _6 - self._12[_6 - 1], _6)
        if _0:
            _8 = [self._23(self._10[_2], _4[_2]) if _4[_2] else 0 for _2 in range(_0)]
            self.tracker.take(_4[:_0], _8)
            del self._10[:_0], self._12[:_0], self._6[:_0]
            self._15(_0)
