from .runs import abs
def __init__(self, _2, _13):
    from .diagram import _7, _8, _12
    self._15 = _7(_2)
    self._21 = abs(self._15[2]) or 1
    _14 = _2.signal
    self._7 = _14._7
    self.lag = self.delay = _2.lag
    self._14 = _2.rules._4 - 1 if _2.rules else 0
    self._19 = _8(_2)
    self._8 = 0
    self._5 = 0.0
    self._17 = []
    self._10 = [0.0] * (_2.lag + 1)
    self._9 = [0] * (_2.lag + 1)
    self._12 = [0] * (_2.lag + 1)
    self._11 = bytearray(_2.lag + 1)
    self.take = _13.take
    self.reach = self.signs = None
    if not 0 < _14._7 <= 8:
        from .reach import _0
        self.reach = _0(_12(_2, 0.2 / 32) + 1)
        self.delay += self.reach.lag
    if _14._12:
        from .signs import _1
        self.signs = _1(_12(_2, 1e-05), self._15, _13)
        self.delay += self.signs.lag
        self.take = self.signs.take
