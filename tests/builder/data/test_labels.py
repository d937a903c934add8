"""Label files, as people and their tools write them."""

import json
import shutil
import warnings
from pathlib import Path

import numpy as np
import pytest

import bandpath
from bandpath.data.inputs import Inputs
from bandpath.data.labels import Purpose, name_of, read_marks
from bandpath.data.recording import Recording, load_recording
from bandpath.learn.marking import dataset_of
from tests.support import label_formats as formats
from tests.support.label_formats import SERIAL, UNIX, moment
from tools.boards import ROOT

CASES = ROOT / "tests/cases/labels_and_clocks"
ROUNDS = 460
EXPECTED = json.loads((CASES / "expected.json").read_text())


@pytest.mark.parametrize("name", EXPECTED)
def test_each_case_gives_its_right_value(cli, name):
    case = dict(EXPECTED[name])
    shutil.copytree(CASES, ".", dirs_exist_ok=True)
    cli("build", "plain.toml")
    done = cli(*case.pop("command").split(), "--json", status=2 * ("error" in case))
    said = case.pop("error", None) or case.pop("warning", None)
    assert said in done.err if said else not done.err
    for key, right in case.items():
        printed = json.loads(done.out)
        found = (
            printed["total"][key] if "total" in printed else [float(each[key]) for each in printed["events"]]
        )
        assert found == pytest.approx(right, abs=1e-4)


def events_in(path, recording, classes="all", **purpose):
    """Return (start, end, class) for each, and the warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", bandpath.BandpathWarning)
        chosen = [] if classes in (None, "all") else [classes]
        marks = read_marks(path, recording, Purpose(bool(classes), chosen, **purpose))
        spans = dataset_of(Inputs([recording], [marks]), classes)[0].truth.spans
    events = [(start, end, marks.names[marks.codes[start]]) for start, end in spans.tolist()]
    return events, " ".join(str(warning.message) for warning in caught)


# The header, how it writes the seconds since the start, and whether it gives the date.
CLOCKS = [
    ("time_s", lambda t: f"{t:.3f}", False),
    ("ticks_ms", lambda t: int(2**30 - 9000 + t * 1000) % 2**30, False),
    ("Time (microseconds)", lambda t: int(t * 1e6), False),
    ("when", lambda t: moment(t).isoformat(" ", "milliseconds"), True),
    ("timestamp", lambda t: int((UNIX + t) * 1000), True),
    ("Time", lambda t: f"{(SERIAL + t) / 86400:.10f}", True),
]


@pytest.mark.parametrize("seed", range(18))
def test_the_same_events_in_every_format_and_unit_give_the_same_samples(tmp_path, seed):
    random = np.random.default_rng(seed)
    rate, count = int(random.choice([13, 50, 100, 104, 256])), int(random.integers(3000, 8000))
    header, stamp, is_dated = CLOCKS[seed % len(CLOCKS)]
    (tmp_path / "data.csv").write_text(
        f"{header},v\n" + "".join(f"{stamp(i / rate)},1\n" for i in range(count))
    )
    recording = load_recording(tmp_path / "data.csv")
    assert recording.rate == rate

    edges = np.sort(random.choice(count // 2, 2 * random.integers(3, 9), replace=False)) * 2 + 1
    names = random.choice(["sip", "left hand", "café", 'a "b", c', "7"], len(edges) // 2).tolist()
    names[0] = "sip"
    events = list(zip(edges[::2].tolist(), edges[1::2].tolist(), names, strict=True))
    path = tmp_path / "labels"
    for write in formats.TOOLS:
        # Audacity has no quoting, and MNE refuses a comma.
        own = (
            [(a, b, name.replace('"b", ', "")) for a, b, name in events]
            if write.__name__[0] in "am"
            else events
        )
        write(own, rate, path)
        assert events_in(path, recording) == (own, ""), write.__name__
    for name, (suffix, unit) in (formats.UNITS | (formats.DATED if is_dated else {})).items():
        has_durations = name in formats.UNITS and random.random() < 0.5
        path.write_text(
            formats.plain(events, rate, suffix, unit, random.choice(list(",;\t|")), has_durations)
        )
        found, said = events_in(path, recording)
        assert found == events and (not said or (is_dated and "UTC" in said)), (name, said)


@pytest.fixture
def read(tmp_path):
    """Read labels for 100 samples at 2 a second, or for a recording with another clock."""

    def events(text, header="when", stamp=lambda i: f"2031-03-04 08:00:{i / 2:04.1f}", count=100, **options):
        (tmp_path / "a.csv").write_text(f"{header},v\n" + "".join(f"{stamp(i)},1\n" for i in range(count)))
        (tmp_path / "labels").write_bytes(text.encode())
        found, said = events_in(
            tmp_path / "labels", load_recording(tmp_path / "a.csv", "v"), **{"classes": None} | options
        )
        return [event[:2] for event in found], said

    return events


TWO = [(10, 20), (50, 55)]


@pytest.mark.parametrize(
    "text",
    [
        "start,end\n10,20\n50,55\n",
        "10 20\n50 55\n",
        "10,20\r50,55",
        "id;End;Start\r\n1;20;10\r\n2;55;50\r\n",
        "a,b\n10,20\n50,55\n",
        "onset (s)\tduration (s)\tkind\n5\t5\ta\n25\t2.5\tb\n",
        "start_ms,stop_ms\n5000,10000\n25000,27500\n",
        "startSec,durationMs\n5,5000\n25,2500\n",
        "start_sample,duration_s\n10,5\n50,2.5\n",
        "time,duration\n5,5\n25,2.5\n",
        "offset,length\n10,10\n50,5\n",
        "tmin\ttier\ttext\ttmax\n0\tw\t\t5\n5\tw\tx\t10\n10\tw\t\t25\n25\tw\tx\t27.5\n",
        "5.000000\t10.000000\tone\n\\\t100.0\t200.0\n25.000000\t27.500000\tone\n",
        "5.000000\t10.000000\t0\n25.000000\t27.500000\t1\n",
        '5.0\t10.0\t"so\n25.0\t27.5\t"so\n',
        "5,0 10,0\n25,0 27,5\n",
        "0,10,0\n10,20,1\n20,50,0\n50,55,1\n",
        "start,end,label\n0,10,none\n10,20,x\n20,50,None\n50,55,x\n",
        "start,end,what\n0,100,rest\n10,20,x\n50,55,x\n",
        "start,end,label\n10,20,True\n20,50,False\n50,55,True\n",
        "start,end,label\n10,20,cough\n20,50,no_cough\n50,55,cough\n",
        "event,start,end\n0,10,20\n1,50,55\n2,50,55\n",
        "1,10,20\n2,50,55\n3,50,55\n",
        "start_time,end_time\n2031-03-04 08:00:05,2031-03-04 08:00:10\n"
        "2031-03-04T08:00:25,2031-03-04T08:00:27.5\n",
        "date,start,end\n04/03/2031,08:00:05,08:00:10\n04/03/2031,08:00:25,08:00:27.5\n",
        "from,to\n08:00:05,08:00:10\n08:00:25,08:00:27.5\n",
        "start,duration\n8:00:05 AM,0:05\n8:00:25 AM,2.5\n",
        "start,end\n0:05,0:10\n0:25,0:27.5\n",
        "onset;duration\n5.000;5.000\n25.000;2.500\n",
        "```\nid\tstart\tend\nrun 1\t10\t20\nrun 2\t50\t55\nTotal\t60\t75\n```\n",
        "start,end,value\n10,20,1\n30,40,0\n50,55,1\n",
        "start,end,q\n10,20,2\n20,50,0\n50,55,2\n",
        "start,end,channel\n10,20,0\n50,55,2\n",
        "start,end,motor\n10,20,ON\n20,50,OFF\n50,55,ON\n",
        "index,time,duration\n0,5,5\n1,25,2.5\n",
        "hand\t\t5.0\t10.0\t5.0\t1\nhand\t\t15.0\t20.0\t5.0\t0\nhand\t\t25.0\t27.5\t2.5\t1\n",
        "start;end\n5,0;10,0\n25,0;27,5\n",
        "sep=,\nEvents of run 2,\n,\nstart,end\n10,20\nstart,end\n50,55\n",
        "start,end,note\nms,ms,\n5000,10000,a\n25000,27500,b\n",
        "start,end,kind\ns,s,\n,,1 = sip\n5,10,1\n25,27.5,1\n",
        "# start end\n10 20\n# 30 40\n50 55\n",
        "time,event\n5,start\n10,stop\n25,start\n27.5,stop\n",
        "1 7 10 20\n1 7 50 55\n1 7 50 55\n",
        "4,1,5,10,20\n4,1,7,50,55\n4,1,7,50,55\n",
        "start,end,label\n10,20,seiz\n20,50,bckg\n50,55,seiz\n",
        "clip.mp3 5.0 10.0 a dog\nclip.mp3 25.0 27.5 a dog\n",
    ],
)
def test_label_files_are_read_by_their_header(read, text):
    assert read(text) == (TWO, "")


@pytest.mark.parametrize(
    ("text", "events", "warning"),
    [
        ("", [], "holds no label"),
        ("start,end\n", [], "holds no label"),
        ("Events of run 2\nstart,end\n", [], "holds no label"),
        ("# run 2\nno events\n", [], "holds no label"),
        ("5.000000\t10.000000\tone\n\\\t100.0\t200.0\n25.000000\t27.500000\t\n", TWO, "merged"),
        ("start,end\n10,20\n95,104\n", [(10, 20), (95, 100)], "cut at its ends"),
        ("start_s,end_s\n-0.9,10\n", [(0, 20)], "cut at its ends"),
        ("start,end\n10,20\n50,55\n100,9000\n", TWO, "cut at its ends"),
        ("start,end\n10,20\n30,\n50,55\n", TWO, "1 label(s) lack"),
        ("start,end\n10,20\n30,30\n50,55\n", TWO, "1 label(s) have no length"),
        ("start,end\n10,15\n15,20\n50,55\n", TWO, "1 label(s) touch"),
        ("start,end\n10.0,20.0\n70.0,95.0\n", [(10, 20), (70, 95)], "taken for samples"),
        ("file,start,end\nx/A.wav,10,20\nb.wav,30,40\nx/A.wav,50,55\n", TWO, "other recordings"),
        ("file,start,end\na.csv,,\nb.csv,30,40\n", [], "holds no label"),
        ("file,start,end\nb.csv,10,20\n", TWO[:1], "name 'b.csv'"),
        ("subject,start,end\ns1,10,20\ns2,50,55\n", TWO, "all count"),
        ("Time,Behavior,Status\n5,x,START\n10,x,STOP\n20,x,START\n", TWO[:1], "lack"),
        (
            "Begin Time (s)\tEnd Time (s)\tBegin File\tFile Offset (s)\n1\t2\tb.wav\t1\n65\t70\ta.wav\t5\n",
            TWO[:1],
            "other",
        ),
        ("start,end\n2031-03-04T09:00:05+01:00,2031-03-04T09:00:10+01:00\n", TWO[:1], "UTC"),
    ],
)
def test_what_is_not_taken_as_it_stands_is_said(read, text, events, warning):
    found, said = read(text)
    assert found == events and warning in said


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("start,end\n5,200\n", "no range"),
        ("start,end\n20,10\n", "no range"),
        ("start,end\n10,20\n500,550\n700,750\n", "no range"),
        ("a,b,c\n1,2,3\n", "name its"),
        ("id,annotation_id\n4,11\n", "name its"),
        ("time,label\n4,11\n", "--trigger"),
        ("onset,duration\n4,n/a\n", "--trigger"),
        ("0:05-0:10 walk\n0:25-0:27 walk\n", "has no start"),
        ("start,end\n0m5s,0m10s\n", "has no start"),
        ("SPEAKER a 1 5.0 5.0 x\nSPEAKER a 1 15.0 2.0 x\nSPEAKER a 1 25.0 2.5 x\n", "all the same"),
        ("start,end\n#N/A,20\n30,40\n", "has no start"),
        ("start,end\n30,40\n#DIV/0!,20\n", "has no start"),
        ("start_sample,end_sample\n1.5,9\n", "no whole number"),
        ("file,start,end\nb.csv,1,2\nc.csv,3,4\n", "none is"),
        ("start,end\n00:00:01:12,00:00:02:03\n", "frames"),
        (
            '[{"annotations": [{"result": [{"value": {"ranges": [{"start": 1, "end": 9}]}}]}]}]',
            "Label Studio",
        ),
        ('```\n[{"start": 1.0, "end": 2.0}]\n```\n', "has no start"),
        ('{"a": {"b": 1}}', "it is JSON"),
        ('[{"start": 1', "JSON data cannot be read"),
        ('File type = "ooTextFile"\nObject class = "TextGrid"\n\nxmin = -0.5\n', "before 0"),
        ('File type = "ooTextFile"\n', "Praat data cannot be read"),
    ],
)
def test_what_cannot_be_trusted_is_refused(read, text, cause):
    with pytest.raises(ValueError, match=cause):
        read(text)


def test_whole_numbers_that_fit_far_better_as_seconds_need_their_unit(read):
    fast = {"header": "t_ms", "stamp": lambda i: 10 * i, "count": 1000}
    with pytest.raises(ValueError, match="start_s,end_s or start_sample,end_sample"):
        read("onset,duration\n2,1\n8,1\n", **fast)
    assert read("start_s,end_s\n2,3\n", **fast) == ([(200, 300)], "")
    assert read("start_sample,end_sample\n2,3\n", **fast) == ([(2, 3)], "")
    assert read("onset,duration\n2,1\n80,1\n", **fast) == ([(2, 3), (80, 81)], "")
    assert read("start_time,end_time\n2,3\n", **fast) == read("start_time,end_time\n2000,3000\n", **fast)


def test_two_parts_are_minutes_and_seconds_unless_the_recording_has_a_time_of_day(read):
    slow = {"header": "t_s", "stamp": lambda i: 5 * i, "count": 1000}
    found, said = read("start,end\n1:05,1:10\n", **slow)
    assert found == [(13, 14)] and "hours and minutes" in said
    assert read("start,end\n2:05,2:10\n", **slow) == ([(25, 26)], "")
    assert read("start,end\n1:05,1:10\n", stamp=lambda i: f"{1 + i // 60}:{i % 60:02}") == ([(5, 10)], "")


def test_labels_are_read_on_a_recordings_own_clock(read):
    for header, first in (("timestamp", 1_700_000_000_000), ("time", 7_000_000), ("ticks_ms", 2**30 - 8000)):
        text = f"start,end\n{(first + 5000) % 2**30 if header == 'ticks_ms' else first + 5000},"
        text += f"{(first + 10000) % 2**30 if header == 'ticks_ms' else first + 10000}\n"
        period = 2**30 if header == "ticks_ms" else 2**60
        assert read(text, header, lambda i, first=first, period=period: (first + 500 * i) % period) == (
            TWO[:1],
            "",
        )
    regions = json.dumps([{"label": [{"start": 5000, "end": 10000, "timeserieslabels": ["x"]}]}])
    assert read(regions, "time_ms", lambda i: 500 * i) == (TWO[:1], "")


def test_times_that_fit_both_on_the_clock_and_since_the_start_are_doubted_unless_a_tool_wrote_them(read):
    late = {"header": "time_s", "stamp": lambda i: 3 + i / 2}
    found, said = read("start_s,end_s\n8,13\n", **late)
    assert found == TWO[:1] and "since its start" in said
    assert (
        read("5.0\t10.0\tx\n", **late)
        == read("Behavior,Start (s),Stop (s)\nx,5,10\n", **late)
        == (TWO[:1], "")
    )

    night = {"stamp": lambda i: f"{np.datetime64('2031-03-04T23:59:50') + i}"}
    assert read("start,end\n23:59:55,00:00:05\n", **night) == ([(5, 15)], "")
    found, said = read("start,end\n0:00:05,0:00:09\n", **night)
    assert found == [(15, 19)] and "times of day" in said


def test_labels_fall_between_the_ticks_of_a_coarse_clock(read):
    coarse = {"stamp": lambda i: f"08:00:{(i + 7) // 20:02}", "count": 400}
    assert read("start_s,end_s\n2.5,3.1\n", **coarse) == ([(50, 62)], "")
    assert read("start,end\n08:00:02.5,08:00:03\n", **coarse) == ([(43, 53)], "")


def test_a_chosen_class_keeps_the_samples_that_another_overlaps(read):
    text = "start,end,label\n10,60,walk\n20,30,talk\n"
    assert read(text, classes="walk") == ([(10, 60)], "")
    found, said = read(text, classes="all")
    assert found == [(10, 20), (20, 30), (30, 60)] and "another class" in said


@pytest.mark.parametrize(
    "text",
    ["5.0\n25.0\n", "onset\n5,0\n25,0\n", "onset\tduration\n5.0\tn/a\n25.0\tn/a\n", "sample\n10\n50\n"],
)
def test_a_trigger_needs_only_starts(read, text):
    assert read(text, as_points=True) == ([(10, 11), (50, 51)], "")


def test_two_spellings_of_a_class_are_pointed_out(read):
    assert "'Sip', 'sip' differ only" in read("start,end,label\n10,20,sip\n50,55,Sip\n", classes="all")[1]


def test_a_damaged_label_file_gives_marks_or_a_plain_error(tmp_path):
    random, path = np.random.default_rng(0), tmp_path / "labels"
    (tmp_path / "a").write_text("t,v\n" + "".join(f"{moment(i / 10)},1\n" for i in range(300)))
    recordings = [load_recording(tmp_path / "a"), load_recording(CASES / "clock_wrap.csv")]
    pieces = [
        b"",
        b"-",
        b",",
        b"\t",
        b"\n",
        b'"',
        b":",
        b".",
        b"9" * 20,
        b"e400",
        b"n/a",
        b"null",
        b"[]",
        b"#",
    ]
    refused = 0
    for turn in range(ROUNDS):
        formats.TOOLS[turn % len(formats.TOOLS)]([(10, 20, "a"), (50, 55, "b")], 10, path)
        data = path.read_bytes()
        for _ in range(random.integers(1, 4)):
            at = random.integers(len(data) + 1)
            data = (
                data[:at] + pieces[random.integers(len(pieces))] + data[at + random.choice([0, 1, 5, 40]) :]
            )
        path.write_bytes(data)
        try:
            events_in(path, recordings[turn % 2], as_points=turn % 5 == 0)
        except ValueError as error:
            assert str(error).startswith(str(path))
            refused += 1
    assert 0.1 < refused / ROUNDS < 0.9


@pytest.mark.parametrize("text", ["start_s,end_s\n1,2\n", "onset\tduration\n3.000\t1.000\n", "3.0 4.0\n"])
def test_times_need_a_rate(tmp_path, text):
    (tmp_path / "labels").write_text(text)
    with pytest.raises(ValueError, match="--rate"):
        events_in(tmp_path / "labels", Recording("data", np.zeros((100, 1)), []))


def test_counts_that_pandas_wrote_with_a_fraction_need_no_rate(tmp_path):
    (tmp_path / "labels").write_text("start,end\n10.0,20.0\n50.0,55.0\n")
    found, said = events_in(tmp_path / "labels", Recording("data", np.zeros((100, 1)), []))
    assert [event[:2] for event in found] == TWO and "taken for samples" in said


def test_the_events_that_solve_prints_serve_as_labels_though_they_count_blocks(cli):
    shutil.copytree(CASES, ".", dirs_exist_ok=True)
    Path("a.bpd").write_bytes(bandpath.build(mu=4, lam=0.01, envelope="mean", block=4))
    released = """\
start  end     peak  start_time  end_time  start_sample  end_sample  start_seconds  end_seconds
   50   75  4.98211        2.00      2.99           200         300              2            3
  125  150  5.01173        5.00      5.99           500         600              5            6
  200  225   4.9934        8.00      8.99           800         900              8            9
start and end count blocks of 4 raw samples
3 events; 75 of 250 samples active at mu = 4
objective -1571.2
"""
    for text in (
        released,
        cli("solve", "a.bpd", "signal.csv").out,
        cli("solve", "a.bpd", "signal.csv", "--json").out,
    ):
        Path("labels").write_text(text)
        found, said = events_in("labels", load_recording("signal.csv", "v"), None)
        assert [event[:2] for event in found] == [(200, 300), (500, 600), (800, 900)] and not said


def test_one_file_labels_several_recordings_if_it_names_them(cli):
    shutil.copytree(CASES, ".", dirs_exist_ok=True)
    shutil.copy("signal.csv", "other.csv")
    Path("plain.bpd").write_bytes(bandpath.build(mu=4, lam=0.01))
    done = cli("score", "plain.bpd", "signal.csv", "other.csv", "--labels", "many_files.tsv", "--json")
    assert [(each["sample_f1"], each["labelled"]) for each in json.loads(done.out)["files"]] == [
        (1, 3),
        (0, 2),
    ]
    assert not done.err
    assert (
        "{}.txt"
        in cli("score", "plain.bpd", "signal.csv", "other.csv", "--labels", "times.txt", status=2).err
    )


def test_both_spellings_of_an_accent_are_one_class():
    assert name_of("caf\u00e9") == name_of("cafe\u0301") == "caf\u00e9"


def test_a_stored_file_of_the_pages_marks_opens_whole():
    marks = read_marks(
        ROOT / "tests/formats/marks.csv.labels", Recording("a", np.zeros((100, 1)), []), Purpose()
    )
    right = np.repeat(["?", "sip, slowly", "", "=1+1", "", "?"], [10, 10, 30, 5, 5, 40])
    assert [marks.names[code] for code in marks.codes] == right.tolist()
