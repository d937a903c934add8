"""An artifact: its settings, its build, what it costs on a board, and its answers on the host."""
