"""Runs `tune` on the label files in the background, and keeps the latest detector's findings."""

import os
import threading
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ..artifact.build import build
from ..artifact.stored import open_artifact
from ..common import files
from ..common.errors import warn
from ..common.progress import reported_to
from ..common.units import blocks_of
from ..data.labels import UNSEEN
from ..learn.api import Tuning, tune
from ..learn.budget import Budget
from ..learn.report import figures, roughness
from .findings import Findings
from .workspace import Workspace


@dataclass(frozen=True)
class Status:
    step: str = ""  # what is being done, or "" for nothing
    done: float | None = None  # the share of that step
    error: str = ""
    score: str = ""
    is_stale: bool = False  # the labels changed while it tuned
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
        self._refuse_early()

    def _refuse_early(self) -> None:
        """Refuse now what would otherwise fail once the marking is done."""
        items, given = self._workspace.items, self._options.get
        if items:
            rate = items[0].recording.rate
            Budget.of(
                given("max_delay"), given("max_ram"), given("max_instructions"), given("false_alarms"), rate
            )
            blocks_of("the trigger", given("trigger", 1), rate)
        for path in self._outputs():
            files.refuse_overwriting(path, *(item.path for item in items))
            if path.is_dir() or not (path.parent.is_dir() and os.access(path.parent, os.W_OK)):
                raise ValueError(f"{path} could not be written: choose another -o")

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
        learned_from = [item.spans() for item in workspace.items]
        tuning = tune(workspace.sources, **self._options)
        self._report("detecting", 0, None)
        artifact = self._written(tuning) if finishes else build(**tuning.settings)
        self.findings = Findings(open_artifact(artifact), workspace)
        assert tuning.score is not None
        rate = workspace.items[0].recording.rate
        status = Status(score=figures(tuning.score, rate), notes=roughness(tuning.score))
        if learned_from != [item.spans() for item in workspace.items]:
            status = replace(status, is_stale=True)
        if not finishes:
            return status
        commands = [self._command(), files.quoted("bandpath", "build", _as_word(self._output))]
        return replace(
            status, notes=tuning.reasons, written=list(map(str, self._outputs())), commands=commands
        )

    def _outputs(self) -> list[Path]:
        return [self._output, self._output.with_suffix(".png"), self._output.with_suffix(".bpd")]

    def _written(self, tuning: Tuning) -> bytes:
        spec, picture, artifact = self._outputs()
        with files.together():
            tuning.plot(picture)
            kept = tuning.save(spec), files.write_keeping(artifact, data := build(**tuning.settings))
        for path in filter(None, kept):
            warn(f"The file that was there is kept as {path}.")
        return data

    def _command(self) -> str:
        words = ["bandpath", "tune", *map(_as_word, self._workspace.sources)]
        for key, value in self._options.items():
            flag = "--" + key.replace("_", "-")
            for each in value if isinstance(value, tuple) else [value]:
                words += [flag] if each is True else [flag, str(each)]
        return files.quoted(*words, "-o", _as_word(self._output))


def _as_word(path: Path) -> str:
    return f"./{path}" if str(path).startswith("-") else str(path)
