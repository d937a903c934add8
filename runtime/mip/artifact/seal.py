from struct import unpack_from
from ..base import ArtifactError
_0 = 4

def read(_6):
    if isinstance(_6, (bytes, bytearray, memoryview)):
        _8 = _6
    else:
        _8 = _2(_6)
    _1(_8, len(_8))
    _10, _5, _7 = unpack_from('<III', _8, 24)
    if _7 != _4(_8):
        raise ArtifactError('the artifact is damaged: its CRC-32 does not match')
    if _10 > _0:
        raise ArtifactError(f"the artifact's format version {_10} is newer than {_0}: update bandpath_rt")
    if not _10:
        raise ArtifactError('the artifact is invalid: there is no format version 0')
    return _8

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

def _3(_6, _10, _11):
    try:
        _7 = unpack_from('<I', _6)[0]
        _8 = _7 + unpack_from('<H', _6, _7 - unpack_from('<i', _6, _7)[0] + 6)[0]
    except Exception:
        _8 = 24
    if _8 != 24 and _8 < _10:
        return ArtifactError(f'the artifact is invalid: its seal is at byte {_8}, not 24, as flatc may put it. Use `bandpath build`')
    _5 = 'is cut short' if _10 < _11 else 'has bytes after its end'
    return ArtifactError(f'the artifact {_5}: its header says {_11} bytes, and it has {_10}')

def _2(_10):
    if not isinstance(_10, str) and (not hasattr(_10, '__fspath__')):
        raise TypeError(f'an artifact is a path or bytes, not {type(_10).__name__}')
    try:
        _7 = open(_10, 'rb')
    except OSError as _6:
        try:
            _7 = open(f'{_10}.new', 'rb')
        except OSError:
            raise _6
    with _7:
        _8 = _7.read(48)
        _11 = _7.seek(0, 2)
        _1(_8, _11)
        _7.seek(0)
        pass
        try:
            _5 = bytearray(_11)
        except MemoryError:
            from ..memory import _9
            raise _9('reading the artifact', _11)
        _7.readinto(_5)
        return _5
