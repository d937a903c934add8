"""The decision diagram: one construction, and the rules by which its nodes merge."""
