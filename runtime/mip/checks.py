import gc
from .base import _2, _7, ArtifactError
_0 = 4096

def _6(_15, _16, _14, _13):
    try:
        if _14 <= _16 <= _13 and _16 == int(_16):
            return int(_16)
    except TypeError:
        pass
    raise ValueError(f'{_15} must be a whole number from {_14} to {_13}, not {_16}')

def _8(_13):
    if _13 is None:
        raise ValueError('no mu was given, and the artifact stores none')
    return _1(_13, 0, _2, 'mu must be a finite number that is not negative, up to 1e30')

def _5(_13):
    return _1(_13, -_7, _7, 'level must be a finite number within +-1e15')

def _4(_15, _13):
    _13 = _6('lag', _13, 0, _0)
    _14 = max(_15._2, _15._3)
    if _13 < _14:
        raise ValueError(f'a lag of {_13} is too short for this filter and constraint: use {_14}')
    return _13

def _3(_13):
    if _13._3 < 0:
        raise ValueError('a matrix, max_nonzeros or an automaton that may not end rules out a stream')

def _9(_15, _16, _14, _13):
    _3(_15)
    if _16 is not None:
        _15.mu = _8(_16)
    if _14 is not None:
        _15.signal.level = _5(_14)
        _15.signal._4 = 0
    if _13 is not None:
        _15.lag = _4(_15, _13)

def _12(_13, _16, _14):
    if _16 is not None:
        _15 = _6('window', _16, 1, 20000000)
        if not _13._14 and _15 != _13.window:
            raise ValueError(f'this artifact holds a matrix of size {_13.window}, not {_15}')
        _13.window = _15
    if _14 is not None:
        _13._17 = _6('paths', _14, 1, 65535)

def _1(_16, _15, _14, _13):
    try:
        if not isinstance(_16, str) and _15 <= float(_16) <= _14:
            return float(_16)
    except (TypeError, OverflowError):
        pass
    raise ValueError(f'{_13}, not {_16}')

def _10(_16, _14, _17, _15, _13):
    return ValueError(f'{_16}[{_14}] is {_17}, not a finite number from {_15:g} to {_13:g}')

def _11(_13, _15):
    if _13 is MemoryError:
        gc.collect()
        _14 = gc.mem_free()
        return MemoryError(f'the paths outgrew the free RAM ({_14} bytes): load with fewer paths')
    if _15:
        return ValueError('found no z of this length that the constraint allows')
    return ArtifactError('the artifact is invalid: its numbers do not fit together')
