class _1:
    pass

class _0:
    pass

class _5:
    pass

class _7:
    pass

class _3:
    pass

class _2:
    pass

class _6:
    pass

class _4:
    pass
