"""Gets the runtime and an artifact onto a board. It needs the `board` extra."""
