"""Runs an artifact over a recording on the host, and compares its answers with exact ones."""
