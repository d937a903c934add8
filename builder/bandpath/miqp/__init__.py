"""The paper: mixed-integer quadratic problems with a banded matrix, solved as a shortest path.

Gómez, Han and Lozano (2024). docs/method.md says which function implements each of its results.
"""
