"""The usual recipe, to compare with: a sliding window of 16 frames, a forest or an MLP, and smoothed votes.

A frame has each axis's mean and the logarithm of its mean change, or for sound 16 mel bands. The smoothing is
chosen on data that the model did not learn from. With emlearn, the whole of it also runs as C on the M4F.
"""

import shutil
import tempfile
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from scipy import signal

from bandpath.common.units import is_sound
from bandpath.learn.clips import scenes
from bandpath.learn.features import front
from bandpath.learn.metrics import stretches_of
from tools.boards import bare

FRAMES = 16
KINDS = ("forest", "MLP")
_ONE = 256  # a standard deviation, in the int16 that emlearn's forests take


def frames_of(values, frame, rate):
    values = front.filled(values)[: len(values) // frame * frame]
    if is_sound(rate):
        hertz, _, spectra = signal.stft(values[:, 0], rate, nperseg=2 * frame, nfft=max(512, 2 * frame))
        mels = np.log1p(hertz / 700)
        edges = np.linspace(mels[2], mels[-1], 18)
        bank = [np.interp(mels, edges[band : band + 3], (0, 1, 0)) for band in range(16)]
        return np.log(abs(spectra.T) ** 2 @ np.transpose(bank) + 1e-9)[: len(values) // frame]
    changes = abs(np.diff(values, axis=0, prepend=values[:1]))
    means, changes = (each.reshape(-1, frame, values.shape[1]).mean(1) for each in (values, changes))
    return np.c_[means, np.log(changes + 1e-3)]


@dataclass(frozen=True)
class Recipe:
    frame: int  # samples
    ahead: int  # the frames of a window that lie after the one it is labelled by
    centre: Any
    gain: Any
    model: Any = None
    width: int = 1  # of the moving average of the votes
    shortest: int = 1  # frames of an event
    background: float = 1  # the weight of its votes

    def windows(self, values, rate):
        """Row i ends at frame i."""
        scaled = np.clip((frames_of(values, self.frame, rate) - self.centre) * self.gain, -32000, 32000)
        padded = np.pad(scaled.astype(np.int16), ((FRAMES - 1, 0), (0, 0)))
        return np.hstack([padded[age : age + len(scaled)] for age in range(FRAMES)])

    def votes(self, values, rate, count):
        windows = self.windows(values, rate)
        votes = np.zeros((len(windows), count + 1))
        if hasattr(self.model, "estimators_"):  # in emlearn, each tree casts one whole vote
            for tree in self.model.estimators_:
                votes[np.arange(len(votes)), self.model.classes_[tree.predict(windows).astype(int)]] += 1
        else:
            votes[:, self.model.classes_] = self.model.predict_proba(windows / _ONE)
        return votes

    def answers(self, votes):
        smooth = signal.lfilter(np.ones(self.width), 1, votes, axis=0)
        smooth[:, 0] *= self.background
        return smooth.argmax(1)

    def events(self, votes, classes):
        answers, late = self.answers(votes), self.ahead + self.width // 2
        return [
            (max(start - late, 0) * self.frame, (end - late) * self.frame, 0, classes[answers[start] - 1])
            for start, end in stretches_of(answers)
            if end - start >= self.shortest and end > late
        ]

    def score(self, dataset, votes=None):
        votes = votes or [
            self.votes(item.values, dataset.rate, len(dataset.classes)) for item in dataset.items
        ]
        events = [self.events(each, dataset.classes) for each in votes]
        if self.ahead:
            return dataset.scored(events)
        answers = [np.repeat(np.r_[0, self.answers(each)], self.frame) for each in votes]
        return dataset.scored_live(
            events, [each[: len(item.marks)] for each, item in zip(answers, dataset.items, strict=True)]
        )

    def trained(self, kind, dataset):
        from sklearn.ensemble import RandomForestClassifier
        from sklearn.neural_network import MLPClassifier

        rows = np.vstack([self.windows(item.values, dataset.rate)[self.ahead :] for item in dataset.items])
        marks = np.hstack([item.blocks(self.frame)[: -self.ahead or None] for item in dataset.items])
        known = np.random.default_rng(0).permutation(np.flatnonzero(marks >= 0))[:60_000]
        if kind == "MLP":
            model = MLPClassifier(64, alpha=0.01, early_stopping=True, random_state=0)
            return replace(self, model=model.fit(rows[known] / _ONE, marks[known]))
        # From clips it need not fit a board here, so it may be as large as it likes.
        size = {"n_estimators": 40} if dataset.is_made_up else {"n_estimators": 10, "max_depth": 10}
        model = RandomForestClassifier(**size, class_weight="balanced_subsample", random_state=0)
        return replace(self, model=model.fit(rows[known], marks[known]))


def tuned(kind, dataset, is_live=False):
    """A window is two events long, or for states two seconds. Clips are joined and augmented as ours are."""

    def stream(part):
        return scenes(part, False) if part.are_clips else part

    frame = max(round(2 * (dataset.rate if is_live else dataset.event_length(0.35)) / FRAMES), 1)
    frames = np.vstack(
        [frames_of(item.values, frame, dataset.rate) for item in dataset.items if len(item.marks) > 2 * frame]
    )
    recipe = Recipe(frame, 0 if is_live else FRAMES // 2, frames.mean(0), _ONE / (frames.std(0) + 1e-9))
    held_out, *others = dataset.split(3)
    held_out = stream(held_out)
    draft = recipe.trained(
        kind, stream(replace(dataset, items=[item for part in others for item in part.items]))
    )
    votes = [draft.votes(item.values, dataset.rate, len(dataset.classes)) for item in held_out.items]

    def merit(smoothing):
        score = replace(draft, **smoothing).score(held_out, votes)
        return score.live_f1 if is_live else score.event_f1 + score.sample_f1

    grid = product((1, 3, 5, 9), (1, 2, 4), (0.5, 1, 2, 4))
    best = max(
        (dict(zip(("width", "shortest", "background"), each, strict=True)) for each in grid), key=merit
    )
    return replace(recipe, **best).trained(kind, stream(dataset))


def on_board(recipe, raw):
    """Return its instructions a sample, its flash and its RAM, as C on the M4F. Its answers are checked."""
    with np.errstate():  # importing it makes NumPy raise on every underflow
        import emlearn

    is_forest = hasattr(recipe.model, "estimators_")
    sizes = {"AXES": raw.shape[1], "KINDS": len(recipe.model.classes_), "FOREST": int(is_forest)}
    sizes |= {name.upper(): getattr(recipe, name) for name in ("frame", "width", "shortest", "background")}
    sizes |= {name.upper(): str(getattr(recipe, name).tolist())[1:-1] for name in ("centre", "gain")}
    with tempfile.TemporaryDirectory() as folder:
        model = emlearn.convert(recipe.model, method="inline" if is_forest else "loadable")
        defines = "".join(f"#define {name} {value}\n" for name, value in sizes.items())
        Path(folder, "model.h").write_text(model.save(name="model") + "\n" + defines)
        Path(folder, "raw.h").write_text(bare.raw_header(raw))
        shutil.copy(Path(__file__).with_name("device") / "usual.c", folder)
        program = "-w", f"-I{emlearn.includedir}", "usual.c"
        *answers, instructions, stack = map(int, bare.run(folder, *program, "-DTIMED").split())
        flash, ram = bare.linked("M4F", folder, *program) - bare.linked("M4F", folder, *program, "-DWITHOUT")
    expected = recipe.answers(recipe.votes(raw, None, max(recipe.model.classes_)))
    assert np.mean(recipe.model.classes_[answers] == expected) > 0.9, (
        "the C is not the recipe that was scored"
    )
    return instructions, int(flash), int(ram) + stack
