from ..detect.judge import _0
from ..detect.tracker import _5

class Events:

    def __init__(self, _1, _2, _3, _4, _7, _8):
        from ..checks import _6
        if _1._3:
            raise ValueError('ask for events before the first sample is pushed')
        self._9 = _9 = _5(_1.signal, None, 1, [])
        _9.threshold = _1.mu ** 0.5
        if _4 is not None:
            _9._12 = _6('sign', _4, -1, 1)
        if _7 is not None:
            _9.join = _6('join', _7, 0, 10 ** 9)
        if _8 is not None:
            _9._5 = _6('min_above', _8, 0, 10 ** 9)
        self._2 = _1
        self._0 = _2
        self._3 = _0(_9, _3)
        self._8 = self._5 = 0
        self._7 = True

    @property
    def start(self):
        return self._9.start()

    def push(self, sample):
        _1 = self._8
        try:
            if self._7 or self._4():
                _3 = self._2.push(sample)
                if _3 is not None:
                    self._6(_3, self._2._4)
            self._8 = _1 + 1
        except BaseException as _2:
            if type(_2) is not ValueError:
                self._7 = False
                self._8 = _1
                self._5 += 1
            raise
        return self._1() if self._9.events else []

    def flush(self):
        _1 = self._7
        self._7 = False
        self._8 = self._5 = 0
        _2 = self._2.finish()
        if _1:
            for _3 in _2:
                self._6(self._2._2(_3), _3)
            for _4, _7 in self._0.flush():
                self._3.take(_4, _7)
        self._4()
        return self._1()

    def _6(self, _1, _2):
        self._3._0(_2)
        for _3, _4 in self._0.push(_1):
            self._3.take(_3, _4)

    def _4(self):
        _1, _2 = divmod(self._8 + self._5, self._2.signal._1)
        if not _2:
            self._2.chain.restart()
            self._0.restart()
            self._3.restart()
            self._9.restart(_1)
            self._7 = True
        return self._7

    def _1(self):
        _1 = self._9.events[:]
        self._9.events.clear()
        return _1
