"""The detector: its loop, and the deciders, of which an artifact gets one."""
