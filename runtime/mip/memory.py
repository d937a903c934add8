import gc
_0 = 14100
_2 = 500
_3 = 1300
_4 = 16
_1 = 20000

def _7(_12, _13):
    return -(-(8 + 4 * _12) // _4) * _4 + _13 * _4

def _6(_12):
    _13 = _12 + 1 + _12 * (_12 + 1) // 2
    return _7(_13 + 2, _13)

def buffers(_12, _13):
    _14 = _12._2
    _15 = (2 * _14 + 2 if _12._14 else _13) * (_7(_14 + 1, _14 + 1) + 10)
    return (4 * (2 + max(_14, 2)) + 2) * (_13 + _14) + _15 + 4 * _6(_14)

def _11(_12, _13):
    _14 = _12._2
    return 1400 + _13 * (_7(5 + 2 * _14, 2 + 2 * _14) + _6(_14)) * 7 // 5

def detector(_12):
    _13 = _12.signal
    _14 = _12.rules._4 if _12.rules else 0
    _15 = len(_12._1) + 1200 * (bool(_13._0) + bool(_13._6))
    _15 += 1000 * (_13._8 != (0,))
    if _13.features:
        _16 = _13.classes
        _15 += 4200 + 170 * len(_13.features._1)
        if _16:
            _15 += _5(_16, _14)
        for _17 in _13.features.sources:
            _15 += 150 if _16 else 400
            _15 += bin(_17._2).count('1') * (100 + 100 * len(_17._1))
    if _12._2 == 1 and _12._0._5 and _12._0._7:
        _15 += (40 if 0 < _13._7 <= 8 else 190) * _12._13 + 1900 * bool(_13._12)
        return _15 + 19300 + 130 * _14 + 40 * _12.lag
    _15 += 25000 + (_3 + 16 * _14 if _14 else 0) + 25 * _12.lag
    return _15 + buffers(_12, _12.lag + 1) + _11(_12, _12._17 + _14) * 3 // 4

def _5(_12, _13):
    if _12._11:
        _14 = (len(_12.sources) + 1) * (max(_12._3) + 1)
        return 1500 + _14 + 10 * len(_12._14) + 40 * len(_12._2)
    return 1000 + len(_12._0) * (max(_12._0) + 8) + len(_12._8) * 80 * (_13 + 4)

def _8(_12):
    return _9('this detector' if _12 else 'any detector', detector(_12) if _12 else _1)

def _10(_12):
    _13 = buffers(_12, _12.window)
    return _9('solving with it', _13 + (_0 // 2 + _11(_12, _12._17)))

def _9(_12, _13):
    _14 = f'{_12} needs {_13} bytes'
    gc.collect()
    _15 = gc.mem_free()
    _14 += f' and {_15} are free' + (', but in pieces' if _15 >= _13 else '')
    return MemoryError(_14 + ': load earlier, or lower the window or --max-ram')
