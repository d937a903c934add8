"""An artifact as host commands see it: the runtime's model, and the record of its build."""

import json
import zlib
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from bandpath_rt import ArtifactError, detector
from bandpath_rt.artifact import seal
from bandpath_rt.artifact.fields import parse
from bandpath_rt.artifact.table import Table

from ..common.files import PathLike
from ..miqp.banded import Banded
from .costs.bytes import Heap, flash_of, flash_on, heap_of, library_ram, minimal_ram, ram_on, target_of
from .spec.look import templates_in
from .spec.network import units_in
from .spec.settings import Spec, Target, make_spec
from .writer import SEAL

if TYPE_CHECKING:
    from bandpath_rt.artifact import Model


@dataclass(frozen=True)
class Artifact:
    model: "Model"
    spec: Spec
    matrix_digest: str | None
    eps: float
    error: float

    @property
    def data(self) -> bytes:
        return self.model.data

    @property
    def target(self) -> Target:
        return target_of(self.model, self.spec)

    @property
    def ram(self) -> int:
        return ram_on(self.target, self.model, self.spec.detector_only)

    @property
    def flash(self) -> int:
        return flash_on(self.target, self.model, self.spec.detector_only)

    @property
    def heap(self) -> Heap:
        return heap_of(self.model)

    @property
    def delay(self) -> int | None:
        """The most raw samples from an event's end to its report, where there can be a detector."""
        return detector(self.data).delay if self.model.decider else None

    @property
    def warm_up(self) -> int:
        """The raw samples after a start or a skip that count as background, while the filters settle."""
        features = self.model.signal.features
        return features.warm_up * self.spec.block if features else 0

    def matrix(self, n: int) -> Banded:
        """Return Q for n samples: from the spec for a filter, or as it is stored."""
        if self.matrix_digest is None:
            return self.spec.make_filter().matrix(n)
        model = self.model
        rows = np.frombuffer(self.data, "<f8", model.window * (model.k + 1), model.band)
        scale = np.frombuffer(self.data, "<f8", model.window, model.scale)
        return Banded(rows.reshape(model.window, -1)).scaled(1 / scale)

    def mu(self, given: float | None) -> float:
        mu = self.model.mu if given is None else given
        if mu is None:
            raise ValueError("the artifact stores no mu: give --mu, or let `bandpath tune` choose one")
        return make_spec({"mu": mu}).mu or 0.0

    def report(self) -> dict[str, Any]:
        """Return what `bandpath inspect --json` prints."""
        model = self.model
        settings = {**asdict(Spec()), **self.spec.settings(), "matrix": self.matrix_digest}
        return {
            "format_version": int.from_bytes(self.data[SEAL : SEAL + 4], "little"),
            **settings,
            "eps": self.eps,
            "error": self.error,
            "window": model.window,
            "paths": model.paths,
            "lag": model.lag if model.decider else None,
            "delay": self.delay,
            "warm_up": self.warm_up,
            "bandwidth": model.k,
            "nodes": model.nodes,
            "bytes": len(self.data),
            "target": self.target,
            "ram": self.ram,
            "flash": self.flash,
            "flash_taken": asdict(flash_of(model, self.spec.detector_only)),
            "c_ram": {"library": library_ram(model), "minimal_library": minimal_ram(model)},
            "ram_parts": asdict(self.heap),
            "spec": self.spec.settings(),
        }


def open_artifact(source: PathLike | bytes) -> Artifact:
    model = parse(seal.read(source))
    try:
        record = json.loads(_record(model))
        settings = dict(record["spec"])
        digest = settings.pop("matrix", None)
        if model.signal.envelope:  # a record may leave out a block of 1
            settings["block"] = model.signal.block
        if columns := settings.get("features"):
            settings["features"] = [
                dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)
            ]
        if model.signal.classes and model.signal.classes.parts:
            settings["units"] = units_in(model.signal.classes)
            if model.signal.classes.outline:
                settings["templates"] = templates_in(model.signal.classes)
        spec = make_spec(settings, matrix=not model.taps)
        return Artifact(model, spec, digest, float(record["eps"]), float(record["error"]))
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError, zlib.error) as error:
        raise ArtifactError(f"the artifact's record of its build cannot be read: {error}") from None


def _record(model: "Model") -> bytes:
    table = Table(model.data, 0, "root").table(0, "Model")
    slot = 12
    if model.signal.classes:
        table = table.table(15, "Classes")
        slot = 9
    length = table.count(slot, "B")
    start = table.values(slot, "B", length, 0, 255)
    stored = model.data[start : start + length]
    return zlib.decompressobj().decompress(stored, 2**22) if model.signal.classes else stored
