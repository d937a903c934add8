import gc
_0 = const(20000)

def _13(_1):
    if _1 == 1:
        from . import band1
        return band1
    if _1 == 2:
        from . import band2
        return band2
    if _1 == 3:
        from . import band3
        return band3
    from . import band
    return band

def _15(_1):
    if _1._2 > 2 or _1.rules or (not _1._0._5):
        return None
    if gc.mem_free() < _0:
        return None
    if _1._2 == 1:
        from .coast1 import coast1
        return coast1
    from .coast2 import coast2
    return coast2
