from ..detect.judge import _0
from ..detect.tracker import _5

class Events:

    def __init__(self, _3, _1, _2, _8, _4, _7):
        from ..checks import _6
        if _3._3:
            raise ValueError('ask for events before the first sample is pushed')
        self._9 = _9 = _5(_3.signal, None, 1, [])
        _9.threshold = _3.mu ** 0.5
        if _8 is not None:
            _9._12 = _6('sign', _8, -1, 1)
        if _4 is not None:
            _9.join = _6('join', _4, 0, 10 ** 9)
        if _7 is not None:
            _9._5 = _6('min_above', _7, 0, 10 ** 9)
        self._2 = _3
        self._0 = _1
        self._3 = _0(_9, _2)
        self._8 = self._5 = 0
        self._7 = True

    @property
    def start(self):
        return self._9.start()

    def push(self, sample):
        _2 = self._8
        try:
            if self._7 or self._4():
                _3 = self._2.push(sample)
                if _3 is not None:
                    self._6(_3, self._2._4)
            self._8 = _2 + 1
        except BaseException as _1:
            if type(_1) is not ValueError:
                self._7 = False
                self._8 = _2
                self._5 += 1
            raise
        return self._1() if self._9.events else []

    def flush(self):
        _1 = self._7
        self._7 = False
        self._8 = self._5 = 0
        _4 = self._2.finish()
        if _1:
            for _3 in _4:
                self._6(self._2._2(_3), _3)
            for _2, _7 in self._0.flush():
                self._3.take(_2, _7)
        self._4()
        return self._1()

    def _6(self, _3, _1):
        self._3._0(_1)
        for _2, _4 in self._0.push(_3):
            self._3.take(_2, _4)

    def _4(self):
        _2, _1 = divmod(self._8 + self._5, self._2.signal._1)
        if not _1:
            self._2.chain.restart()
            self._0.restart()
            self._3.restart()
            self._9.restart(_2)
            self._7 = True
        return self._7

    def _1(self):
        _1 = self._9.events[:]
        self._9.events.clear()
        return _1
