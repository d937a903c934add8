from builtins import abs, int
from struct import unpack_from
from ..base import ArtifactError

def _7(_0):
    (_1, _3), (_4, _5) = _0._14
    _6 = _4 * _4 if abs(_4) > 1e-06 else 0
    return (1 + _3 * _3 + _6, 1 + _5 * _5 + _6, _4 * _5 if _6 else 0, _6)

def _8(_0):
    _1, _3, _4, _1 = _7(_0)
    _5 = abs(_4) or 1
    _6 = _2(_0, 0, 0)[0]
    _9 = []
    _10 = []
    _11 = _10
    while _6 not in _9:
        _9.append(_6)
        _13 = _5 * _2(_0, 1, _6)[0] ** 2
        if not _4 * _4 * _13 / _5 < _3:
            raise ArtifactError('the artifact is invalid: its numbers do not fit together')
        _14 = _5 * _2(_0, 2, _6)[0]
        _6 = _2(_0, 0, _6)[1]
        _15 = _11 if _6 in _9 else []
        _11 += (_13, _14, _15)
        _11 = _15
    return _10

def _12(_0, _1):
    _3 = 0
    _4 = _0._0._3
    while _4 > _1 and _3 < 4096:
        _3 += 1
        _4 *= _0._0._0
    return _3

def _2(_0, _1, _3):
    format, _4, _5 = _0.diagram[_1]
    return unpack_from(format, _0._1, _4 + _3 * _5)
