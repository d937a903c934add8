from .fields import _10
from .fields import _11
from .fields import _2
from .fields import _3
from .fields import _4
from .fields import _7
from .fields import _9
def _14(_15):
    _22 = _2(_15, 0, 'root').table(0, 'Model')
    _19 = _4()
    _19._1 = _15
    _19._2 = _17 = _22._2(0, 'B', 1, 16)
    _19._17 = _22._2(2, 'H', 1, 65535)
    _20 = _22._2(3, 'd', -1, 1e+30, -1)
    _19.mu = None if _20 < 0 else _20
    _19._4 = _22._2(7, 'H', 0, 2048)
    _22._0(_19._4 == 0 or _19._4 >= _17)
    _22.count(12, 'B')
    _9(_19, _22)
    _7(_19, _22.table(8, 'Diagram'))
    _19._0 = _3(_22.table(9, 'Boxes'), _17)
    _19.rules = None
    _19._3 = 0
    if _22.find(10):
        _10(_19, _22.table(10, 'Automaton'))
    if not _19._14:
        _19._3 = -1
    _18 = max(_17, _19._3)
    _16 = 4 * _18 + 32000 // (1001 - int(1000 * _19._0._0 + 0.5))
    _19.lag = _22._2(13, 'H', 0, 4096) or min(_16, 4096)
    _22._0(_19.lag >= _18)
    _19.signal = _21 = _11(_22.table(11, 'Signal', True))
    if _22.find(14):
        from .features import _12
        _12(_19, _22)
    else:
        _22._0((_21._2 or _21._1 == 1) and (not _22.find(15)))
    return _19
