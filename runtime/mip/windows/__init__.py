class Result:

    def __init__(self, _0, _1, _2, _3):
        self.x = _0
        self.z = _1
        self.objective = _2
        self.dropped = _3
