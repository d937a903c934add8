"""Reads label files: a format becomes a table, its columns get roles, and its times become samples."""

from .marks import UNSEEN, Marks, background_among, marks_of, name_of, spelling_of, without_r_blanks
from .of_files import FileLabel, FileLabels, read_file_labels
from .reading import Purpose, read_marks

__all__ = [
    "UNSEEN",
    "FileLabel",
    "FileLabels",
    "Marks",
    "Purpose",
    "background_among",
    "marks_of",
    "name_of",
    "read_file_labels",
    "read_marks",
    "spelling_of",
    "without_r_blanks",
]
