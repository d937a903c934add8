from .base import _5

def _6(_7):
    if _7 not in (None, 'python', 'native'):
        raise ValueError(f"kernel must be 'python' or 'native', not {_7}")
    try:
        if _7 != 'python':
            return _2()
    except (ImportError, ValueError, MemoryError) as _8:
        if _7:
            raise ImportError(f'the native kernel is not available: {_8}')
    return _1()

def _2():
    try:
        import bandpath_native as core
    except ImportError:
        if _5 != 'f':
            raise ImportError('a native .mpy is for single precision: use the user C module')
        import bandpath_rt._native as core
    from .native_board import _0
    return _0(core)

class _1:
    name = 'python'
    _7 = True

    def windows(self, _7, _8, _9, _10):
        from .sweep.window import _4
        return _4(_7, _8, _9, _10)

    def stream(self, _7, _8, _9, _10):
        from .sweep.stream import Stream
        return Stream(_7, _8, _9, _10)

    def loop(self, _7, _8):
        from .detect.loop import _3
        return _3(_7, _8)
