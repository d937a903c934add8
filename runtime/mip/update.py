import os
from .base import _0

def replace(path, artifact):
    path = str(path)
    _2(path)
    _9 = isinstance(artifact, (bytes, bytearray, memoryview))
    _7 = (artifact,) if _9 else artifact
    with open(path + '.part', 'wb') as _8:
        for _6 in _7:
            _8.write(_6)
        _8.flush()
        if hasattr(os, 'fsync'):
            os.fsync(_8.fileno())
    commit(path, artifact if _9 else None)

def commit(path, written=None):
    try:
        _1(_5(written if written and _3(path + '.part', written) else path + '.part'))
    except Exception:
        os.remove(path + '.part')
        raise
    switch(path + '.part', path)

def _3(_9, _6):
    _10 = memoryview(_6)
    with open(_9, 'rb') as _7:
        for _8 in range(0, len(_6) + 1, 64):
            if _7.read(64) != bytes(_10[_8:_8 + 64]):
                return False
    return True

def _5(_6):
    with _0():
        from .artifact.seal import read
        return read(_6)

def _1(_6):
    with _0():
        from .artifact.fields import _14
        _14(_6)

def switch(checked, path):
    _2(path)
    _4(checked, path + '.new')
    _4(path + '.new', path)

def _2(_6):
    try:
        os.stat(_6 + '.new')
    except OSError:
        return
    _4(_6 + '.new', _6)

def _4(_6, _7):
    if hasattr(os, 'replace'):
        os.replace(_6, _7)
    else:
        os.rename(_6, _7)
