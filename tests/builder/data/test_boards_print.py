"""What boards and loggers really print: no number is lost, no clock is learned, and gaps keep their times."""

import json
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
import soundfile

import bandpath
from bandpath.common import files
from bandpath.data.inputs import Wanted, read_inputs
from bandpath.data.recording import load_recording
from bandpath.data.recording.times import read_times
from bandpath.data.serial.timing import true_times
from tests.support.reading import CASES, each_way, write

FOLDER = CASES / "boards_print"
ROWS = np.random.default_rng(0).integers(-900, 900, (40, 3))
pytestmark = pytest.mark.filterwarnings("ignore:.*skipped")


@pytest.mark.parametrize("log", sorted(FOLDER.glob("*/log.txt")), ids=lambda path: path.parent.name)
def test_each_log_gives_all_its_numbers_from_a_file_and_a_pipe(tmp_path, log):
    right = log.with_name("expect.txt").read_text()
    values = each_way(tmp_path, log.read_bytes(), axes=0)
    assert f"{len(values)} samples of {values.shape[1]} channels" in right
    assert values[[0, -1]].tolist() == list(map(json.loads, re.findall(r"\[.*?\]", right)))
    assert "named" not in right.partition(":")[2] or load_recording(log, axes=0).columns == ["x", "y", "z"]


@pytest.mark.parametrize(
    "form",
    [
        "[{}, {}, {}]",
        "[{} {} {}]",
        "<{},{},{}>",
        "{} {} {};",
        "{}, {}, {};",
        "a/g:\t{}\t{}\t{}",
        "acc=({},{},{})",
        "({}, {}) ({})",
        '{{"acc": [{}, {}], "t2": {}}}',
        "{{'x': {}, 'y': {}, 'z': {}}}",
        "X={}mg Y={}mg Z={}mg",
        "Accel: x={} y={} Gyro: x={}",
        "x: {} m/s^2, y: {} m/s^2, z: {} m/s^2",
        "INFO:root:{},{},{}",
        ">x:{}\n>y:{}\n>z:{}",
        "a: {}, {}\ng: {}",
        "[00:00:01.250,000] <inf> imu: {} {} {}",
        "[1234] {},{},{}",
        "x = {}\ny = {}\nz = {}\n",
    ],
)
@pytest.mark.filterwarnings("ignore:.*time")
def test_one_rule_serves_every_way_to_print_three_numbers(tmp_path, form):
    text = "".join(form.format(*row) + "\n" for row in ROWS)
    assert each_way(tmp_path, text.encode(), axes=0).tolist() == ROWS.tolist()


def test_numbers_that_cannot_be_read_are_named_and_what_is_ambiguous_is_refused(tmp_path):
    (tmp_path / "a").write_text("".join(f"{x},{y},Z{z}\n" for x, y, z in ROWS))
    with pytest.warns(bandpath.BandpathWarning, match="column 3 has cells such as .* left out"):
        load_recording(tmp_path / "a", axes=0)
    (tmp_path / "a").write_text("".join(f'"({x}","{y}","{z})"\n' for x, y, z in ROWS))
    with pytest.raises(ValueError, match="column 1 has cells such as"):
        load_recording(tmp_path / "a", axes=0)
    (tmp_path / "a").write_text("".join(f"t: {x},{y}\n" for x, y, _ in abs(ROWS) + 100))
    with pytest.raises(ValueError, match="one number or two"):
        load_recording(tmp_path / "a", axes=0)


def test_the_other_cases():
    def classes(folder):
        return [marks.names[1] for marks in read_inputs(folder, None, Wanted({}, 50)).marks]

    assert sorted(classes(FOLDER / "class_after_stamp/clips")) == ["shake"] * 9 + ["swing"] * 9
    with pytest.warns(bandpath.BandpathWarning, match="column 1 rises evenly"):
        inputs = read_inputs(FOLDER / "counter_column/clips", None, Wanted({}, 50))
    assert {tuple(each.columns) for each in inputs.recordings} == {(2, 3, 4)}
    with pytest.warns(bandpath.BandpathWarning, match="cut short"):
        values = load_recording(FOLDER / "cut_npy/take.npy", axes=0).values
    assert values.shape == (125, 3) and values[-1].tolist() == [-866, -864, -84]
    examples = read_inputs([FOLDER / "dash_rows/loop.txt"], None, Wanted({}, classes="all")).recordings
    assert [len(each.values) for each in examples] == [30, 31, 32, 33, 34]
    banner = load_recording(FOLDER / "rate_in_banner/raw.csv", axes=0)
    assert banner.values.shape == (60, 3) and banner.rate == 80


def test_a_boot_line_names_no_column(tmp_path):
    text = "configsip: 0, SPIWP:0xee\nload:0x3fff0030,len:1344\n" + "".join(f"{x},{y}\n" for x, y, _ in ROWS)
    (tmp_path / "a").write_text(text)
    assert load_recording(tmp_path / "a", axes=0).columns == [1, 2]


@pytest.mark.parametrize(("name", "error"), [("a.flac", 0), ("a.ogg", 900)])
def test_flac_and_ogg_have_the_size_of_a_wav(tmp_path, name, error):
    sound = np.round(9000 * np.sin(np.arange(4000) / 5)).astype(np.int16)
    soundfile.write(tmp_path / name, sound, 8000)
    recording = load_recording(tmp_path / name)
    assert recording.rate == 8000 and abs(recording.values[:, 0] - sound).max() <= error


def arrived(taken, burst=1):
    """Samples wait until a burst is whole, and then for a host that is busy now and then."""
    late = np.random.default_rng(0).exponential(0.002, len(taken))
    ends = np.minimum(np.arange(len(taken)) // burst * burst + burst - 1, len(taken) - 1)
    return np.maximum.accumulate(taken[ends] + late[ends]) + 1e-5 * np.arange(len(taken))


@pytest.mark.parametrize(
    ("count", "burst", "waiting"), [(96, 16, 0), (100, 16, 0), (230, 1, 80), (500, 1, 0)]
)
def test_the_rate_is_right_with_bursts_and_with_old_lines_waiting(count, burst, waiting):
    taken = np.arange(count) / 50
    seconds, period = true_times(arrived(taken.clip(waiting / 50), burst), np.arange(count), None)
    assert 1 / period == pytest.approx(50, rel=0.01) and seconds == pytest.approx(taken, abs=0.03)


@pytest.mark.parametrize("burst", [1, 16])
@pytest.mark.parametrize("clock", [None, "time_ms", ""])
def test_a_pause_keeps_its_length_and_a_busy_host_makes_none(burst, clock):
    taken = np.arange(640) / 50 + 3 * (np.arange(640) >= 320)
    arrivals = arrived(taken, burst)
    arrivals[96:144] = arrivals[96:144].clip(arrivals[143])
    times = None if clock is None else read_times(np.round(1000 * taken + 77).astype("S"), clock)
    assert true_times(arrivals, np.arange(640), times)[0] == pytest.approx(taken, abs=0.04)


@pytest.mark.filterwarnings("ignore:.*gap")
def test_a_short_gap_is_bridged_and_a_long_one_is_skipped(cli):
    time = np.arange(6000) / 100
    is_kept = (abs(time - 5.5) > 0.05) & (abs(time - 30) > 15)
    is_on = (abs(time - 5.5) < 0.5) | (abs(time - 30) < 16) | (abs(time - 50.5) < 0.5)
    write("a.csv", time_s=time[is_kept], y=5 * is_on[is_kept])
    Path("a.bpd").write_bytes(bandpath.build(mu=1, lam=0.01, rate=100))
    events = json.loads(cli("solve", "a.bpd", "a.csv", "--json").out)["events"]
    seconds = [[event["start_seconds"], event["end_seconds"]] for event in events]
    assert seconds == pytest.approx(np.array([[5, 6], [14, 15], [45, 46], [50, 51]]), abs=0.011)
    Path("labels.csv").write_text("start_s,end_s\n5,6\n14,14.99\n45.02,46\n50,51\n")
    assert bandpath.score("a.bpd", "a.csv", "labels.csv").event_f1 == 1


def test_g_for_metres_a_second_squared_is_said_and_a_quiet_sound_is_not(cli):
    still = np.random.default_rng(0).normal(0, 0.3, (500, 3)) + np.array([0, 0, 9.8])
    Path("a.bpd").write_bytes(bandpath.build(mu=1, axes=3, ranges=[[-2, 2], [-2, 2], [8, 12]]))
    for unit in (1, 9.81):
        write("a.csv", **dict(zip("xyz", still.T / unit, strict=True)))
        assert ("another unit" in cli("solve", "a.bpd", "a.csv").err) == (unit > 1)
    Path("a.bpd").write_bytes(bandpath.build(mu=1e6, rate=8000, ranges=[[-3000, 3000]]))
    soundfile.write("a.wav", np.random.default_rng(0).integers(-9, 9, 800, np.int16), 8000)
    assert not cli("solve", "a.bpd", "a.wav").err


def test_windows_gets_its_own_quotes_and_a_path_to_another_drive(monkeypatch, tmp_path):
    def other_drive(*_):
        raise ValueError("path is on mount 'D:', start on mount 'C:'")

    monkeypatch.setattr("os.path.relpath", other_drive)
    assert files.relative(tmp_path / "a.csv", Path()) == (tmp_path / "a.csv").as_posix()
    monkeypatch.setattr("sys.platform", "win32")
    words = ["bandpath", "build", r"D:\my clips\a.toml"]
    assert files.quoted(*words) == subprocess.list2cmdline(words) and files.quoted("a&b") == '"a&b"'
