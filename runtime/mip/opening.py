from .base import _0
from .kernels import _6

def _3(_7, _18, _17, _15, _13):
    _11 = _6(_18)
    _16 = None
    try:
        _16 = _4(_7)
        if _16._3 < 0 or (_17, _15, _13) != (None, None, None):
            _1(_16, _17, _15, _13)
        if _16.signal.classes:
            from .detect.classifier import Classifier
            if _18 and (not _11._7):
                raise ImportError('this native kernel lacks classes: deploy again, with this artifact')
            return Classifier(_16, _11 if _11._7 else _6('python'))
        from .detect.detector import Detector
        return Detector(_16, _11)
    except MemoryError:
        pass
    from .memory import _8
    raise _8(_16)

def _5(_7, _15, _17, _16):
    _11 = _6(_15)
    _13 = _4(_7)
    if _17 is not None or _16 is not None:
        _2(_13, _17, _16)
    from .windows.solver import Solver
    try:
        return Solver(_13, _11.name, _11.windows(_13, _13.window, _13._17, None))
    except MemoryError:
        pass
    from .memory import _10
    raise _10(_13)

def _4(_7):
    with _0():
        from .artifact.seal import read
        _11 = read(_7)
        from .artifact.fields import _14
        _13 = _14(_11)
        del read, _14
    return _13

def _1(_13, _15, _11, _7):
    with _0():
        from .checks import _9
        _9(_13, _15, _11, _7)

def _2(_7, _13, _11):
    with _0():
        from .checks import _12
        _12(_7, _13, _11)
