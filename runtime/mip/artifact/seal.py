from struct import unpack_from
from ..base import ArtifactError
_0 = 4

def read(_5):
    if isinstance(_5, (bytes, bytearray, memoryview)):
        _6 = _5
    else:
        _6 = _2(_5)
    _1(_6, len(_6))
    _7, _8, _10 = unpack_from('<III', _6, 24)
    if _10 != _4(_6):
        raise ArtifactError('the artifact is damaged: its CRC-32 does not match')
    if _7 > _0:
        raise ArtifactError(f"the artifact's format version {_7} is newer than {_0}: update bandpath_rt")
    if not _7:
        raise ArtifactError('the artifact is invalid: there is no format version 0')
    return _6

def _4(_5):
    try:
        from binascii import crc32
    except ImportError:
        from .crc import crc32
    _6 = memoryview(_5)
    return crc32(_6[36:], crc32(_6[:32]))

def _1(_5, _6):
    if not _6:
        raise ArtifactError('the artifact is empty')
    if not b'BPDG'.startswith(bytes(_5[4:8])):
        raise ArtifactError('not a bandpath artifact: the identifier BPDG is missing')
    if _6 < 36:
        raise ArtifactError(f'the artifact is cut short: {_6} bytes hold no whole header')
    _7 = unpack_from('<III', _5, 24)[1]
    if _6 != _7:
        raise _3(_5, _6, _7)

def _3(_5, _6, _7):
    try:
        _8 = unpack_from('<I', _5)[0]
        _10 = _8 + unpack_from('<H', _5, _8 - unpack_from('<i', _5, _8)[0] + 6)[0]
    except Exception:
        _10 = 24
    if _10 != 24 and _10 < _6:
        return ArtifactError(f'the artifact is invalid: its seal is at byte {_10}, not 24, as flatc may put it. Use `bandpath build`')
    _11 = 'is cut short' if _6 < _7 else 'has bytes after its end'
    return ArtifactError(f'the artifact {_11}: its header says {_7} bytes, and it has {_6}')

def _2(_5):
    if not isinstance(_5, str) and (not hasattr(_5, '__fspath__')):
        raise TypeError(f'an artifact is a path or bytes, not {type(_5).__name__}')
    try:
        _7 = open(_5, 'rb')
    except OSError as _6:
        try:
            _7 = open(f'{_5}.new', 'rb')
        except OSError:
            raise _6
    with _7:
        _8 = _7.read(48)
        _10 = _7.seek(0, 2)
        _1(_8, _10)
        _7.seek(0)
        pass
        try:
            _11 = bytearray(_10)
        except MemoryError:
            from ..memory import _9
            raise _9('reading the artifact', _10)
        _7.readinto(_11)
        return _11
