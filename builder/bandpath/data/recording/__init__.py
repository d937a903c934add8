"""Reads what loggers write: bytes, then lines, then the layout of the table, then numbers."""

from .recording import Recording, load_recording, read_recording

__all__ = ["Recording", "load_recording", "read_recording"]
