"""Makes the runtime's source small for a board, so that its authors need not."""
