"""What a user gives `tune` and `score`, as recordings with a label for each sample."""

from .reading import (
    READING,
    Classes,
    Inputs,
    Wanted,
    check_alike,
    label_file,
    means_all,
    names_in,
    read_inputs,
)

__all__ = [
    "READING",
    "Classes",
    "Inputs",
    "Wanted",
    "check_alike",
    "label_file",
    "means_all",
    "names_in",
    "read_inputs",
]
