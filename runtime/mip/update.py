import os
from .base import _0

def replace(path, artifact):
    path = str(path)
    _2(path)
    _6 = isinstance(artifact, (bytes, bytearray, memoryview))
    _7 = (artifact,) if _6 else artifact
    with open(path + '.part', 'wb') as _8:
        for _9 in _7:
            _8.write(_9)
        _8.flush()
        if hasattr(os, 'fsync'):
            os.fsync(_8.fileno())
    commit(path, artifact if _6 else None)

def commit(path, written=None):
    try:
        _1(_5(written if written and _3(path + '.part', written) else path + '.part'))
    except Exception:
        os.remove(path + '.part')
        raise
    switch(path + '.part', path)

def _3(_6, _7):
    _8 = memoryview(_7)
    with open(_6, 'rb') as _9:
        for _10 in range(0, len(_7) + 1, 64):
            if _9.read(64) != bytes(_8[_10:_10 + 64]):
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
