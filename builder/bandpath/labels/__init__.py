"""Reads label files: a format becomes a table, its columns get roles, and its times become samples."""

from .marks import UNSEEN, Marks, background_among, marks_of, name_of
from .reading import Purpose, read_marks

__all__ = ["UNSEEN", "Marks", "Purpose", "background_among", "marks_of", "name_of", "read_marks"]
