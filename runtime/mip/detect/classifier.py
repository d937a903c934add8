from builtins import len
from ..base import _17
from .detector import Detector

class Classifier(Detector):

    @property
    def current(self):
        _1 = self._4._22(_17(len(self.classes))) if self._7 else 0
        return self.classes[_1 - 1] if _1 else None

    @property
    def probabilities(self):
        _1 = _17(len(self.classes))
        if self._7:
            self._4._22(_1)
        return list(_1)

def _7(_1, _3, _4):
    if _4._11:
        from .chains import _0
        return _0(_1, _3, _4)
    from .joined import _2
    return _2(_1, _3, len(_4._8))
