class Result:

    def __init__(self, _2, _3, _1, _0):
        self.x = _2
        self.z = _3
        self.objective = _1
        self.dropped = _0
