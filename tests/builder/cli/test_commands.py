"""build, inspect, solve, stream, verify and demo, as a user runs them."""

import csv
import io
import json
import os
import subprocess
import sys
import types
from pathlib import Path

import numpy as np
import pytest

import bandpath
import bandpath_rt
from bandpath.common.progress import bar
from tests.support import oracle

Y = oracle.bursts(2, 600, noise=0.4)


@pytest.fixture
def ready(cli):
    Path("data.csv").write_text("time_s,y\n" + "".join(f"{i / 10},{value}\n" for i, value in enumerate(Y)))
    cli("build", "--min-run", 3, "--mu", 1, "-o", "a.bpd")
    return cli


def test_inspect_shows_settings_sizes_and_error(ready):
    report = json.loads(ready("inspect", "a.bpd", "--json").out)
    assert (report["filter"], report["k"], report["lam"], report["min_run"], report["mu"]) == (
        "difference",
        1,
        2,
        3,
        1,
    )
    assert report["bytes"] == Path("a.bpd").stat().st_size and 0 < report["error"] < 1e-4
    assert f"{report['ram']:,} bytes" in ready("inspect", "a.bpd").out


def test_solve_reports_the_runtimes_answer_in_the_files_own_time(ready):
    found = json.loads(
        ready("solve", "a.bpd", "data.csv", "--json", "-o", "out.csv", "--plot", "out.png").out
    )
    result = bandpath_rt.load("a.bpd", window=len(Y)).solve(Y)
    assert found["objective"] == result.objective
    z = np.zeros(len(Y), int)
    for event in found["events"]:
        z[event["start"] : event["end"]] = 1
        assert (event["start_time"], event["end_time"]) == (
            str(event["start"] / 10),
            str((event["end"] - 1) / 10),
        )
    assert z.tolist() == list(result.z)
    rows = list(csv.DictReader(Path("out.csv").read_text().splitlines()))
    assert [float(row["x"]) for row in rows] == list(result.x)
    assert Path("out.png").read_bytes().startswith(b"\x89PNG")
    header, *rows, total, advice = ready("solve", "a.bpd", "data.csv").out.splitlines()
    assert header.split() == ["start_s", "end_s", "peak"] and total.startswith(f"{len(rows)} events in ")
    seconds = [[event["start_seconds"], event["end_seconds"]] for event in found["events"]]
    assert np.loadtxt(rows)[:, :2].tolist() == seconds and advice.startswith("next: bandpath deploy a.bpd")


def test_text_from_a_recording_stays_text_in_the_output(ready):
    Path("data.csv").write_text(Path("data.csv").read_text().replace("\n0.3,", "\n=1+1,"))
    ready("solve", "a.bpd", "data.csv", "-o", "out.csv")
    assert "\n3,'=1+1," in Path("out.csv").read_text()


def test_missing_values_follow_the_artifacts_policy(ready):
    Path("holes.csv").write_text("y\n1\nNaN\n3\n")
    assert "line 3" in ready("solve", "a.bpd", "holes.csv", status=2).err
    ready("build", "--missing", "hold", "--mu", 1, "-o", "hold.bpd")
    ready("solve", "hold.bpd", "holes.csv", "-o", "out.csv")
    assert [row.split(",")[1] for row in Path("out.csv").read_text().split()[1:]] == ["1.0", "1.0", "3.0"]


@pytest.mark.parametrize(
    ("signal", "advice"),
    [
        (Y + 500, "idles at"),
        (Y + np.arange(600) / 10, "drifts"),
        (0.1 * Y + 9 * np.sin(np.arange(600)) * (np.arange(600) > 450), "oscillation"),
    ],
    ids=["offset", "drift", "oscillation"],
)
def test_solve_warns_of_a_signal_that_does_not_rest_at_zero(ready, signal, advice):
    assert ready("solve", "a.bpd", "data.csv").err == ""
    np.save("odd.npy", signal)
    assert advice in ready("solve", "a.bpd", "odd.npy").err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("build --lam -1 -o a.bpd", "lam must not be negative"),
        ("build --filter moving-average --weights 1,x -o a.bpd", "list of numbers"),
        ("build --lamb 1 -o a.bpd", "--lam"),
        ("build", "-o"),
        ("build -o nowhere/a.bpd", "nowhere/a.bpd: No such file"),
        ("inspect data.csv", "not a bandpath artifact"),
        ("inspect absent.bpd", "No such file"),
        ("solve a.bpd data.csv --mu -1", "mu must not be negative"),
        ("solve a.bpd data.csv --mu nan", "mu must be a number"),
        ("solve a.bpd data.csv --column z", "no column 'z'"),
        ("solve a.bpd data.csv --column 1,2", "takes 1 column"),
        ("solve a.bpd data.csv -o data.csv", "will not be overwritten"),
        ("solve a.bpd data.csv --plot out.doc", ".png"),
        ("solve a.bpd a.bpd", "not text"),
        ("stream a.bpd --lag 1", "too short"),
        ("export a.bpd -o a.h --name a[]={};int", "C identifier"),
        ("deploy a.bpd --port ./no-such-port", "could not copy"),
    ],
)
def test_a_failure_is_one_line_and_harms_no_file(ready, arguments, cause):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert cause in ready(*arguments.split(), status=2).err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_full_disk_leaves_the_old_artifact(ready, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    before = Path("a.bpd").read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    assert "a.bpd: No space" in ready("build", "--lam", 3, "-o", "a.bpd", status=2).err
    assert Path("a.bpd").read_bytes() == before
    assert sorted(os.listdir()) == ["a.bpd", "data.csv"]


def piped(cli, monkeypatch, text, *arguments, **options):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(text.encode()))))
    done = cli("stream", *arguments, **options)
    return [json.loads(line) for line in done.out.splitlines()], done.err


def test_stream_gives_the_events_of_solve(ready, monkeypatch):
    ready(
        "build", "--envelope", "mean", "--block", 2, "--mu", 1, "--join", 2, "--min-above", 3, "-o", "b.bpd"
    )
    text = Path("data.csv").read_text()
    for artifact in ("a.bpd", "b.bpd"):
        lines, _ = piped(ready, monkeypatch, text, artifact)
        events = [line for line in lines if line.pop("type") == "event"]
        assert events == json.loads(ready("solve", artifact, "data.csv", "--json").out)["events"] != []
    assert [line["index"] for line in piped(ready, monkeypatch, text, "a.bpd", "--samples")[0]] == list(
        range(600)
    )


def test_stream_names_a_bad_line_or_takes_it_as_missing(ready, monkeypatch):
    text = "0\n" * 9 + "5\n" * 9 + "x#!\n" + "0\n" * 9
    lines, error = piped(ready, monkeypatch, text, "a.bpd", status=2)
    assert "line 19" in error and lines[-1]["end"] == 18
    ready("build", "--missing", "zero", "--mu", 1, "-o", "zero.bpd")
    assert "line 19" in piped(ready, monkeypatch, text, "zero.bpd")[1]


def test_stream_answers_while_its_input_is_still_open(ready):
    command = [sys.executable, "-m", "bandpath", "stream", "a.bpd"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        for line in ["Sensor 2 is ready", "y", *"0" * 20, *"5" * 50]:
            print(line, file=process.stdin, flush=True)
        assert json.loads(process.stdout.readline())["type"] == "start"
        process.stdin.close()
        assert json.loads(process.stdout.readline())["end"] == 70
    assert process.returncode == 0


def test_verify_passes_a_good_artifact_and_fails_a_coarse_one(ready):
    report = json.loads(ready("verify", "a.bpd", "data.csv", "--json", "--windows", 5).out)
    assert report["ok"] and report["recorded"]["optimal"] == report["recorded"]["windows"] == 3
    with pytest.warns(bandpath.BandpathWarning):
        Path("coarse.bpd").write_bytes(bandpath.build(lam=8, eps=0.05))
    assert "worst gap" in ready("verify", "coarse.bpd", "--windows", 5, status=1).out


def test_the_demo_finds_the_eleven_repetitions(cli):
    said = cli("demo").out
    assert "11 events" in said and "Built a diagram" in said and "sliding windows of 200" in said
    assert all(Path(f"bandpath-demo{end}.png").stat().st_size > 10_000 for end in ("", "-windows"))


def test_progress_shows_on_a_terminal_and_not_in_ci(monkeypatch):
    monkeypatch.setattr("sys.stderr", types.SimpleNamespace(isatty=lambda: True, write=len, flush=list))
    for ci, hidden in (("", False), ("true", True)):
        monkeypatch.setenv("CI", ci)
        with bar("reading", 10) as progress:
            assert progress.disable == hidden
