"""The real labelled sets. Each is tuned on its even files and scored on its odd ones, then the reverse."""

import sys
from dataclasses import dataclass, field, replace

import numpy as np

import bandpath
from bandpath.artifact.stored import open_artifact
from bandpath.data.inputs import Wanted, read_inputs
from bandpath.learn.marking import dataset_of
from tools import shared_data


@dataclass(frozen=True)
class Set:
    folder: str
    columns: str
    rate: float
    options: dict = field(default_factory=dict)  # of tune

    @property
    def name(self):
        return self.folder.partition("/")[2]

    @property
    def paths(self):
        if not (shared_data.DATA / self.folder).is_dir():
            sys.exit(f"this needs the set {self.folder}: docs/performance.md says where it can be had")
        return sorted((shared_data.DATA / self.folder).glob("*.csv"))

    def dataset(self, paths=None, labels="label"):
        classes = self.options.get("classes")
        inputs = read_inputs(
            paths or self.paths, labels, Wanted({"column": self.columns}, self.rate, classes)
        )
        return dataset_of(inputs, classes)[0]

    def tuned(self, dataset, **more):
        """Return the artifact that the public function gives, and its tuning."""
        names = np.array(["", *(dataset.classes or ["event"]), "?"])  # the mark of the unknown is -1
        labels = [names[item.marks] for item in dataset.items]
        values = [item.values for item in dataset.items]
        tuning = bandpath.tune(values, labels, rate=self.rate, **self.options, **more)
        return open_artifact(bandpath.build(**tuning.settings)), tuning


def halves(dataset):
    """Yield what to tune on, and what to score on."""
    for half in (0, 1):
        yield (
            replace(dataset, items=dataset.items[half::2]),
            replace(dataset, items=dataset.items[1 - half :: 2]),
        )


_EMG = ",".join(f"emg{i}" for i in range(1, 9))
_ALL = {"classes": "all"}
ONE_CLASS = [
    Set("labelled/daphnet_freeze", "ankle_fwd,ankle_vert,ankle_lat", 64),
    Set("labelled/gait_swing", "acc_x,acc_y,acc_z,gyr_x,gyr_y,gyr_z", 100),
    Set("labelled/ludb_qrs", "ii", 500),
    Set("labelled/lund_saccades", "x,y", 500),
    Set("labelled/myo_fist", _EMG, 200),
    Set("labelled/occupancy", "temperature,humidity,light,co2", 1 / 60),
]
CLASSES = [
    Set("classes/eye_movements", "x,y", 500, _ALL),
    Set("classes/hand_gestures", "ax,ay,az,gx,gy", 32, _ALL),
    Set("classes/ludb_waves", "ii", 250, _ALL),
    Set("classes/myo_gestures", _EMG, 20, _ALL),
]
ONSETS = [
    Set("onsets/foot_contacts", "ax,ay,az,gx,gy,gz", 100, {"trigger": 8}),
    Set("onsets/qrs_onsets", "ii", 500, {"trigger": 20}),
    Set("onsets/quakes", "z", 100, {"trigger": 20}),
]
_LIVE = {"classes": "all", "states": True}
STATES = [Set("states/wrist", "ax,ay,az,gx,gy,gz", 25.6, _LIVE), Set("states/chest", "ax,ay,az", 26, _LIVE)]
