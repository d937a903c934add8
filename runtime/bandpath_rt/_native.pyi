# The C kernel's module. Its functions differ between CPython and MicroPython: see runtime/native.
from typing import Any

def __getattr__(name: str) -> Any: ...
