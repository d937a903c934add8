"""The page under slow saves, with several tabs, and with labels that are easily misread."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect
from scipy.io import wavfile

import bandpath
from bandpath.data.labels import own
from tests.support.reading import write
from tests.support.settings import chained
from tests.support.signals import clip, gestures, tones

pytestmark = pytest.mark.filterwarnings("ignore::bandpath.BandpathWarning")
DELAYED = """() => {
    const real = fetch;
    window.fetch = async (...given) => {
        if (given[1]?.method) await new Promise((done) => setTimeout(done, %d));
        return real(...given);
    };
}"""


def saved(path="a.csv", count=10**6):
    return [span for span in own.read(f"{path}.labels", count) if span[2] != "?"]


@pytest.fixture
def short(serve):
    write("a.csv", y=tones(0, 200)[0][:, 0])
    return serve("a.csv")


def with_two_classes(user):
    for name in ("tap", "knock"):
        user.name(name)
    return user


def test_each_key_acts_on_what_was_selected_while_the_server_is_suspended(short, visit):
    user = with_two_classes(visit(short[1]))
    short[0].send_signal(signal.SIGSTOP)
    user.is_hasty = True
    for start, key in ((20, "1"), (60, "2"), (100, "1")):
        user.drag(start, start + 20)
        user.press(key)
    user.click(30)
    user.press("Delete")
    user.click(70)
    expect(user.page.locator("#saved")).to_contain_text("Not saved yet")
    short[0].send_signal(signal.SIGCONT)
    expect(user.page.locator("#saved")).to_have_text("Saved")
    assert saved() == [(60, 80, "knock"), (100, 120, "tap")]


@pytest.mark.parametrize("seed", range(2))
def test_random_edits_under_delayed_saves_end_as_a_simple_model_does(short, visit, seed):
    user, random = with_two_classes(visit(short[1])), np.random.default_rng(seed)
    user.page.evaluate(DELAYED % 60)
    user.is_hasty = True
    done, undone = [("?",) * 10], []  # the name in each of ten slots
    for _ in range(40):
        slot, key = (
            random.integers(10),
            random.choice(["1", "2", "r", "u", "Delete", "Control+z", "Control+y"]),
        )
        names = list(done[-1])
        if key.startswith("Control"):
            source, target = (done, undone) if key[-1] == "z" else (undone, done)
            target += [source.pop()] if len(source) > (source is done) else []
        elif names[slot] in ("tap", "knock"):
            user.click(20 * slot + 10)
            names[slot] = {"1": "tap", "2": "knock", "Delete": "?"}.get(key, names[slot])
        else:
            user.drag(20 * slot + 5, 20 * slot + 15)
            names[slot] = {"1": "tap", "2": "knock", "r": "", "u": "?"}.get(key, names[slot])
        user.press(str(key))
        if not key.startswith("Control") and tuple(names) != done[-1]:
            done, undone = [*done, tuple(names)], []
    user.is_hasty = False
    user.settle()
    assert user.text("#saved") == "Saved"
    marks = own.marks_from(own.read("a.csv.labels", 200), 200)
    expected = np.array([["?"] * 5 + [name] * 10 + ["?"] * 5 for name in done[-1]]).ravel()
    assert np.array(marks.names)[marks.codes].tolist() == expected.tolist()


def test_keys_stay_in_every_tab_and_r_is_for_the_selection(short, visit):
    user = with_two_classes(visit(short[1]))
    user.drag(20, 40)
    user.press("2", "r")
    assert own.read("a.csv.labels", 200) == [(0, 20, "?"), (20, 40, "knock"), (40, 200, "?")]
    user.page.reload()
    for tab in (user, visit(short[1])):
        expect(tab.page.locator("#classes span")).to_have_text(["tap", "knock"])
    for number in range(8):
        user.name(f"class {number}")
    expect(user.page.locator("#classes kbd")).to_have_count(9)


@pytest.mark.parametrize("key", ["Control+z", "Delete"])
def test_after_another_tab_moved_an_edge_undo_passes_over_and_del_takes_all(short, visit, key):
    one = with_two_classes(visit(short[1]))
    for start in (20, 100):
        one.drag(start, start + 20)
        one.press("1")
    one.page.evaluate("addEventListener('focus', (event) => event.stopImmediatePropagation(), true)")
    visit(short[1]).drag(120, 140)
    one.press(key)
    if key == "Delete":
        assert saved() == [(20, 40, "tap")]
    else:
        assert "passed over" in one.text("#error")
        one.press(key)
        assert saved() == [(100, 140, "tap")]


def test_states_are_proposed_for_all_that_is_not_reviewed_and_a_rejected_one_is_asked_for(serve, visit):
    write("a.csv", x=np.repeat([1, -1], 100), y=np.repeat([-1, 1], 100))
    Path("a.bpd").write_bytes(bandpath.build(**chained(2, 1, classes=["rest", "walk"], states=True)))
    own.write(
        "a.csv.labels", [(0, 20, "?"), (20, 40, "rest"), (40, 150, "?"), (150, 170, "walk"), (170, 200, "?")]
    )
    user = visit(serve("a.csv", "--states", "--detector", "a.bpd")[1])
    user.until("state.labels.proposals.reduce((sum, [start, end]) => sum + end - start, 0) === 160")
    user.press("p", "x")
    assert user.text("#hint").startswith("Which state") and len(saved()) == 2
    user.press("2")
    assert saved()[0] == (0, 20, "walk")


def test_the_pages_labels_are_told_apart_by_tune_with_rest_as_a_state(cli):
    raw, names = gestures(0, 3000)
    write("a.csv", x=raw[:, 0], y=raw[:, 1])
    spans = own.spans_from(bandpath.data.labels.marks_of(np.where(names == "3", "rest", names)))
    own.write("a.csv.labels", spans)
    assert "rest" in bandpath.tune("a.csv", states=True).settings["classes"]
    marks = [(start, end, name if name != "rest" else "?") for start, end, name in spans]
    own.write("a.csv.labels", [(marks[0][0] + 5, *marks[0][1:]), *marks[1:]])  # five samples are reviewed
    tuning = bandpath.tune("a.csv")
    assert len(tuning.settings["classes"]) == 2 and tuning.score.event_f1 > 0.8


@pytest.mark.parametrize("names", [["0", "1", "2"], ["no", "yes", "no"]], ids=str)
def test_zero_and_no_are_classes_in_spans_with_gaps_and_two_sets_of_labels_are_refused(
    serve, visit, cli, names
):
    write("a.csv", y=tones(0, 200)[0][:, 0])
    Path("l.txt").write_text("".join(f"{n}.0\t{n}.5\t{name}\n" for n, name in enumerate(names, 1)))
    user = visit(serve("a.csv", "--labels", "l.txt", "--rate", 40, "--partial")[1])
    expect(user.page.locator("#classes span")).to_have_text(sorted(set(names)))
    Path("a.bpd").write_bytes(bandpath.build(mu=1, rate=40))
    assert bandpath.score("a.bpd", "a.csv", "l.txt").labelled == 3
    user.press("r")
    said = cli("label", "a.csv", "--labels", "l.txt", "--rate", 40, status=2).err
    assert "a.csv.labels" in said and "l.txt" in said


def test_the_mistakes_are_those_of_score_and_the_artifact_knows_its_column(serve, visit):
    time = np.arange(2000)
    write("a.csv", y=5 * (time % 100 < 30), other=time % 7, label=(time % 500 < 30) | (abs(time - 1262) < 33))
    Path("a.bpd").write_bytes(bandpath.build(mu=1, lam=0.01, columns=["y"]))
    score = bandpath.score("a.bpd", "a.csv", "label", partial=True)
    user = visit(serve("a.csv", "--labels", "label", "--partial", "--detector", "a.bpd")[1])
    assert (
        score.false_alarms
        and f"and {score.false_alarms + score.labelled - score.hits} mistakes" in user.text("#hint")
    )


def test_a_class_key_changes_a_whole_clip_and_a_wrong_clip_counts_once(serve, visit):
    for name in ("circle", "wave"):
        Path("clips", name).mkdir(parents=True)
        for number in range(2):
            write(
                f"clips/{name}/{number}.csv",
                **dict(zip("xy", (clip(name, number) - [1000, 0]).T / 150, strict=True)),
            )
    Path("a.bpd").write_bytes(bandpath.build(**chained(2, 1, classes=["circle", "wave"])))
    user = visit(serve("clips", "--detector", "a.bpd")[1])
    assert "4 mistakes" in user.text("#hint")
    user.press("2", "PageDown", "m", "2")
    assert [[name for *_, name in saved(f"clips/circle/{number}.csv")] for number in (0, 1)] == [["wave"]] * 2


def test_times_are_the_recordings_own_and_its_warnings_are_shown(serve, visit):
    write("a.csv", time_s=np.arange(200) / 1000 + 30 * (np.arange(200) >= 100), y=tones(0, 200)[0][:, 0])
    Path("a.csv.labels").write_text("start_sample;end_sample;class\r\n150;171;tap\r\n")
    user = visit(serve("a.csv")[1])
    user.click(160)
    assert "30.150 s to 30.171 s" in user.text("#hint") and "has a gap" in user.text("#notes")


def test_both_channels_sound_until_another_recording_is_opened(serve, visit):
    tone = (9000 * np.sin(np.arange(80_000) * np.pi / 4)).astype(np.int16)
    for name in ("a.wav", "b.wav"):
        wavfile.write(name, 8000, np.c_[0 * tone, tone])
    address = serve("a.wav", "b.wav")[1]
    user = visit(address)
    for kind in ("sound", "spectrogram"):
        body = user.page.request.get(f"{address}recordings/0/{kind}?start=0&end=800&columns=4").body()
        assert len(set(body[44:])) > 2
    user.press(" ")
    user.until("state.playing !== null")
    user.press("PageDown")
    user.until("state.playing === null")


def test_finish_keeps_the_old_artifact_and_says_that_later_marks_are_not_in_it(serve, visit):
    raw, truth = tones(1, 3000)
    write("a.csv", x=raw[:, 0])
    own.write("a.csv.labels", own.spans_from(bandpath.data.labels.marks_of(np.where(truth, "tone", ""))))
    Path("model.bpd").write_bytes(old := bandpath.build(mu=1))
    user = visit(serve("a.csv", "--detector", "model.bpd")[1])
    user.page.get_by_role("button", name="Finish").click()
    user.until("state.tuning.step === 'cross-validating'")
    user.press("u")
    expect(user.page.locator("#written")).to_contain_text("are not in it", timeout=100_000)
    assert Path("model.bpd.old").read_bytes() == old != Path("model.bpd").read_bytes()


@pytest.mark.parametrize(
    "option", [["-o", "nowhere/model.toml"], ["--max-ram", "much"], ["--max-delay", "1s"]], ids=str
)
def test_what_would_fail_at_the_end_is_refused_at_the_start(cli, option):
    write("a.csv", y=tones(0, 200)[0][:, 0])
    cli("label", "a.csv", "--no-browser", *option, status=2)


def test_the_browser_is_given_a_private_file_that_leads_to_the_page(serve, visit, tmp_path):
    write("a.csv", y=tones(0, 200)[0][:, 0])
    Path("browser").write_text('#!/bin/sh\necho "$1" >opened.part && mv opened.part opened\n')
    Path("browser").chmod(0o700)
    command, environment = (
        [sys.executable, "-m", "bandpath", "label", "a.csv"],
        os.environ | {"BROWSER": "./browser"},
    )
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as process:
        try:
            address = process.stdout.readline().split()[-1]
            for _ in range(200):
                time.sleep(0.05 * (not Path("opened").exists()))
            opened = Path("opened").read_text().strip()
            assert Path(opened.removeprefix("file://")).parent.stat().st_mode & 0o077 == 0
            assert visit(opened).page.url.startswith(address)
        finally:
            process.send_signal(signal.SIGINT)
