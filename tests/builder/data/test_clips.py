"""Folders of clips, as people and their tools lay them out."""

import json
import warnings
from pathlib import Path

import cbor2
import numpy as np
import pytest
from scipy.io import wavfile

import bandpath
from bandpath.data.inputs import Wanted, read_inputs
from bandpath.data.inputs.trimming import event_in
from bandpath.learn.marking import dataset_of
from tests.support.signals import clip

CLIPS = [(name, number) for name in ("circle", "idle", "wave") for number in (1, 2, 10)]


def as_csv(values, header="x,y"):
    return header + "\n" + "".join(",".join(f"{cell:g}" for cell in row) + "\n" for row in values)


def payload(values, interval=10):
    sensors = [{"name": "x"}, {"name": "y"}]
    return {
        "protected": {},
        "payload": {"interval_ms": interval, "sensors": sensors, "values": values.tolist()},
    }


def info(entries):
    files = [{"path": path, "label": {"type": "label", "label": name}} for path, name in entries]
    return json.dumps({"version": 1, "files": files})


def named(pattern, content=as_csv):
    return {pattern.format(name, number): content(clip(name, number)) for name, number in CLIPS}


def numbered(suffix, content):
    return {f"{place}{suffix}": content(clip(*each)) for place, each in enumerate(CLIPS)}


NAMES = [name for name, _ in CLIPS]
LAYOUTS = {
    "sub-folders": named("{}/{}.csv"),
    "dots": named("{}.{}.csv"),
    "underscores": named("{}_{}.csv"),
    "as Windows numbers copies": named("{} ({}).csv"),
    "with strays": named("{}/{}.csv")
    | {"README.txt": "By us", ".DS_Store": b"\0\1", "wave/._1.csv": b"\0", "a.png": b"x"},
    "a column of labels": named(
        "{}/{}.csv", lambda values: as_csv(np.c_[values, values[:, 0] * 0], "x,y,label")
    ),
    "a table": numbered(".csv", as_csv)
    | {"labels.csv": "\ufefffilename;label\n" + "".join(f"{i}.csv;{n}\n" for i, n in enumerate(NAMES))},
    "a table with no suffixes": numbered(".csv", as_csv)
    | {"meta.csv": "class,file\n" + "".join(f"{n},{i}\n" for i, n in enumerate(NAMES))},
    "blank lines": {
        f"{name}.csv": "x,y\n" + "\n".join(as_csv(clip(name, i), "")[1:] for i in (1, 2, 10))
        for name in set(NAMES)
    },
    "Edge Impulse's JSON": {
        f"training/{path}": text for path, text in numbered(".json", lambda v: json.dumps(payload(v))).items()
    }
    | {"training/info.labels": info((f"{i}.json", name) for i, name in enumerate(NAMES))},
    "its CBOR, listed one folder up": {
        f"testing/{path}": data for path, data in numbered(".cbor", lambda v: cbor2.dumps(payload(v))).items()
    }
    | {
        "info.labels": info((f"testing/{i}.cbor", name) for i, name in enumerate(NAMES)),
        "README.txt": "Exported",
    },
    "its CSV": named(
        "training/{}.{}abc.csv", lambda values: as_csv(np.c_[np.arange(100) * 10, values], "timestamp,x,y")
    ),
}


def folder_of(tmp_path, files):
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return tmp_path


def read(given, classes=None):
    return dataset_of(read_inputs(given, None, Wanted(classes=classes)), classes)[0]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_clips(tmp_path, layout):
    dataset = read(folder_of(tmp_path, LAYOUTS[layout]))
    assert dataset.classes == ("circle", "wave") and dataset.are_clips
    assert dataset.rate == (100 if layout.startswith(("Edge", "its")) else None)
    for item, (name, number) in zip(dataset.items, CLIPS, strict=True):
        assert np.array_equal(item.values, clip(name, number))
        assert item.truth.kinds.tolist() == {"circle": [1], "idle": [], "wave": [2]}[name]


def test_files_with_blank_lines_are_clips_without_a_folder(tmp_path):
    folder = folder_of(tmp_path, LAYOUTS["blank lines"])
    assert len(read([folder / "circle.csv", folder / "wave.csv"]).items) == 6


def test_chosen_classes_make_the_others_background_and_words_are_classes(tmp_path):
    assert read(folder_of(tmp_path / "a", LAYOUTS["dots"]), "wave").events == 3
    for name in ("0", "no", "yes", "noise", "unknown", "negative"):
        (tmp_path / "b" / name).mkdir(parents=True)
        wavfile.write(tmp_path / "b" / name / "1.wav", 8000, clip("wave", 0)[:, 1].astype("i2"))
    assert read(tmp_path / "b").classes == ("0", "no", "yes")


def test_structured_labels_end_at_their_last_sample(tmp_path):
    labels = [
        {"startIndex": 0, "endIndex": 19, "label": "idle"},
        {"startIndex": 20, "endIndex": 69, "label": "wave"},
    ]
    files = {"a.json": json.dumps(payload(clip("wave", 0)))}
    in_info = {"files": [{"path": "a.json", "label": {"type": "multi-label", "labels": labels}}]}
    apart = {
        "info.labels": info([("a.json", "idle, wave")]),
        "structured_labels.labels": json.dumps({"structuredLabels": {"a.json": labels}}),
    }
    for name, more in (("in", {"info.labels": json.dumps(in_info)}), ("apart", apart)):
        assert read(folder_of(tmp_path / name, files | more)).truth.spans.tolist() == [[20, 70]]


def test_other_rates_are_resampled_with_one_warning_and_other_columns_are_refused(tmp_path):
    files = {f"wave.{i}.json": json.dumps(payload(clip("wave", i))) for i in range(6)}
    files |= {f"wave.{i}.json": json.dumps(payload(clip("wave", 0, 200), 5)) for i in range(6, 11)}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        items = read(folder_of(tmp_path, files)).items
    assert len(caught) == 1 and "from 200 samples a second to 100; and 4 more" in str(caught[0].message)
    assert np.abs(items[-1].values - items[0].values).max() < 25

    swapped = {"a/1.csv": as_csv(clip("wave", 0)), "a/2.csv": as_csv(clip("wave", 0)[:, ::-1], "y,x")}
    first, second = read(folder_of(tmp_path / "swapped", swapped)).items
    assert np.array_equal(first.values, second.values)
    with pytest.raises(ValueError, match=r"3\.csv has the columns \['x', 'z'\]"):
        read(folder_of(tmp_path / "swapped", {"a/3.csv": as_csv(clip("wave", 0), "x,z")}))


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"notes.md": "x"}, "holds no recording"),
        ({"a/1.csv": "x\n1\n2\n", "a/2.csv": ""}, r"2\.csv"),
        ({"1.csv": "x\n1\n", "info.labels": '{"files": [{}]}'}, r"info\.labels"),
        ({"1.csv": "x\n1\n", "labels.csv": "file,label\n1.csv,a\n1.csv,b\n"}, "two classes"),
    ],
)
def test_a_bad_folder_is_refused_by_name(tmp_path, files, cause):
    with pytest.raises(ValueError, match=cause):
        bandpath.tune(folder_of(tmp_path, files))


@pytest.mark.parametrize("seed", range(5))
def test_the_event_in_a_clip_is_found_and_steady_noise_is_taken_whole(seed):
    values = clip("wave", seed)
    moving = np.flatnonzero(np.abs(values - [1000, 0]).max(1) > 20)
    assert event_in(values, None) == pytest.approx((moving[0], moving[-1]), abs=6)
    assert event_in(clip("idle", seed)[:, :1], None) == (0, 100)


@pytest.mark.slow
def test_an_export_is_tuned_on_its_training_half_and_scored_on_the_other(cli):
    names = ("circle", "wave", "idle")
    files = {f"training/{name}.{i}.csv": as_csv(clip(name, i)) for name in names for i in range(10)}
    files |= {f"testing/{name}.{i}.csv": as_csv(clip(name, i)) for name in names for i in range(20, 23)}
    files["testing/wave.99.csv"] = as_csv(clip("circle", 99))
    folder_of(Path("export"), files)
    done = cli("tune", "export", "--rate", 100)
    assert done.err == "" and "It learned from 30 clips" in done.out and "warm-up" in done.out
    assert "On export/testing, which it did not learn from, it has event F1 0.86" in done.out
    assert "warm-up" in cli("build", "model.toml").out and Path("model.png").exists()
    cli("check", "model.toml")
    said = cli("score", "model.bpd", "export").out
    assert (
        "1 of 10 clips were wrong" in said
        and "wave.99.csv: it has wave, and the detector found circle" in said
    )
    total = json.loads(cli("score", "model.bpd", "export/testing", "--json").out)["total"]
    assert total["confusion"] == [[3, 0, 0], [1, 3, 0], [0, 0, 0]]


@pytest.mark.parametrize("bad", [np.nan, np.inf, 1e308])
def test_a_missing_sample_does_not_move_the_event_in_a_clip(bad):
    values = clip("circle", 0)
    right = event_in(values, None)
    values[3] = bad
    assert event_in(values, None) == right
