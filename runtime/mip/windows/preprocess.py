from ..base import _7, _11
from ..signal.chain import _1

class _2:

    def __init__(self, _5, _3, _4):
        if _5.classes:
            raise ValueError('an artifact with classes has no single x: use bandpath_rt.detector')
        self.signal = _5
        self.level = _3
        self.mu = _4
        self._25 = _11(_5._7, _4)
        self._4 = 0.0
        self._0()
        self._22 = not _5._7 and self.chain._22()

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

    def push(self, _4):
        if self._22 and type(_4) is float and (-_7 <= _4 <= _7):
            self._3 = True
            self._4 = _4
            return _4
        _5 = (_4,) if self.chain.axes == 1 else _4
        if not self._1(_5):
            _5 = _0(self.signal, _4)
        self._3 = True
        _3 = None
        for _6 in self.chain.process(_5):
            self._4 = _6
            _3 = self._2(_6)
        return _3

    def _1(self, _5):
        _3 = self.chain._1
        try:
            for _4 in _5:
                if not (type(_4) in (int, float) and -_3 <= _4 <= _3):
                    return False
            return len(_5) == self.chain.axes
        except TypeError:
            return False

def _0(_5, _4):
    from ..signal.buffers import _10
    _3 = len(_5._8)
    try:
        _8 = [_4] * _3 if _4 is None or _3 == 1 else list(_4)
        for _6 in _8:
            if _6 is not None:
                float(_6 + 0)
    except (TypeError, OverflowError):
        _8 = []
    if len(_8) != _3:
        raise ValueError(f'a sample must have {_3} number(s), one for each axis, not {_4}')
    try:
        return _10(_5, _8)
    except ValueError:
        pass
    raise ValueError(f'the sample {_4} is missing or out of range; the setting `missing` can allow that')
