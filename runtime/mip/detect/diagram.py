from builtins import abs, int
from struct import unpack_from
from ..base import ArtifactError

def _7(_5):
    (_0, _3), (_4, _1) = _5._14
    _6 = _4 * _4 if abs(_4) > 1e-06 else 0
    return (1 + _3 * _3 + _6, 1 + _1 * _1 + _6, _4 * _1 if _6 else 0, _6)

def _8(_9):
    _1, _3, _6, _1 = _7(_9)
    _14 = abs(_6) or 1
    _5 = _2(_9, 0, 0)[0]
    _13 = []
    _11 = []
    _10 = _11
    while _5 not in _13:
        _13.append(_5)
        _15 = _14 * _2(_9, 1, _5)[0] ** 2
        if not _6 * _6 * _15 / _14 < _3:
            raise ArtifactError('the artifact is invalid: its numbers do not fit together')
        _0 = _14 * _2(_9, 2, _5)[0]
        _5 = _2(_9, 0, _5)[1]
        _4 = _10 if _5 in _13 else []
        _10 += (_15, _0, _4)
        _10 = _4
    return _11

def _12(_1, _4):
    _0 = 0
    _3 = _1._0._3
    while _3 > _4 and _0 < 4096:
        _0 += 1
        _3 *= _1._0._0
    return _0

def _2(_1, _3, _0):
    format, _4, _5 = _1.diagram[_3]
    return unpack_from(format, _1._1, _4 + _0 * _5)
