from struct import calcsize, unpack_from
from ..base import ArtifactError

class _2:

    def __init__(self, _0, _1, _3):
        self._1 = _0
        self.name = _3
        self._16 = 0
        if _1 is not None:
            self.start = _1 + self.read('I', _1)
            self.index = self.start - self.read('i', self.start)
            self._16 = self.read('H', self.index)
            self._0(self._16 >= 4 and self._16 % 2 == 0 and (self.index + self._16 <= len(_0)))

    def _0(self, _0):
        if not _0:
            raise ArtifactError(f'the artifact is invalid: a bad offset or value in its {self.name} table')

    def read(self, _0, _1):
        self._0(0 <= _1 <= len(self._1) - calcsize(_0))
        return unpack_from('<' + _0, self._1, _1)[0]

    def find(self, _0):
        _1 = self.read('H', self.index + 4 + 2 * _0) if 4 + 2 * _0 < self._16 else 0
        return self.start + _1 if _1 else 0

    def _2(self, _0, _1, _3, _4, _5=0):
        _6 = self.find(_0)
        _7 = self.read(_1, _6) if _6 else _5
        self._0(_3 <= _7 <= _4)
        return _7

    def table(self, _0, _1, _3=False):
        self._0(_3 or self.find(_0))
        return _2(self._1, self.find(_0) or None, _1)

    def count(self, _0, _1):
        _3 = self.find(_0)
        if not _3:
            return 0
        _3 += self.read('I', _3)
        _4 = self.read('I', _3)
        self._0(_3 + 4 + _4 * calcsize(_1) <= len(self._1))
        return _4

    def values(self, _0, _1, _3, _4, _5):
        self._0(self.count(_0, _1) == _3)
        _6 = self.find(_0) + self.read('I', self.find(_0)) + 4 if _3 else 0
        _7 = 8
        for _8 in range(0, _3, _7):
            _9 = unpack_from('<' + str(min(_7, _3 - _8)) + _1, self._1, _6 + _8 * calcsize(_1))
            _10 = sum(_9)
            self._0(_4 <= min(_9) and max(_9) <= _5 and (_10 == _10))
        return _6

    def _3(self, _0, _1, _3, _4, _5):
        return unpack_from('<' + str(_3) + _1, self._1, self.values(_0, _1, _3, _4, _5))
