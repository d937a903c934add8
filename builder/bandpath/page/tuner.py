"""Runs `tune` on the label files in the background, and keeps the latest detector's findings."""

import shlex
import threading
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path
from typing import Any

from ..artifact.build import build
from ..artifact.stored import open_artifact
from ..common import files
from ..common.progress import reported_to
from ..data.labels import UNSEEN
from ..learn.api import Tuning, tune
from ..learn.report import figures, roughness
from .findings import Findings
from .workspace import Workspace


@dataclass(frozen=True)
class Status:
    step: str = ""  # what is being done, or "" for nothing
    done: float | None = None  # the share of that step
    error: str = ""
    score: str = ""
    notes: list[str] = field(default_factory=list)
    written: list[str] = field(default_factory=list)
    commands: list[str] = field(default_factory=list)


class Tuner:
    def __init__(self, workspace: Workspace, options: Mapping[str, Any], output: Path) -> None:
        """The options are those of `tune`."""
        self._workspace = workspace
        self._options = {key: value for key, value in options.items() if value not in (None, (), False)}
        self._output = output
        self._lock = threading.Lock()
        self.status = Status()
        self.findings: Findings | None = None

    def start(self, finishes: bool) -> None:
        """To finish is to write the spec, its picture and the artifact too."""
        with self._lock:
            if self.status.step:
                raise ValueError("it is still tuning: wait for that to end")
            self.status = Status("learning", score=self.status.score)
        threading.Thread(target=self._work, args=(finishes,), daemon=True).start()

    def _work(self, finishes: bool) -> None:
        try:
            with warnings.catch_warnings(record=True) as caught, reported_to(self._report):
                warnings.simplefilter("always")
                status = self._tuned(finishes)
            notes = list(dict.fromkeys(str(each.message) for each in caught))
            self.status = replace(status, notes=status.notes + notes)
        except Exception as error:  # whatever it is, the page must stop waiting
            self.status = Status(error=str(error) or repr(error), score=self.status.score)

    def _report(self, label: str, done: int, total: int | None) -> None:
        self.status = replace(self.status, step=label, done=done / total if total else None)

    def _tuned(self, finishes: bool) -> Status:
        workspace = self._workspace
        events = sum(name != UNSEEN for item in workspace.items for _, _, name in item.spans())
        if events < 2:
            raise ValueError("mark two events or more first: five is a good start")
        workspace.save_all()
        options = self._options | self._implied()
        tuning = tune(workspace.sources, **options)
        self._report("detecting", 0, None)
        artifact = self._written(tuning) if finishes else build(**tuning.settings)
        self.findings = Findings(open_artifact(artifact), workspace)
        assert tuning.score is not None
        rate = workspace.items[0].recording.rate
        status = Status(score=figures(tuning.score, rate), notes=roughness(tuning.score))
        if not finishes:
            return status
        commands = [self._command(options), shlex.join(["bandpath", "build", _as_word(self._output)])]
        return replace(
            status, notes=tuning.reasons, written=list(map(str, self._outputs())), commands=commands
        )

    def _implied(self) -> dict[str, Any]:
        """Several classes are told apart, and what lies beside a mark is background, reviewed or not."""
        workspace = self._workspace
        pairs = (pair for item in workspace.items for pair in pairwise(item.spans()))
        has_open_edge = any(one[1] == other[0] and UNSEEN in (one[2], other[2]) for one, other in pairs)
        implied = {
            "classes": "all" if len(workspace.classes()) > 1 and "trigger" not in self._options else None,
            "partial": has_open_edge and not (workspace.are_clips or "states" in self._options),
        }
        return {key: value for key, value in implied.items() if value}

    def _outputs(self) -> list[Path]:
        return [self._output, self._output.with_suffix(".png"), self._output.with_suffix(".bpd")]

    def _written(self, tuning: Tuning) -> bytes:
        spec, picture, artifact = self._outputs()
        files.refuse_overwriting(artifact, *(item.path for item in self._workspace.items))
        with files.together():
            tuning.plot(picture)
            tuning.save(spec)
            files.write(artifact, data := build(**tuning.settings))
        return data

    def _command(self, options: Mapping[str, Any]) -> str:
        words = ["bandpath", "tune", *map(_as_word, self._workspace.sources)]
        for key, value in options.items():
            flag = "--" + key.replace("_", "-")
            for each in value if isinstance(value, tuple) else [value]:
                words += [flag] if each is True else [flag, str(each)]
        return shlex.join([*words, "-o", _as_word(self._output)])


def _as_word(path: Path) -> str:
    return f"./{path}" if str(path).startswith("-") else str(path)
