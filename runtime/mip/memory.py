import gc
_0 = 14100
_2 = 500
_3 = 1300
_4 = 16
_1 = 20000

def _7(_13, _12):
    return -(-(8 + 4 * _13) // _4) * _4 + _12 * _4

def _6(_13):
    _12 = _13 + 1 + _13 * (_13 + 1) // 2
    return _7(_12 + 2, _12)

def buffers(_13, _15):
    _12 = _13._2
    _14 = (2 * _12 + 2 if _13._14 else _15) * (_7(_12 + 1, _12 + 1) + 10)
    return (4 * (2 + max(_12, 2)) + 2) * (_15 + _12) + _14 + 4 * _6(_12)

def _11(_13, _14):
    _12 = _13._2
    return 1400 + _14 * (_7(5 + 2 * _12, 2 + 2 * _12) + _6(_12)) * 7 // 5

def detector(_13):
    _14 = _13.signal
    _17 = _13.rules._4 if _13.rules else 0
    _15 = len(_13._1) + 1200 * (bool(_14._0) + bool(_14._6))
    _15 += 1000 * (_14._8 != (0,))
    if _14.features:
        _12 = _14.classes
        _15 += 4200 + 170 * len(_14.features._1)
        if _12:
            _15 += _5(_12, _17)
        for _16 in _14.features.sources:
            _15 += 150 if _12 else 400
            _15 += bin(_16._2).count('1') * (100 + 100 * len(_16._1))
    if _13._2 == 1 and _13._0._5 and _13._0._7:
        _15 += (40 if 0 < _14._7 <= 8 else 190) * _13._13 + 1900 * bool(_14._12)
        return _15 + 19300 + 130 * _17 + 40 * _13.lag
    _15 += 25000 + (_3 + 16 * _17 if _17 else 0) + 25 * _13.lag
    return _15 + buffers(_13, _13.lag + 1) + _11(_13, _13._17 + _17) * 3 // 4

def _5(_12, _14):
    if _12._11:
        _13 = (len(_12.sources) + 1) * (max(_12._3) + 1)
        return 1500 + _13 + 10 * len(_12._14) + 40 * len(_12._2)
    return 1000 + len(_12._0) * (max(_12._0) + 8) + len(_12._8) * 80 * (_14 + 4)

def _8(_12):
    return _9('this detector' if _12 else 'any detector', detector(_12) if _12 else _1)

def _10(_12):
    _13 = buffers(_12, _12.window)
    return _9('solving with it', _13 + (_0 // 2 + _11(_12, _12._17)))

def _9(_14, _15):
    _13 = f'{_14} needs {_15} bytes'
    gc.collect()
    _12 = gc.mem_free()
    _13 += f' and {_12} are free' + (', but in pieces' if _12 >= _15 else '')
    return MemoryError(_13 + ': load earlier, or lower the window or --max-ram')
