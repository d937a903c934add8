class _15:
    _22 = False
    _7 = 0

    def process(self, _0):
        raise NotImplementedError

    def _4(self, _0):
        return self.process(_0)

    def restart(self):
        pass
