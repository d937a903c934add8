import gc
import sys
from array import array
ON_BOARD = sys.implementation.name in ('micropython', 'circuitpython')
_5 = 'd' if float(1 << 29) + 1 > float(1 << 29) else 'f'
_7 = 1000000000000000.0
_2 = 1e+30
_6 = float('nan')
_1 = ('artifact', 'calibrate', 'checks', 'choice', 'diagram', 'kernels', 'loader', 'opening')

class ArtifactError(ValueError):
    pass

class _0:

    def __enter__(self):
        self._0()
        if hasattr(gc, 'threshold'):
            self.threshold = gc.threshold()
            gc.threshold(gc.mem_free() // 100)

    def __exit__(self, *_3):
        if hasattr(gc, 'threshold'):
            gc.threshold(self.threshold)
        self._0()

    def _0(self):
        for _3 in sorted(sys.modules, reverse=True):
            _4, _8, _9 = _3.rpartition('.')
            if _4 == 'bandpath_rt.artifact' or (_4.startswith('bandpath_rt') and _9 in _1):
                del sys.modules[_3]
                setattr(sys.modules[_4], _9, None)

def _17(_3):
    return array(_5, bytes(_3 * (8 if _5 == 'd' else 4)))

def _11(_3, _4):
    return min(_3 * _4 ** 0.5 or _7, _7)
