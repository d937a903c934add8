from ..base import _7, _11
from ..signal.chain import _1

class _2:

    def __init__(self, _3, _4, _5):
        if _3.classes:
            raise ValueError('an artifact with classes has no single x: use bandpath_rt.detector')
        self.signal = _3
        self.level = _4
        self.mu = _5
        self._25 = _11(_3._7, _5)
        self._4 = 0.0
        self._0()
        self._22 = not _3._7 and self.chain._22()

    def _0(self):
        _3 = self.signal._4 if self.level == self.signal.level else 0
        self.chain = _1(self.signal, self.mu, self.level, _3)
        self._3 = False

    def finish(self):
        _3 = list(self.chain._4())
        self._0()
        return _3

    def _2(self, _3):
        return max(-self._25, min(_3, self._25))

    def push(self, _3):
        if self._22 and type(_3) is float and (-_7 <= _3 <= _7):
            self._3 = True
            self._4 = _3
            return _3
        _4 = (_3,) if self.chain.axes == 1 else _3
        if not self._1(_4):
            _4 = _0(self.signal, _3)
        self._3 = True
        _5 = None
        for _6 in self.chain.process(_4):
            self._4 = _6
            _5 = self._2(_6)
        return _5

    def _1(self, _3):
        _4 = self.chain._1
        try:
            for _5 in _3:
                if not (type(_5) in (int, float) and -_4 <= _5 <= _4):
                    return False
            return len(_3) == self.chain.axes
        except TypeError:
            return False

def _0(_3, _4):
    from ..signal.buffers import _10
    _5 = len(_3._8)
    try:
        _6 = [_4] * _5 if _4 is None or _5 == 1 else list(_4)
        for _8 in _6:
            if _8 is not None:
                float(_8 + 0)
    except (TypeError, OverflowError):
        _6 = []
    if len(_6) != _5:
        raise ValueError(f'a sample must have {_5} number(s), one for each axis, not {_4}')
    try:
        return _10(_3, _6)
    except ValueError:
        pass
    raise ValueError(f'the sample {_4} is missing or out of range; the setting `missing` can allow that')
