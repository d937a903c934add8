"""Rates from time stamps, and binary files that are damaged or unusual."""

import io
import json
import struct
from pathlib import Path

import edfio
import numpy as np
import openpyxl
import pandas as pd
import pytest
import soundfile
from scipy.io import savemat

import bandpath
from bandpath.data.recording import load_recording
from bandpath.data.recording.times import read_times
from tests.support.reading import each_way


def times_of(stamps, name="t_ms"):
    return read_times(np.asarray(stamps).astype("S"), name)


@pytest.mark.parametrize(
    "rate", [12.5, 26, 52, 104, 208, 256, 416, 512, 650, 800, 833, 952, 1024, 1600, 3200]
)
@pytest.mark.parametrize("rounding", [np.floor, np.round])
def test_stamps_in_whole_milliseconds_give_the_true_rate_and_no_complaint(rate, rounding):
    stamps = rounding(1234.4 + np.arange(int(20 * rate)) * 1000 / rate)
    times = times_of(stamps)
    assert times.rate == pytest.approx(rate, rel=1e-9 if rate % 1 == 0 else 1e-4) and not times.trouble()
    gapped = times_of(np.delete(stamps, slice(100, 140)))
    assert gapped.rate == pytest.approx(rate, rel=2e-4) and gapped.spacing.gaps.tolist() == [99]


def test_jitter_packets_drops_and_coarse_clocks_leave_the_rate_right():
    random, rows = np.random.default_rng(0), np.arange(6000)
    for stamps, within in (
        (np.sort(rows * 10 + random.exponential(3, len(rows))), 0.005),
        (rows // 10 * 100 + rows % 10, 0),
        ((rows + 37) // 100 * 1000, 0),
        (rows[random.random(len(rows)) > 0.05] * 10, 0),
        (rows * 10 + rows // 1000 * 60_000, 0),
    ):
        assert times_of(stamps).rate == pytest.approx(100, rel=within)
    assert times_of(rows * 10.03).rate == pytest.approx(1000 / 10.03)


@pytest.mark.parametrize(
    ("name", "unit"),
    [
        *[
            (name, 1e-3)
            for name in ("ticks_ms", "Time (milliseconds)", "timeMs", "millis()", "uptime [msec]")
        ],
        *[(name, 1e-6) for name in ("ticks_us", "Time [µs]", "TimeStamp (microseconds)", "t_usec")],
        *[(name, 1) for name in ("Elapsed Time (s)", "seconds_elapsed", "Time in seconds")],
        ("monotonic_ns", 1e-9),
        ("arduino_millis", 1e-3),
        ("time (min)", 60),
    ],
)
def test_a_clock_is_known_by_its_name_or_by_the_unit_under_it(tmp_path, name, unit):
    (tmp_path / "a").write_text(f"{name},v\n" + "".join(f"{5 * i},1\n" for i in range(19)))
    assert load_recording(tmp_path / "a").rate == pytest.approx(0.2 / unit)


@pytest.mark.parametrize("name", ["ticks", "reaction time (ms)", "speed (m/s)", "EDA (uS)"])
def test_other_names_are_signals(tmp_path, name):
    (tmp_path / "a").write_text(f"{name},v\n" + "1,1\n2,1\n3,1\n" * 9)
    with pytest.raises(ValueError, match="several columns"):
        load_recording(tmp_path / "a")


@pytest.mark.parametrize(
    ("low", "period"), [(0, 2**16), (0, 2**30), (0, 2**32), (-(2**31), 2**32), (0, 86_400_000)]
)
def test_a_counter_may_wrap(low, period):
    times = times_of((period - 5000 + 20 * np.arange(9000)) % period + low)
    assert times.seconds == pytest.approx(np.arange(9000) / 50) and not times.trouble()


def test_a_clock_that_starts_again_is_no_wrap_and_labels_count_on():
    times = times_of(np.arange(1000) % 600 * 20)
    assert "goes back" in times.trouble()[0] and times.moments == pytest.approx(np.arange(1000) / 50)


def test_a_spreadsheets_dates_keep_their_seconds_and_seconds_stay_seconds():
    for step in (0.01, 1, 60, 900):
        assert times_of(np.round(47911.5 + np.arange(900) * step / 86400, 10), "Time").rate == pytest.approx(
            1 / step
        )
    assert times_of(47911.5 + np.arange(900) / 100, "Time").rate is None


@pytest.mark.filterwarnings("ignore:.*above the table")
@pytest.mark.parametrize(
    "legend", [[",,0 = rest"], [",,0: rest", ",,1: walk", ",,2: run", ",,3: sit"], [",,see notes"]]
)
@pytest.mark.parametrize("label", ["0", "walk", ""])
def test_a_legend_under_the_units_leaves_the_names(tmp_path, legend, label):
    lines = ["time,ax,label", "ms,g,", *legend, *(f"{10 * i},{i}.5,{label}" for i in range(70))]
    assert each_way(tmp_path, "\n".join(lines).encode(), "ax")[:, 0].tolist() == [i + 0.5 for i in range(70)]
    assert load_recording(tmp_path / "log", "ax").rate == 100


def test_a_data_frame_with_durations_for_its_index(tmp_path):
    frame = pd.DataFrame({"v": np.arange(9)}, pd.to_timedelta(86_399_900 + np.arange(9) * 20, "ms"))
    frame.to_parquet(tmp_path / "a")
    frame.to_csv(tmp_path / "b")
    assert [load_recording(tmp_path / name).rate for name in "ab"] == [50, 50]


@pytest.mark.parametrize("name", ["sampFreq", "Fs", "SamplingRate", "sample_rate_hz", "sampling_frequency"])
@pytest.mark.parametrize("version", ["4", "5"])
def test_a_mat_file_gives_its_rate(tmp_path, name, version):
    savemat(tmp_path / "a.mat", {"v": np.arange(9, dtype="f4"), name: 360.0, "who": "me"}, format=version)
    assert each_way(tmp_path, (tmp_path / "a.mat").read_bytes(), None)[:, 0].tolist() == list(range(9))
    assert load_recording(tmp_path / "a.mat").rate == 360


def test_each_struct_has_its_own_rate(tmp_path):
    savemat(
        tmp_path / "a.mat", {"emg": {"v": np.arange(9), "fs": 1000}, "acc": {"v": np.arange(5), "fs": 50}}
    )
    assert load_recording(tmp_path / "a.mat", "acc.v").rate == 50


SOUND = np.random.default_rng(0).integers(-30000, 30000, (500, 2)).astype("i2")


def wav(subtype, form="WAV"):
    file = io.BytesIO()
    soundfile.write(file, SOUND, 8000, subtype, format=form)
    return file.getvalue()


@pytest.mark.parametrize("form", ["WAV", "WAVEX", "RF64"])
@pytest.mark.parametrize(
    ("subtype", "width"), [("PCM_16", 2), ("PCM_24", 3), ("FLOAT", 4), ("ULAW", 1), ("ALAW", 1)]
)
def test_a_wav_that_was_cut_short_gives_its_whole_frames(tmp_path, form, subtype, width):
    data = wav(subtype, form)
    whole = each_way(tmp_path, data + b"LIST\4\0\0\0INFO", "1,2")
    assert np.abs(whole / (256 if width == 3 else 1) - SOUND).max() <= (1024 if width == 1 else 0)
    for lost in (1, 2 * width, 2 * width + 1):
        (tmp_path / "a").write_bytes(data[:-lost])
        with pytest.warns(bandpath.BandpathWarning, match="cut short"):
            assert (
                bandpath.read_recording(tmp_path / "a", "1,2").tolist()
                == whole[: -lost // (2 * width)].tolist()
            )


@pytest.mark.parametrize("stated", [0, 400])
def test_a_wav_whose_header_was_never_mended_is_read_whole(tmp_path, stated):
    data = bytearray(wav("PCM_16"))
    struct.pack_into("<I", data, 4, 36 + stated)
    struct.pack_into("<I", data, 40, stated)
    (tmp_path / "a").write_bytes(data)
    with pytest.warns(bandpath.BandpathWarning, match="longer than its header"):
        assert bandpath.read_recording(tmp_path / "a", "1,2").tolist() == SOUND.tolist()


@pytest.mark.parametrize("kind", ["Edf", "Bdf"])
def test_an_edf_may_be_cut_short_or_have_gaps_and_holds_its_own_labels(cli, kind):
    values = np.where(np.arange(600) // 100 == 4, 5.0, 0)
    signal = getattr(edfio, f"{kind}Signal")(values, 100, label="EMG")
    data = getattr(edfio, kind)([signal], annotations=[edfio.EdfAnnotation(4, 1, "burst")]).to_bytes()
    Path("a.bpd").write_bytes(bandpath.build(mu=4, lam=0))
    gapped = data.replace(b"DF+C", b"DF+D").replace(b"+4\x14", b"+7\x14").replace(b"+4\x15", b"+7\x15")
    for content, warning in ((data[:-9], "cut short"), (gapped.replace(b"+5\x14", b"+8\x14"), "has a gap")):
        Path("a.edf").write_bytes(content)
        done = cli("score", "a.bpd", "a.edf", "--labels", "a.edf", "--json")
        assert json.loads(done.out)["total"]["sample_f1"] == 1 and warning in done.err


@pytest.mark.parametrize("indent", [None, 2])
def test_edge_impulses_json(tmp_path, indent):
    payload = {"interval_ms": 16, "sensors": [{"name": "audio", "units": "wav"}], "values": [3, 4, 5]}
    for document in ({"protected": {}, "payload": payload}, {"payload": payload}):
        assert each_way(tmp_path, json.dumps(document, indent=indent).encode(), "audio").ravel().tolist() == [
            3,
            4,
            5,
        ]
        assert load_recording(tmp_path / "log").rate == 62.5
    with pytest.raises(ValueError, match="neither Edge Impulse's"):
        each_way(tmp_path, json.dumps({"v": [1, 2]}, indent=1).encode(), None)


def test_a_workbooks_sheet_is_named_and_can_be_chosen(cli):
    book = openpyxl.Workbook()
    for title, rows in (("Left arm", 400), ("Right arm", 500)):
        sheet = book.create_sheet(title)
        for value in [
            "v",
            *(np.random.default_rng(rows).normal(size=rows) + 9 * (np.arange(rows) % 99 > 80)),
        ]:
            sheet.append([value])
    book.save("a.xlsx")
    with pytest.warns(bandpath.BandpathWarning, match="'Right arm' was read, and not 'Left arm'"):
        assert len(bandpath.read_recording("a.xlsx")) == 500
    assert [len(bandpath.read_recording("a.xlsx", sheet=sheet)) for sheet in ("left ARM", 2, "3")] == [
        400,
        400,
        500,
    ]
    cli("tune", "a.xlsx", "--sheet", "Left arm")
    cli("build", "model.toml")
    assert not cli("check", "model.toml").err
    assert (
        "choose from 'Sheet', 'Left arm'"
        in cli("solve", "model.bpd", "a.xlsx", "--sheet", "leg", status=2).err
    )
    assert "no workbook" in cli("solve", "model.bpd", "model.toml", "--sheet", 1, status=2).err


@pytest.mark.parametrize("text", ["", "# mu = 3\n", "[check]\nslack = 2\n"])
def test_a_spec_with_no_setting_says_that_it_builds_the_defaults(cli, text):
    Path("a.toml").write_text(text)
    assert "holds no setting" in cli("build", "a.toml").err
