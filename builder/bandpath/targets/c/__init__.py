"""The C library for one artifact, and its Arduino sketch."""
