"""The detector: its loop, the two ways in which that decides, the tracker, and calibration."""
