"""CRC-32 for ports whose binascii lacks it."""


def crc32(data: "bytes | memoryview", crc: int = 0) -> int:
    # In two halves, because a 32-bit value would be a heap object on a board.
    high, low = ~(crc >> 16) & 0xFFFF, ~crc & 0xFFFF
    for byte in data:
        low ^= byte
        for _ in range(8):
            odd = low & 1
            high, low = high >> 1, low >> 1 | (high & 1) << 15
            if odd:
                high, low = high ^ 0xEDB8, low ^ 0x8320
    return (high ^ 0xFFFF) << 16 | low ^ 0xFFFF
