from array import array
from .base import _0

def objectives(artifact, scales, paths=None):
    with _0():
        from .opening import _5
        _8 = _5(artifact, None, None, paths)
        del _5
    _2 = []
    _7 = 1
    _9 = array('f', bytes(4 * (len(scales) or min(_8.window, 200))))
    for _6, _1 in ((1, 0), (1, 4), (5, 1)):
        for _4 in range(len(_9)):
            _7 = _7 * 75 % 65537
            _9[_4] = (_6 * (_7 / 32768 - 1) + _1 * (_4 // 16 % 3 == 1)) * (scales[_4] if scales else 1)
        _2.append((_8.solve_miqo([0.5] * len(_9), _9) if scales else _8.solve(_9, 1.0)).objective)
    return _2

def buffers(bursts):
    _9, _11, _7, _2 = bursts
    _1 = array('f', bytes(40 * len(_9)))
    _10 = 1
    for _4 in range(0, _2, 10):
        for _6 in range(len(_1)):
            _10 = _10 * 75 % 65537
            _8 = (_4 + _6 // len(_9)) // _7 % 3 == 1
            _1[_6] = _9[_6 % len(_9)] + _11 * (_10 / 32768 if _8 else _10 / 3276800 - 0.01)
        yield _1

def spans(detector, bursts):
    _4 = [_2 for _1 in buffers(bursts) for _2 in detector.process(_1)]
    return [_2[:2] + _2[3:] for _2 in _4 + detector.flush()]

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
