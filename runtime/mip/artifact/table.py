from struct import calcsize, unpack_from
from ..base import ArtifactError

class _2:

    def __init__(self, _0, _3, _1):
        self._1 = _0
        self.name = _1
        self._16 = 0
        if _3 is not None:
            self.start = _3 + self.read('I', _3)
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

    def _2(self, _3, _4, _5, _1, _0=0):
        _6 = self.find(_3)
        _7 = self.read(_4, _6) if _6 else _0
        self._0(_5 <= _7 <= _1)
        return _7

    def table(self, _0, _1, _3=False):
        self._0(_3 or self.find(_0))
        return _2(self._1, self.find(_0) or None, _1)

    def count(self, _1, _3):
        _4 = self.find(_1)
        if not _4:
            return 0
        _4 += self.read('I', _4)
        _0 = self.read('I', _4)
        self._0(_4 + 4 + _0 * calcsize(_3) <= len(self._1))
        return _0

    def values(self, _3, _5, _7, _6, _1):
        self._0(self.count(_3, _5) == _7)
        _8 = self.find(_3) + self.read('I', self.find(_3)) + 4 if _7 else 0
        _9 = 8
        for _4 in range(0, _7, _9):
            _0 = unpack_from('<' + str(min(_9, _7 - _4)) + _5, self._1, _8 + _4 * calcsize(_5))
            _10 = sum(_0)
            self._0(_6 <= min(_0) and max(_0) <= _1 and (_10 == _10))
        return _8

    def _3(self, _1, _3, _5, _4, _0):
        return unpack_from('<' + str(_5) + _3, self._1, self.values(_1, _3, _5, _4, _0))
