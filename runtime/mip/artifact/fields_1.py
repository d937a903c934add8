from .fields import _10
from .fields import _11
from .fields import _2
from .fields import _3
from .fields import _4
from .fields import _7
from .fields import _9
def _14(_15):
    _16 = _2(_15, 0, 'root').table(0, 'Model')
    _17 = _4()
    _17._1 = _15
    _17._2 = _18 = _16._2(0, 'B', 1, 16)
    _17._17 = _16._2(2, 'H', 1, 65535)
    _19 = _16._2(3, 'd', -1, 1e+30, -1)
    _17.mu = None if _19 < 0 else _19
    _17._4 = _16._2(7, 'H', 0, 2048)
    _16._0(_17._4 == 0 or _17._4 >= _18)
    _16.count(12, 'B')
    _9(_17, _16)
    _7(_17, _16.table(8, 'Diagram'))
    _17._0 = _3(_16.table(9, 'Boxes'), _18)
    _17.rules = None
    _17._3 = 0
    if _16.find(10):
        _10(_17, _16.table(10, 'Automaton'))
    if not _17._14:
        _17._3 = -1
    _20 = max(_18, _17._3)
    _21 = 4 * _20 + 32000 // (1001 - int(1000 * _17._0._0 + 0.5))
    _17.lag = _16._2(13, 'H', 0, 4096) or min(_21, 4096)
    _16._0(_17.lag >= _20)
    _17.signal = _22 = _11(_16.table(11, 'Signal', True))
    if _16.find(14):
        from .features import _12
        _12(_17, _16)
    else:
        _16._0((_22._2 or _22._1 == 1) and (not _16.find(15)))
    return _17
