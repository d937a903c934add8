"""`record` and `stream --port`, against a pseudo-terminal and against the emulated board."""

import json
import select
import signal
import subprocess
import sys
import time
from itertools import count
from pathlib import Path

import numpy as np
import pytest
import serial

import bandpath
from bandpath.data.recording import load_recording
from bandpath.data.recording.feeding import lost_before
from tools import boards
from tools.serial_board import Board, recording

BOOT = b"\xff\x00ets Jul 29 2019 12:21:46\r\nrst:0x1,boot:0x13\r\nload:0x3fff0030,len:1344\r\nIMU ready\r\n"
FORMS = {"{},{},{}": "xyz", "{}\t{}\t{}": "xyz", "{} {} {}": "xyz", "a:{}, b:{}, c:{}": "abc"}


@pytest.fixture
def board(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Board()


def samples(count):
    return [[number, -1.5 * number, 7] for number in range(count)]


def lines(count, form="{},{},{}"):
    return [form.format(*sample) for sample in samples(count)]


def wait_for_rows(count):
    for _ in range(500):
        if Path("a.csv").exists() and Path("a.csv").read_text().count("\n") > count:
            return
        time.sleep(0.02)


def read(path="a.csv"):
    return load_recording(path, axes=0)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.slow
def test_half_a_line_and_a_boot_message_are_passed_over_and_a_garbled_line_is_counted(board, form):
    sent = lines(400, form)
    sent.insert(200, "1#%,")
    with recording(board.port, "a.csv") as process:
        board.say(form.format(3, 44, 55).encode() + b"\r\n" + BOOT)
        board.print(sent, 1000)
        wait_for_rows(400)
        process.send_signal(signal.SIGINT)
        out, err = process.communicate()
    assert process.returncode == 0 and "400 samples" in out and "1 line(s) were garbled" in err
    with pytest.warns(bandpath.BandpathWarning, match="a gap 1 time"):
        recorded = read()
    assert recorded.values.tolist() == samples(400) and recorded.columns == list(FORMS[form])
    assert lost_before(recorded) == {200: 1}


def test_seconds_count_from_the_first_sample_and_the_rate_is_measured(board):
    with recording(board.port, "a.csv", "--seconds", 1.5) as process:
        time.sleep(1)
        board.print(lines(900), 200, until=lambda: process.poll() is not None)
        assert process.wait() == 0 and "samples a second, level" in process.stderr.read()
    assert read().rate == pytest.approx(200, rel=0.05) and len(read().values) == pytest.approx(300, rel=0.1)


@pytest.mark.parametrize("ending", ["a pulled cable", "a kill"])
@pytest.mark.slow
def test_what_was_received_is_on_disk_after(board, ending):
    with recording(board.port, "a.csv") as process:
        board.print(["ready", *lines(300)], 500)
        board.say(b"300,-4")
        wait_for_rows(300)
        board.unplug() if ending == "a pulled cable" else process.kill()
        err = process.communicate()[1]
    assert ending == "a kill" or (process.returncode == 2 and "vanished" in err and "Traceback" not in err)
    assert read().values.tolist() == samples(300) and read().rate == pytest.approx(500, rel=0.2)


def test_clips_are_numbered_on_and_nothing_is_overwritten(board, cli):
    Path("clips/circle").mkdir(parents=True)
    Path("clips/circle/7.csv").write_text("old")
    assert "never overwritten" in cli("record", "clips/circle/7.csv", "--port", board.port, status=2).err
    assert "names a folder" in cli("record", "clips", "--label", "../up", "--port", board.port, status=2).err
    assert "could not open" in cli("record", "a.csv", "--port", "nothing", status=2).err
    with recording(board.port, "clips", "--label", "circle", "--count", 2, "--seconds", 0.3) as process:
        process.stdin.write("\n\n")
        process.stdin.flush()
        board.print((f"{number},0" for number in count()), 200, until=lambda: process.poll() is not None)
        assert process.wait() == 0 and "circle 2 of 2: press Enter" in process.stderr.read()
    assert sorted(path.name for path in Path("clips/circle").iterdir()) == ["7.csv", "8.csv", "9.csv"]
    assert Path("clips/circle/7.csv").read_text() == "old"
    assert set(np.diff(read("clips/circle/9.csv").values[:, 0])) == {1}


def test_stream_reads_a_port(board):
    Path("a.bpd").write_bytes(bandpath.build(mu=1, lam=0.01))
    command = [sys.executable, "-m", "bandpath", "stream", "a.bpd", "--port", board.port]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        pulses = (5 * (number % 100 >= 80) for number in count())
        board.print(pulses, 200, until=lambda: has_output(process.stdout))
        board.print((next(pulses) for _ in range(100)), 200)
        process.send_signal(signal.SIGINT)
        events = [each for each in map(json.loads, process.stdout) if each["type"] == "event"]
    assert process.returncode == 0 and 20 in [event["end"] - event["start"] for event in events]


def has_output(pipe):
    return select.select([pipe], [], [], 0)[0]


def test_the_emulated_board_is_recorded(need, board):
    need("M4F")
    program = "i = 0\rwhile 1: print(i, -1.5 * i, 7); i += 1; pause = sum(range(30000))\r"
    with boards.emulator("M4F") as port:
        with serial.Serial(port, timeout=5) as line:
            line.write(b"\x05" + program.encode() + b"\x04")
            line.read_until(b"30000))")
        with recording(port, "a.csv", "--seconds", 2) as process:
            assert process.wait(30) == 0
    values = read().values.tolist()
    assert len(values) > 20 and values == samples(int(values[-1][0]) + 1)[-len(values) :]


def noisy(count):
    return [f"{x},{y},{z}" for x, y, z in np.random.default_rng(0).integers(-99, 99, (count, 3))]


@pytest.mark.filterwarnings("ignore:.*gap")
def test_the_boards_clock_and_its_word_of_skipped_samples_keep_their_gaps(board):
    with recording(board.port, "a.csv") as process:
        board.print(
            ["", *(f"{20 * n + 3000 * (n >= 30)},{line}" for n, line in enumerate(noisy(60)[:30]))], 50
        )
        time.sleep(3)
        board.print([f"{20 * n + 3600},{line}" for n, line in enumerate(noisy(60)[30:])], 50)
        wait_for_rows(60)
        process.send_signal(signal.SIGINT)
        assert "no sample came for 3.0 s" in process.communicate()[1]
    assert (read().columns, read().rate, lost_before(read())) == (["x", "y", "z"], 50, {30: 150})
    with recording(board.port, "b.csv", "--seconds", 0.5) as process:
        board.print(["", *noisy(50), "skipped 1", *noisy(200)], 200, until=lambda: process.poll() is not None)
        assert process.wait() == 0 and lost_before(read("b.csv")) == {50: 1}


def test_a_board_that_prints_only_in_motion_gives_every_clip(board):
    with recording(board.port, "clips", "--label", "tap", "--count", 3, "--seconds", 0.4) as process:
        board.say(b"\n")
        for _ in range(3):
            while "press Enter" not in process.stderr.readline():
                pass
            print(file=process.stdin, flush=True)
            time.sleep(0.7)
            board.print(noisy(30), 200)
        assert process.wait(10) == 0 and "--label background" in process.stdout.read()
    assert [len(read(f"clips/tap/{number}.csv").values) for number in (1, 2, 3)] == [30] * 3


@pytest.mark.filterwarnings("ignore:.*gap")
def test_a_reset_at_the_opening_costs_no_time_and_a_locked_port_is_refused(board, cli):
    with recording(board.port, "a.csv", "--seconds", 1) as process:
        board.print(["", *noisy(20)], 200)
        assert "another program" in cli("record", "b.csv", "--port", board.port, status=2).err
        time.sleep(1.2)
        board.say(BOOT)
        board.print(noisy(400), 200, until=lambda: process.poll() is not None)
        assert process.wait() == 0
    assert len(read().values) == pytest.approx(220, abs=15)
