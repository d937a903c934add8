"""Ways in which labels were once lost or misplaced with no word said, each with others of its kind."""

import json
import warnings
from pathlib import Path

import numpy as np
import pytest
import wfdb

import bandpath
from bandpath.data.inputs import Wanted, read_inputs
from bandpath.data.recording import load_recording
from bandpath.learn.marking import dataset_of

pytestmark = pytest.mark.filterwarnings("ignore:::wfdb")  # its own deprecations
TWO = [(10, 20), (50, 55)]


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(path="a.csv", header="time_s", stamp=lambda i: i / 2, count=100):
    Path(path).parent.mkdir(exist_ok=True)
    Path(path).write_text(f"{header},v\n" + "".join(f"{stamp(i)},1\n" for i in range(count)))
    return path


def read(labels, paths=None, classes=None, **wanted):
    """Return the events of each recording, their classes, and the warnings."""
    if "\n" in labels:
        Path("labels").write_text(labels)
        labels = "labels"
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", bandpath.BandpathWarning)
        inputs = read_inputs(paths or write(), labels, Wanted({"column": "v"}, classes=classes, **wanted))
        dataset = dataset_of(inputs, classes)[0]
    spans = [tuple(span) for item in dataset.items for span in item.truth.spans.tolist()]
    return spans, dataset.classes, " ".join(str(each.message) for each in caught)


@pytest.mark.parametrize(
    ("name", "tick", "rate"),
    [
        ("timestamp", 20, None),
        ("Timestamp", 20, 50),
        ("time", 20, 50),
        ("t", 20_000, 50),
        ("timestamp", 1, 1000),
    ],
)
def test_a_clock_that_names_no_unit_takes_the_one_that_fits_the_rate(name, tick, rate):
    seconds = np.divide(TWO, rate or 50)
    labels = "start,end\n" + "".join(f"{start:.3f},{end:.3f}\n" for start, end in seconds)
    assert read(labels, write(header=name, stamp=lambda i: tick * i), rate=rate) == (TWO, (), "")


def test_a_slow_timestamp_in_seconds_stays_so_against_its_rate():
    recording = write(header="timestamp", stamp=lambda i: 60 * i)
    assert read("start_s,end_s\n600,1200\n3000,3300\n", recording, rate=1 / 60) == (TWO, (), "")


@pytest.mark.parametrize("date", ["2024-03-31 ", "31/03/2024 ", "31 Mar 2024 ", ""])
@pytest.mark.parametrize("zone", [" +0200", "+02:00", " +02", " UTC+2", " GMT+0200", " +0200 CEST"])
def test_a_zone_counts_however_it_is_written(date, zone):
    recording = write(header="when", stamp=lambda i: f"{date}08:00:{i / 2:04.1f}{zone}")
    day = "2024-03-31T" if date else ""
    labels = f"start,end\n{day}06:00:05Z,{day}06:00:10Z\n{day}06:00:25Z,{day}06:00:27.5Z\n"
    assert read(labels, recording) == (TWO, (), "")


def test_the_start_of_summer_time_is_no_gap():
    def stamp(i):
        return f"2024-03-31 01:59:{50 + i} +0100" if i < 10 else f"2024-03-31 03:00:{i - 10:02} +0200"

    recording = load_recording(write(header="when", stamp=stamp, count=30))
    assert recording.rate == 1 and not recording.notes


@pytest.mark.parametrize("header", ["start,end", "start_ms,end_ms", "start_time,end_time"])
@pytest.mark.parametrize("period", [2**16, 2**30, 2**32])
def test_labels_that_all_come_after_the_clock_wraps_are_on_that_clock(header, period):
    recording = write(header="ticks_ms", stamp=lambda i: (period - 2000 + 500 * i) % period)
    assert read(f"{header}\n3000,8000\n23000,25500\n", recording)[0] == TWO


def test_a_recording_takes_no_rows_of_its_namesakes_in_other_folders():
    paths = [write(f"s{number}/acc.csv") for number in (1, 2, 3)]
    both = "file,start,end\ns1/acc.csv,10,20\ns2/acc.csv,50,55\n"
    assert read(both, paths[:2]) == (TWO, (), "")
    for labels, given in (
        (both, paths),
        (both, paths[2]),
        ("file,start,end\ns1/acc.csv,10,20\n", paths[::2]),
    ):
        with pytest.raises(ValueError, match=r"none is s3/acc\.csv"):
            read(labels, given)
    assert "are taken for s3/acc.csv" in read("file,start,end\ns1/acc.csv,10,20\n", paths[2])[2]


@pytest.mark.parametrize(
    "upload", ["/data/upload/2/9c1e44a1-run_{}.csv", "/data/local-files/?d=run%20({}).csv"]
)
def test_label_studio_renames_files_that_have_spaces(upload):
    regions = [[{"start": start / 2, "end": end / 2, "timeserieslabels": ["x"]}] for start, end in TWO]
    tasks = [{"csv": upload.format(number), "label": each} for number, each in enumerate(regions)]
    assert read(json.dumps(tasks) + "\n", [write("run (0).csv"), write("run (1).csv")]) == (TWO, (), "")


@pytest.mark.parametrize(
    "text",
    [
        "start,end,freezing\n0,10,0\n10,20,1\n20,50,0\n50,100,1\n",
        "start,end,freezing\n0,9,0\n10,19,1\n20,49,0\n50,99,1\n",
        "onset_s,duration_s,freezing\n0,5,0\n5,5,1\n10,15,0\n25,25,1\n",
        "start,end,label\n10,20,fog\n50,100,fog\n0,10,\n20,50,\n",
        "0,10,0\n10,20,1\n20,50,0\n50,100,1\n",
    ],
)
def test_rows_of_background_are_no_onsets(text):
    assert read(text, as_points=True) == ([(10, 11), (50, 51)], (), "")


@pytest.mark.parametrize(
    "names",
    [
        ("#1", "#2"),
        ("#1", "sip"),
        ("add", "sum"),
        ("add", "Total"),
        ("K", "NA"),
        ("1.1", "1.10"),
        ("%MVC", "x"),
    ],
    ids=" ".join,
)
@pytest.mark.parametrize(
    "form", ["label,start,end\n{},10,20\n{},50,55\n", "start,end,label\n10,20,{}\n50,55,{}\n"]
)
def test_no_class_vanishes(names, form):
    spans, classes, said = read(form.format(*names), classes="all")
    assert (spans, set(classes), said) == (TWO, set(names), "")


def test_comments_and_totals_are_still_no_labels():
    for extra in ("#sip,30,40", "# tap,30,40", "sum,60,75", "Total,,15"):
        assert read(f"label,start,end\nsip,10,20\nsip,50,55\n{extra}\n") == (TWO, (), "")
    assert read("start,end\n10,20\n#30,40\n50,55\n") == read("#1,10,20\n#1,50,55\n") == (TWO, (), "")


def test_na_in_a_column_is_rs_blank_unless_it_is_wanted():
    path = write(header="label", stamp=lambda i: "sip" if 10 <= i < 20 else "NA" if 50 <= i < 55 else "")
    spans, _, said = read("label", path, "all")
    assert spans == TWO[:1] and "NA was taken for a blank" in said
    assert read("label", path, "sip,NA") == (TWO, ("sip", "NA"), "")


@pytest.mark.parametrize(
    ("wanted", "other", "is_same"),
    [("stir", "Stir", True), ("stir", "stir.", True), ("A", "a", False), ("1.1", "1.10", False)],
)
def test_a_wanted_class_takes_its_other_spellings(wanted, other, is_same):
    spans, _, said = read(f"start,end,label\n10,20,{wanted}\n50,55,{other}\n", classes=wanted)
    assert spans == TWO[: 1 + is_same] and ("spelling" in said) == is_same


def test_touching_labels_that_are_merged_are_counted():
    labels = "start,end,label\n" + "".join(f"{10 * n},{10 * n + 10},rep {n}\n" for n in range(1, 6))
    spans, _, said = read(labels)
    assert spans == [(10, 60)] and "4 label(s) touch" in said


@pytest.mark.parametrize(("blank", "cell"), [(0, ""), (1, "NaN"), (40, "#DIV/0!"), (41, "inf"), (99, "")])
@pytest.mark.parametrize("stamp", [lambda i: 7 + i / 2, lambda i: f"2031-03-04 08:00:{7 + i / 2:04.1f}"])
def test_a_blank_time_loses_neither_the_rate_nor_the_clock(blank, cell, stamp):
    recording = write(stamp=lambda i: cell if i == blank else stamp(i))
    labels = "start,end\n" + "".join(f"{stamp(start)},{stamp(end)}\n" for start, end in TWO)
    spans, _, said = read(labels, recording)
    assert spans == TWO and f"blank or garbled in 1 row(s), first at line {blank + 2}" in said
    assert read("5.0\t10.0\tx\n25.0\t27.5\tx\n", recording)[0] == TWO


@pytest.mark.parametrize("order", [1, -1])
def test_labels_may_be_on_either_of_two_clocks_in_either_order(order):
    def stamps(i):
        return [str(1750000000 * 10**9 + i * 5 * 10**8), str(100 + i / 2)]

    path = write(
        header=",".join(["time", "seconds_elapsed"][::order]), stamp=lambda i: ",".join(stamps(i)[::order])
    )
    for clock in (0, 1):
        labels = "start,end\n" + "".join(
            f"{stamps(start)[clock]},{stamps(end)[clock]}\n" for start, end in TWO
        )
        assert read(labels, path) == (TWO, (), "")


def test_sensor_loggers_json_has_a_sheet_for_each_sensor():
    records = [
        {
            "sensor": sensor,
            "time": str(1750000000 * 10**9 + i * 10**7),
            "seconds_elapsed": str(i / 100),
            "z": str(z),
        }
        for i in range(20)
        for sensor, z in (("Accelerometer", 1), ("Gyroscope", 2))
    ]
    Path("a.json").write_text(json.dumps([*records, {"sensor": "Metadata", "version": "3"}], indent=1))
    recording = load_recording("a.json", "z", sheet="gyroscope")
    assert recording.rate == 100 and recording.values.tolist() == [[2]] * 20
    with pytest.warns(bandpath.BandpathWarning, match="'Accelerometer' was read, and not 'Gyroscope'"):
        load_recording("a.json", "z")


ANNOTATIONS = {
    "beats": ([0, 10, 30, 50], "+N~V", ["(N", "", "", ""], {"as_points": True}, [(10, 11), (50, 51)]),
    "rhythms": (
        [0, 10, 15, 20, 90],
        "++N++",
        ["(N", "(AFIB", "", "(N", "(AFIB"],
        {"classes": "AFIB"},
        [(10, 20), (90, 100)],
    ),
    "waves": ([10, 15, 19, 30, 33, 39, 50, 52, 54], "(N)(t)(N)", [""] * 9, {"classes": "N"}, TWO),
}


@pytest.mark.parametrize("kind", ANNOTATIONS)
def test_a_wfdb_record_with_its_annotations_or_their_listing(kind):
    samples, symbols, notes, wanted, right = ANNOTATIONS[kind]
    signal = np.c_[np.zeros(100), np.arange(100) / 200]
    wfdb.wrsamp("a", 2, ["mV"] * 2, ["ii", "v"], signal, fmt=["212"] * 2, adc_gain=[200] * 2, baseline=[0, 0])
    wfdb.wrann("a", "atr", np.array(samples), list(symbols), aux_note=notes)
    for path in ("a.hea", "a.dat"):
        recording = load_recording(path, "v")
        assert recording.rate == 2 and recording.values[:, 0].tolist() == signal[:, 1].tolist()
    rows = zip(samples, symbols, notes, strict=True)
    listing = "".join(
        f"    0:{at / 2:06.3f} {at:8}     {symbol}    0    0    0\t{note}\n" for at, symbol, note in rows
    )
    for labels in ("{}.atr", listing, "      Time   Sample #  Type  Sub Chan  Num\tAux\n" + listing):
        assert read(labels, "a.hea", **wanted)[0] == right
    Path("a.dat").unlink()
    with pytest.raises(ValueError, match=r"WFDB.*a\.dat"):
        load_recording("a.hea")
