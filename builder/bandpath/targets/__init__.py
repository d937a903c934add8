"""Gets an artifact onto a board: with the Python runtime, or as a C library."""
