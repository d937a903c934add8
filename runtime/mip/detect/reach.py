from builtins import abs, int, len

class _0:

    def __init__(self, _1):
        self.lag = _1
        self.unproven = 0
        self._10 = []

    def restart(self, _1, _2):
        self._25 = self._5 = _2
        self._3 = self._2 = self._4 = self._1 = 2 * _1 ** 0.5
        self._9 = 0
        self._10.clear()

    def process(self, _1):
        _2, _3, _4 = (self._10, self._25, self.lag)
        for _5 in _1:
            if not self._9:
                self._0()
            self._9 -= 1
            _6 = min(abs(_5), _3)
            if _6 > self._4:
                self._4 = _6
                self._5 = min(1.5 * max(_6, self._2), _3)
            if _6 > self._1:
                self.unproven += 1
            _2.append(_5)
            if len(_2) > _4:
                yield _2.pop(0)

    def _0(self):
        _1 = self._2
        self._2 = max(self._4, _1 / 32)
        self._1 = 32 * min(_1, self._2)
        self._4 = self._3
        self._9 = 2 * self.lag + 1
        self._5 = min(1.5 * self._2, self._25)
