from array import array
from .base import _0

def objectives(artifact, scales, paths=None):
    with _0():
        from .opening import _5
        _1 = _5(artifact, None, None, paths)
        del _5
    _2 = []
    _4 = 1
    _6 = array('f', bytes(4 * (len(scales) or min(_1.window, 200))))
    for _7, _8 in ((1, 0), (1, 4), (5, 1)):
        for _9 in range(len(_6)):
            _4 = _4 * 75 % 65537
            _6[_9] = (_7 * (_4 / 32768 - 1) + _8 * (_9 // 16 % 3 == 1)) * (scales[_9] if scales else 1)
        _2.append((_1.solve_miqo([0.5] * len(_6), _6) if scales else _1.solve(_6, 1.0)).objective)
    return _2

def buffers(bursts):
    _1, _2, _4, _6 = bursts
    _7 = array('f', bytes(40 * len(_1)))
    _8 = 1
    for _9 in range(0, _6, 10):
        for _10 in range(len(_7)):
            _8 = _8 * 75 % 65537
            _11 = (_9 + _10 // len(_1)) // _4 % 3 == 1
            _7[_10] = _1[_10 % len(_1)] + _2 * (_8 / 32768 if _11 else _8 / 3276800 - 0.01)
        yield _7

def spans(detector, bursts):
    _1 = [_4 for _2 in buffers(bursts) for _4 in detector.process(_2)]
    return [_4[:2] + _4[3:] for _4 in _1 + detector.flush()]

def check_windows(artifact, scales, expected):
    for _1, _2 in zip(objectives(artifact, scales), expected):
        if not abs(_1 - _2) <= 0.0001 * (abs(_2) + 1):
            raise AssertionError(f"self-test failed: the objective is {_1}, and the host's is {_2}")

def check_detector(artifact, mu, bursts, expected):
    with _0():
        from .opening import _3
        _1 = _3(artifact, None, mu, None, None)
        del _3
    if (_2 := spans(_1, bursts)) != expected:
        raise AssertionError(f"self-test failed: the events are {_2}, and the host's are {expected}")
    return _1.kernel
