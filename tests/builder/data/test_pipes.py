"""One reader for files and pipes, other formats, and work that must not be lost."""

import copy
import json
import pickle
import signal
import subprocess
import sys
import time
import warnings
import wave
from pathlib import Path

import numpy as np
import pytest

import bandpath
import bandpath_rt
from bandpath.data.recording import load_recording
from bandpath.data.recording.live import live_rows
from bandpath.data.recording.options import Reading
from tests.support.reading import CASES, EXPECTED, KINDS, VALUES, each_way

pytestmark = pytest.mark.filterwarnings("ignore::bandpath.BandpathWarning")
BANDPATH = [sys.executable, "-m", "bandpath"]


@pytest.mark.parametrize("name", EXPECTED)
def test_each_case_gives_its_values_from_a_file_and_from_a_pipe(tmp_path, name):
    case, data = EXPECTED[name], (CASES / name).read_bytes()
    skip = 7 if name == "bare_preamble.awd" else None
    values = each_way(tmp_path, data, case["column"], skip=skip)
    assert (len(values), values[0].tolist(), values.sum()) == (
        case["rows"],
        case["first"],
        pytest.approx(case["sum"]),
    )


def test_an_ambiguous_start_offers_skip_even_where_missing_samples_are_allowed(cli):
    cli("build", "--mu", 1, "--missing", "hold", "-o", "a.bpd")
    assert "--skip 7" in cli("solve", "a.bpd", CASES / "bare_preamble.awd", status=2).err
    assert "in 24 samples" in cli("solve", "a.bpd", CASES / "bare_preamble.awd", "--skip", 7).out


def test_names_are_those_of_their_columns(tmp_path):
    assert each_way(tmp_path, (CASES / "semicolon_comments.csv").read_bytes(), "Ax")[0] == 274
    settings = load_recording(CASES / "settings_row.csv", "motion")
    assert (settings.values[0], settings.rate) == (72, 1)
    assert each_way(tmp_path, b"a,b,c\nGain,3,2\n" + b"1,5,7\n" * 9, "2").tolist() == [[5]] * 9


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_file_reads_alike_from_a_pipe(tmp_path, kind):
    data = KINDS[kind].encode() if isinstance(KINDS[kind], str) else KINDS[kind]
    assert each_way(tmp_path, data, " VALUE ")[:, 0].tolist() == VALUES


def random_layout(random):
    """Return a logger's text, the place of a column in it, and that column's values."""

    def pick(*options):
        return options[random.integers(len(options))]

    width, count, mark = (
        random.integers(1, 5),
        pick(20, 20, 90, 90, 90, 90, 2500),
        pick(",", ";", "\t", " ", ", "),
    )
    table, timed = random.normal(0, 50, (count, width)).round(pick(0, 3)), pick(0, 1)
    rows = [
        [f"2031-03-04T08:{i // 60:02}:{i % 60:02}"] * timed + [f"{value:g}" for value in row]
        for i, row in enumerate(table)
    ]
    lines = [mark.join(row) for row in rows]
    if mark == ";" and width > 1 and pick(0, 1):
        lines = [line.replace(".", ",") for line in lines]
    for message in ("", "# note, 1", "TARE DONE", "Battery low 3.2 V", "Sensor reset"):
        if pick(0, 0, 1):
            lines.insert(random.integers(1, count), message)
    header = [mark.join(["time"] * timed + [f"c{i}" for i in range(width)])] * pick(0, 1, 1)
    above = [
        line
        for line in ("Baud 9600", "Logger v2 ready", "", "// by us", "Begin: 2031-03-04")
        if pick(0, 0, 1)
    ]
    if header and width + timed > 1 and pick(0, 1):
        header.append(mark.join(["Gain:", *"2" * (width + timed - 1)]))
    if not header and not above and width + timed > 2 and pick(0, 1):
        above = [mark.join(rows[0][2:])]  # the end of a line
    place = random.integers(width)
    end = pick("\n", "\r\n")
    return (
        (end.join(above + header + lines) + end).encode(pick("utf-8", "utf-8-sig", "utf-16")),
        int(place + timed + 1),
        table[:, place],
    )


@pytest.mark.slow
def test_random_layouts_read_alike_from_a_file_a_pipe_and_a_line_at_a_time(tmp_path):
    for seed in range(150):
        data, column, values = random_layout(np.random.default_rng(seed))
        try:
            assert each_way(tmp_path, data, column)[:, 0].tolist() == values.tolist(), data[:300]
        except ValueError as error:
            assert "one number or two" in str(error), data[:300]


def test_a_quoted_cell_may_hold_a_line_break_and_lines_keep_their_numbers(tmp_path):
    text = b'note,"x\n(mV)"\n"two\nlines, 5",1\n5" nail,2\nc,3\n'
    assert each_way(tmp_path, text, "x (mV)")[:, 0].tolist() == [1, 2, 3]
    with pytest.raises(ValueError, match="line 7"):
        each_way(tmp_path, text + b"d,oops\ne,4\n", 2)


def test_a_pipe_whose_samples_are_all_missing_says_so():
    with (
        pytest.raises(ValueError, match="all 150 samples are missing"),
        pytest.warns(match="first 100 samples"),
    ):
        list(live_rows(iter([b"t,v\n" + b"1,nan\n" * 150]), Reading("v", lenient=True)))


def test_binary_formats_give_their_channels_names_and_rates(tmp_path):
    import edfio
    import h5py
    import openpyxl
    import pandas as pd
    from scipy.io import savemat

    table = np.arange(-300, 300).reshape(200, 3) * [1, -2, 100]
    with wave.open(str(tmp_path / "a.wav"), "wb") as file:
        file.setparams((3, 3, 100, 0, "NONE", ""))
        file.writeframes(table.astype("<i4").view("u1").reshape(-1, 4)[:, :3].tobytes())
    signals = [
        edfio.EdfSignal(values * 1.0, 100, label=name, physical_range=(-32768, 32767))
        for name, values in zip("xyz", table.T, strict=True)
    ]
    edfio.Edf([*signals, edfio.EdfSignal(np.zeros(2), 1, label="slow")]).write(tmp_path / "a.edf")
    savemat(tmp_path / "a.mat", {"log": {**dict(zip("xyz", table.T, strict=True)), "Fs": 100, "who": "me"}})
    with h5py.File(tmp_path / "b.mat", "w", userblock_size=512) as file:
        file["acc"], file["fs"] = table.T, [[100.0]]
    with (tmp_path / "b.mat").open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file")
    np.savez(tmp_path / "a.npz", y=table[:, 1], rate=100)
    frame = pd.DataFrame(table, columns=list("xyz")).assign(
        when=pd.date_range("2031-03-04", periods=200, freq="10ms")
    )
    frame.to_parquet(tmp_path / "a.parquet")
    book = openpyxl.Workbook()
    book.active.append(["notes"])
    sheet = book.create_sheet()
    for row in [
        ["A title"],
        ["time (s)", *"xyz"],
        *([i / 100, *row] for i, row in enumerate(table.tolist())),
    ]:
        sheet.append(row)
    book.save(tmp_path / "a.xlsx")

    for name, column in {
        "a.wav": 2,
        "a.edf": "Y",
        "a.mat": "log.y",
        "b.mat": "acc_2",
        "a.npz": None,
        "a.parquet": "y",
        "a.xlsx": "y",
    }.items():
        data = (tmp_path / name).read_bytes()
        assert each_way(tmp_path, data, column)[:, 0].tolist() == table[:, 1].tolist(), name
        assert load_recording(tmp_path / name, column).rate == pytest.approx(100), name
        kept = (
            30 if name == "a.wav" else 300 if name == "a.edf" else len(data) // 2 + 1
        )  # those two may be cut
        with pytest.raises(ValueError, match="cannot be read"):
            each_way(tmp_path, data[:kept], column)
    with pytest.raises(ValueError, match="differ in their rates"):
        load_recording(tmp_path / "a.edf", "x,slow")


def test_both_kernels_take_and_refuse_the_same_inputs(kernel):
    import pandas as pd

    solver, y = bandpath_rt.load(bandpath.build(mu=1), kernel), np.array([0, 0, 5.0, 6, 0])
    objective = solver.solve(y.tolist()).objective
    for same in (
        pd.DataFrame(y),
        pd.DataFrame({"v": y}),
        pd.Series(y, index=[4, 3, 2, 1, 0]),
        y[:, None],
        np.ma.array(y),
        y.astype(">f4"),
    ):
        assert solver.solve(same).objective == solver.solve_many([same])[0].objective == objective
    for bad in (np.ma.array(y, mask=y > 5), np.ones((3, 2)), pd.DataFrame(np.ones((2, 2))), {0: 1.0}, "12"):
        with warnings.catch_warnings(), pytest.raises(ValueError, match=r"y\[3\] is None|one column"):
            warnings.simplefilter("error")
            solver.solve(bad)


def test_results_can_be_pickled_and_copied(kernel):
    for result in bandpath_rt.load(bandpath.build(), kernel).solve_many([[0, 5, 6.0], [7, 0, 0]], 1):
        for other in (pickle.loads(pickle.dumps(result)), copy.deepcopy(result), copy.copy(result)):
            assert vars(other) == vars(result)
        assert copy.deepcopy(result).x is not result.x


@pytest.fixture
def shell(cli):
    """Run a line of bash beside a recording and an artifact, and check that there is no traceback."""
    Path("r.csv").write_text("v\n" + "".join(f"{5 * (i % 200 > 150) + i % 3 / 9}\n" for i in range(600)))
    cli("build", "--mu", 1, "-o", "m.bpd")

    def run(line, status):
        command = ["bash", "-o", "pipefail", "-c", f'bandpath() {{ {" ".join(BANDPATH)} "$@"; }}; {line}']
        done = subprocess.run(command, capture_output=True, text=True)
        assert done.returncode == status and "Traceback" not in done.stderr, done.stderr
        return done.stdout + done.stderr

    return run


def test_no_command_destroys_a_file(shell, cli):
    recording = Path("r.csv").read_text()
    assert "is an input" in shell("bandpath solve m.bpd - -o r.csv < r.csv", 2)
    Path("model.toml").write_text(mine := 'mu = 3  # mine\n[check]\nrecording = "r.csv"\n')
    assert "is an input" in cli("build", "model.toml", "-o", "r.csv", status=2).err
    assert "two outputs" in cli("tune", "r.csv", "-o", "x.png", status=2).err
    assert "kept as model.toml.old" in cli("tune", "r.csv").out
    assert (Path("r.csv").read_text(), Path("model.toml.old").read_text()) == (recording, mine)
    log = shell("echo before > log; bandpath solve m.bpd r.csv -o /dev/stdout >> log; cat log", 0)
    assert log.startswith("before\nindex,y,x,z\n") and "3 events" in log


def test_closed_pipes_give_141_and_closed_streams_a_message(shell):
    shell("seq 100000 | bandpath stream m.bpd --samples | head -1; exit ${PIPESTATUS[1]}", 141)
    for line in ("stream m.bpd <&-", "solve m.bpd - <&-", "solve m.bpd r.csv >&-"):
        assert "closed" in shell(f"bandpath {line}", 2)


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT])
def test_a_stream_that_is_stopped_reports_its_running_event(shell, stop):
    with subprocess.Popen(
        [*BANDPATH, "stream", "m.bpd"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as process:
        process.stdin.write("Baud 9600\n" + "0\n" * 50 + "5\n" * 100)
        process.stdin.flush()
        assert json.loads(process.stdout.readline())["start"] == 48
        time.sleep(0.3)
        process.send_signal(stop)
        assert json.loads(process.stdout.readline())["end"] == 150
        assert process.wait(20) == 0


@pytest.mark.parametrize("call", ["solve(y, 1)", "solve_many([y, y], 1, 2)"])
def test_ctrl_c_ends_a_long_native_solve(call):
    code = f"""
import bandpath, bandpath_rt, numpy as np, signal
y = np.random.default_rng(0).normal(0, 2, 3_000_000)  # this would take many minutes
solver = bandpath_rt.load(bandpath.build(k=2, lam=30, paths=9, lag=9), window=len(y))
signal.signal(signal.SIGALRM, signal.default_int_handler)
signal.alarm(1)
solver.{call}"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=60)
    assert done.stderr.endswith("KeyboardInterrupt\n")
