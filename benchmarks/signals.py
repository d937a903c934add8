"""The real signals that the speed benchmarks share."""

import numpy as np

import bandpath
from bandpath.demo import RECORDING
from tools import shared_data


def signals():
    """Return the online series, the wearable signal, the dense windows, and raw samples of three axes."""
    if shared_data.DATA.is_dir():
        stocks = [shared_data.column("stocks.csv", name) for name in shared_data.STOCKS]
        raw = np.column_stack([shared_data.column("accel_chest_xyz_52hz.csv", axis) for axis in "xyz"])
        activity = shared_data.column("accel_chest_activity.csv", "activity")
        dense = [shared_data.epochs(stock, 200) for stock in stocks]
        return [shared_data.standardised(stock) for stock in stocks], activity, dense, raw[6000:9000]
    print("../shared/data is absent: this runs on the demo's recording, and the figures will differ.")
    raw = bandpath.read_recording(RECORDING, "wx,wy,wz")
    changes = [shared_data.standardised(np.diff(axis)) for axis in raw.T]
    dense = [shared_data.epochs(change, 200) for change in changes]
    return [change * 0.4 for change in changes], 6 * np.linalg.norm(raw, axis=1), dense, 100 * raw


def cut(y, step):
    return [y[start : start + 200] for start in range(0, len(y) - 199, step)]
