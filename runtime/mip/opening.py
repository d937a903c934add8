from .base import _0
from .kernels import _6

def _3(_7, _11, _13, _15, _16):
    _17 = _6(_11)
    _18 = None
    try:
        _18 = _4(_7)
        if _18._3 < 0 or (_13, _15, _16) != (None, None, None):
            _1(_18, _13, _15, _16)
        if _18.signal.classes:
            from .detect.classifier import Classifier
            if _11 and (not _17._7):
                raise ImportError('this native kernel lacks classes: deploy again, with this artifact')
            return Classifier(_18, _17 if _17._7 else _6('python'))
        from .detect.detector import Detector
        return Detector(_18, _17)
    except MemoryError:
        pass
    from .memory import _8
    raise _8(_18)

def _5(_7, _11, _13, _15):
    _16 = _6(_11)
    _17 = _4(_7)
    if _13 is not None or _15 is not None:
        _2(_17, _13, _15)
    from .windows.solver import Solver
    try:
        return Solver(_17, _16.name, _16.windows(_17, _17.window, _17._17, None))
    except MemoryError:
        pass
    from .memory import _10
    raise _10(_17)

def _4(_7):
    with _0():
        from .artifact.seal import read
        _11 = read(_7)
        from .artifact.fields import _14
        _13 = _14(_11)
        del read, _14
    return _13

def _1(_7, _11, _13, _15):
    with _0():
        from .checks import _9
        _9(_7, _11, _13, _15)

def _2(_7, _11, _13):
    with _0():
        from .checks import _12
        _12(_7, _11, _13)
