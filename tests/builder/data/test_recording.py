"""Reading what loggers write."""

import gzip
import io
import warnings

import numpy as np
import pytest

from bandpath import BandpathWarning, read_recording
from bandpath.common.errors import TooLarge
from bandpath.data.recording import load_recording, recording, source
from tests.support.reading import KINDS, VALUES, table


@pytest.fixture
def load(tmp_path):
    def load(content, *arguments, **options):
        (tmp_path / "log").write_bytes(content.encode() if isinstance(content, str) else content)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", BandpathWarning)
            return load_recording(tmp_path / "log", *arguments, **options)

    return load


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_file_reads_right(load, kind):
    assert load(KINDS[kind], " VALUE ").values[:, 0].tolist() == VALUES


def test_columns_are_chosen_by_name_or_number(tmp_path):
    (tmp_path / "log").write_text(table("{t},{v},7", "t,x,y\n"))
    assert read_recording(tmp_path / "log", 2).shape == (4,)
    for columns in (["y", "X"], "y,x", [3, 2], ("3", "x")):
        assert read_recording(tmp_path / "log", columns).tolist() == [[7, value] for value in VALUES]


def test_the_only_candidate_needs_no_name(load):
    for text in (table(), table("{v}", ""), table("{t},{v}", ",value\n"), table("2024-01-0{t},{v}", "")):
        assert load(text).values[:, 0].tolist() == VALUES


def test_npy_and_standard_input_are_read(load, monkeypatch):
    buffer = io.BytesIO()
    np.save(buffer, np.column_stack([VALUES, VALUES]).astype("f4"))
    assert load(buffer.getvalue(), 2).values[:, 0].tolist() == VALUES
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(table().encode())))
    assert read_recording("-").tolist() == VALUES


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [
        (table("{t},{v},1", "t,x,y\n"), None, "several columns.*2 x, 3 y"),
        (table(), "speed", "no column 'speed'.*1 time, 2 value"),
        (table(), 3, "no column 3"),
        (table("{t},{v},1", "t,x,x\n"), "x", "several columns are called"),
        (table().replace("30.0", "3O.0"), None, "line 4: '3O.0' in column 'value'"),
        (table().replace("1.5", "oops"), None, "line 2: 'oops'"),
        (table().replace("0.125", "oops"), None, "line 5: 'oops'"),
        ("y\n#DIV/0!\n2\n3\n", None, "line 2: '#DIV/0!'"),
        ("y\n1\n2\n3\nabc\n", None, "line 5: 'abc'"),
        (table().replace("30.0", "30,0"), None, "line 4.*3 cells"),
        (table().replace("2,30.0", "30.0"), None, "line 4.*1 cells"),
        (table("{t},NaN"), "value", "all NaN"),
        ("1,5\n2,25\n3,5\n", None, "one number or two"),
        ('t,v\n0,"1,234"\n1,"2,345"\n', None, "decimals or thousands"),
        ("", None, "no data"),
        ('// a note\n[{"t": 0, "z": 1}, {"t": 1, "z": 2}]\n', "z", "it is JSON"),
        ("time,value\n", None, "no column of numbers"),
        (bytes(range(256)) * 9, None, "not text"),
        (gzip.compress(table().encode())[:-9], None, "gzip"),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_what_is_bad_or_ambiguous_is_named(load, text, column, cause):
    with pytest.raises(ValueError, match=cause):
        load(text, column)


def test_an_option_settles_what_is_ambiguous(load):
    assert load("1,5\n2,25\n", decimal=",").values.tolist() == [[1.5], [2.25]]
    assert load("1,5\n2,25\n", 2, delimiter=",").values.tolist() == [[5], [25]]
    assert load('t,v\n0,"1,234"\n1,"2,345.5"\n').values.tolist() == [[1234], [2345.5]]


def test_what_is_skipped_is_said(tmp_path):
    (tmp_path / "log").write_text("Title\n" + table().replace("2,30", "\n2,30") + "4")
    with pytest.warns(BandpathWarning, match=r"line 1 \(above.*line 5 \(blank\).*line 8 \(cut short\)"):
        read_recording(tmp_path / "log")


def test_a_long_file_reads_alike_in_bulk_and_line_by_line(load):
    lines = [f"{i},{i / 8}\n" for i in range(9000)]
    lines[2500], lines[4100] = "2500,\n", "# 1,2\n4100,512.5\n"
    read = load("t,v\n" + "".join(lines))
    assert np.array_equal(
        read.values[:, 0], np.where(np.arange(9000) == 2500, np.nan, np.arange(9000) / 8), True
    )
    assert (read.lines[4099], read.lines[4100], read.lines[-1]) == (4101, 4103, 9002)
    lines[3000] = "3000,1_0\n"
    with pytest.raises(ValueError, match="line 3002"):
        load("t,v\n" + "".join(lines))


@pytest.mark.parametrize(
    ("name", "stamp", "rate"),
    [
        ("time_ms", lambda i: 20 * i, 50),
        ("timestamp", lambda i: 1699734109763076400 + i * 10**9, 1),
        ("when", lambda i: f"2024-03-01T00:00:{i:02}+01:00", 1),
        ("when", lambda i: f"{1 + i}/3/2024 6:00 PM", 1 / 86400),
        ("when", lambda i: f"23:59:{55 + i}.5" if i < 5 else f"00:00:{i - 5:02}.5", 1),
    ],
)
def test_a_time_column_gives_the_rate_and_shows_gaps(load, name, stamp, rate):
    read = load(f"{name},v\n" + "".join(f"{stamp(i)},1\n" for i in (0, 1, 2, 3, 4, 5, 6, 10, 11)))
    assert read.rate == pytest.approx(rate, rel=1e-3)
    assert f"gap 1 time(s), first at line 9 ({stamp(6)} to {stamp(10)})" in read.notes[0]


def test_input_past_the_limits_is_refused(tmp_path, load, monkeypatch):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(source.MAX_BYTES + 1)
    with pytest.raises(TooLarge, match="1 GiB"):
        read_recording(tmp_path / "huge")
    monkeypatch.setattr(recording, "MAX_ROWS", 100)
    with pytest.raises(TooLarge, match="100 rows"):
        load("1\n" * 5000)


@pytest.mark.filterwarnings("ignore::bandpath.BandpathWarning")
@pytest.mark.parametrize(
    ("name", "column", "shape", "first"),
    [
        ("phyphox_linear_acceleration.csv", "linear acceleration x (m/s^2)", (299,), -3.049845558e-2),
        ("sensorlogger_AccelerometerUncalibrated.csv", ["x", "y", "z"], (299, 3), 0.0849761962890625),
        ("empatica_e4_EDA.csv", None, (298,), 0),
        ("empatica_e4_ACC.csv", [1, 2, 3], (298, 3), -61),
        ("opensignals_bitalino_ecg.txt", "A2", (297,), 496),
        ("actigraph_epoch_counts.csv", 1, (290,), 325),
        ("actiwatch_export.csv", "Lijn", (150,), 1),
        ("arduino_serial_imu_punch.csv", "ax", (297,), -0.387),
        ("yahoo_sp500.csv", "close", (299,), 1228.099976),
    ],
)
def test_real_exports_read_as_their_readme_says(data, name, column, shape, first):
    values = read_recording(data / "exports" / name, column)
    assert (values.shape, values.flat[0]) == (shape, first)


def test_a_real_column_of_nothing_but_nan_is_said_to_be_so(data):
    with pytest.raises(ValueError, match=r"'Activiteit'.*all NaN"):
        read_recording(data / "exports/actiwatch_export.csv", "Activiteit")


@pytest.mark.parametrize("between", ["", "\n", ",,\n", "# a note\n"])
def test_a_start_time_and_a_rate_are_no_samples_whatever_lies_between_the_rows(load, between):
    rows = ["1600000000,1600000000,1600000000\n", "32,32,32\n", *(f"{value},2,3\n" for value in VALUES)]
    found = load(between.join(rows), 1)
    assert found.rate == 32 and found.values[:, 0].tolist() == VALUES
