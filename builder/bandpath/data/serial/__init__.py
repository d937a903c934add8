"""Takes samples from a board's serial port, and writes them as recordings."""
