"""A real recording that ships with the package, and settings that suit it. See README.md."""

from pathlib import Path
from typing import Any

RECORDING = Path(__file__).with_name("shoulder.csv")
CREDIT = "smartwatch gyroscope, from seglearn by David M. Burns (BSD 3-Clause)"
SETTINGS: dict[str, Any] = {"axes": 3, "level": 0.2, "min_run": 10, "join": 12, "mu": 1.0}
WINDOWS: dict[str, Any] = {"filter": "moving-average", "k": 2, "lam": 1, "axes": 3, "level": 0.2, "mu": 1.0}
