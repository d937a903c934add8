"""Bundles for MicroPython, and the commands that talk to a board. It needs the `board` extra."""
