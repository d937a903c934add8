from .base import ArtifactError, _0
__all__ = ('ArtifactError', 'Result', 'Solver', 'detector', 'load')

def detector(artifact, kernel=None, mu=None, level=None, lag=None):
    try:
        with _0():
            from .opening import _3
            return _3(artifact, kernel, mu, level, lag)
    except MemoryError as _1:
        if 'needs' in str(_1):
            raise
    raise MemoryError('any detector needs 20000 bytes')

def load(artifact, kernel=None, window=None, paths=None):
    with _0():
        from .opening import _5
        return _5(artifact, kernel, window, paths)

def __getattr__(_1):
    if _1 == 'Result':
        from .windows import Result
        return Result
    if _1 == 'Solver':
        from .windows.solver import Solver
        return Solver
    if _1 == 'selftest':
        import bandpath_rt.selftest as selftest
        return selftest
    if _1 == 'update':
        import bandpath_rt.update as update
        return update
    raise AttributeError(_1)
