"""From a diagram to artifact bytes, and what those bytes cost on a board."""
