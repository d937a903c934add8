import gc
from .base import _2, _7, ArtifactError
_0 = 4096

def _6(_13, _14, _15, _16):
    try:
        if _15 <= _14 <= _16 and _14 == int(_14):
            return int(_14)
    except TypeError:
        pass
    raise ValueError(f'{_13} must be a whole number from {_15} to {_16}, not {_14}')

def _8(_13):
    if _13 is None:
        raise ValueError('no mu was given, and the artifact stores none')
    return _1(_13, 0, _2, 'mu must be a finite number that is not negative, up to 1e30')

def _5(_13):
    return _1(_13, -_7, _7, 'level must be a finite number within +-1e15')

def _4(_13, _14):
    _14 = _6('lag', _14, 0, _0)
    _15 = max(_13._2, _13._3)
    if _14 < _15:
        raise ValueError(f'a lag of {_14} is too short for this filter and constraint: use {_15}')
    return _14

def _3(_13):
    if _13._3 < 0:
        raise ValueError('a matrix, max_nonzeros or an automaton that may not end rules out a stream')

def _9(_13, _14, _15, _16):
    _3(_13)
    if _14 is not None:
        _13.mu = _8(_14)
    if _15 is not None:
        _13.signal.level = _5(_15)
        _13.signal._4 = 0
    if _16 is not None:
        _13.lag = _4(_13, _16)

def _12(_13, _14, _15):
    if _14 is not None:
        _16 = _6('window', _14, 1, 20000000)
        if not _13._14 and _16 != _13.window:
            raise ValueError(f'this artifact holds a matrix of size {_13.window}, not {_16}')
        _13.window = _16
    if _15 is not None:
        _13._17 = _6('paths', _15, 1, 65535)

def _1(_13, _14, _15, _16):
    try:
        if not isinstance(_13, str) and _14 <= float(_13) <= _15:
            return float(_13)
    except (TypeError, OverflowError):
        pass
    raise ValueError(f'{_16}, not {_13}')

def _10(_13, _14, _15, _16, _17):
    return ValueError(f'{_13}[{_14}] is {_15}, not a finite number from {_16:g} to {_17:g}')

def _11(_13, _14):
    if _13 is MemoryError:
        gc.collect()
        _15 = gc.mem_free()
        return MemoryError(f'the paths outgrew the free RAM ({_15} bytes): load with fewer paths')
    if _14:
        return ValueError('found no z of this length that the constraint allows')
    return ArtifactError('the artifact is invalid: its numbers do not fit together')
