"""The page of `bandpath label` in headless Chromium, with the label file checked on disk."""

import shlex
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect
from scipy.io import wavfile

import bandpath
from tests.support.signals import clip, tones

HOSTILE = '<img src=x onerror="alert(1)">,=1'


def rows(path="a.csv.labels"):
    header, *lines = Path(path).read_text().splitlines()
    assert header == "start_sample,end_sample,class"
    return lines


@pytest.fixture
def short(serve):
    """So few samples that each has pixels of its own."""
    np.savetxt("a.csv", tones(0, 200)[0], "%.3f", ",", header="x,y", comments="")
    return serve("a.csv")


def test_marking_editing_and_undoing_are_each_saved(short, visit):
    recording, user = Path("a.csv").read_bytes(), visit(short[1])
    user.drag(20, 40)
    user.name("tap")
    assert rows() == ["0,20,?", "20,40,tap", "40,200,?"]
    user.drag(100, 120)
    user.press("1")
    user.drag(120, 130)  # its edge
    assert rows() == ["0,20,?", "20,40,tap", "40,100,?", "100,130,tap", "130,200,?"]
    user.name("knock")
    user.drag(10, 60)
    user.press("r")
    assert rows() == (marked := ["0,10,?", "20,40,tap", "60,100,?", "100,130,knock", "130,200,?"])
    assert user.text("#reviewed") == "2 marks, 40% reviewed"
    user.click(30)
    user.press("Delete")
    assert rows() == (deleted := [row for row in marked if "tap" not in row])
    user.press("Control+z")
    assert rows() == marked
    user.press("Control+y")
    assert rows() == deleted
    user.press(*["Control+z"] * 6)
    assert rows() == ["0,200,?"] and Path("a.csv").read_bytes() == recording


def test_zooming_goes_down_to_single_samples_and_back(short, visit):
    user = visit(short[1])
    user.wheel(150, -200)
    assert user.view() == pytest.approx((75, 175), abs=0.5)
    user.press("ArrowLeft")
    assert user.view() == pytest.approx((50, 150), abs=0.5)
    user.press(*"+" * 6)
    assert np.diff(user.view()) == pytest.approx(10)
    user.press("0")
    assert user.view() == (0, 200)


def test_a_hostile_class_stays_text_through_a_reload_and_a_killed_server(short, serve, visit):
    user = visit(short[1])
    for start, name in ((20, HOSTILE), (60, "=1+1")):
        user.drag(start, start + 20)
        user.name(name)
    saved = rows()
    assert saved[1] == '20,40,"<img src=x onerror=""alert(1)"">,=1"' and saved[3] == "60,80,'=1+1"
    user.page.reload()
    expect(user.page.locator("#classes span")).to_have_text([HOSTILE, "=1+1"])
    short[0].kill()
    user.drag(100, 120)
    user.press("1")
    assert user.text("#saved") == "Not saved" and "does not answer" in user.text("#error")
    again = visit(serve("a.csv")[1])
    again.click(30)
    assert HOSTILE in again.text("#hint") and again.page.locator("img").count() == 0 and rows() == saved


def test_two_tabs_add_up_and_never_overwrite_each_other(short, visit):
    one, other = visit(short[1]), visit(short[1])
    for user, start, name in ((one, 20, "tap"), (other, 100, "knock"), (one, 110, "slap")):
        user.drag(start, start + 20)
        user.name(name)
    assert rows() == ["0,20,?", "20,40,tap", "40,100,?", "100,120,knock", "120,200,?"]
    assert "another tab" in one.text("#error") and one.text("#reviewed").startswith("2 marks")


def test_a_save_that_fails_is_said_and_another_tools_file_is_left_alone(short, visit):
    user = visit(short[1])
    Path("a.csv.labels").write_text("mine")
    user.drag(20, 40)
    user.name("tap")
    assert user.text("#saved") == "Not saved" and "will not be overwritten" in user.text("#error")
    assert Path("a.csv.labels").read_text() == "mine"


def test_from_five_marks_through_proposals_to_an_artifact_that_the_commands_repeat(serve, visit, cli):
    raw, truth = tones(1)
    np.savetxt("a.csv", raw, "%.3f", ",", header="x,y", comments="")
    events = np.flatnonzero(np.diff(truth, prepend=False, append=False)).reshape(-1, 2)
    user = visit(serve("a.csv", "--rate", 100)[1])
    user.tune()
    assert "mark two events" in user.text("#error")
    for start, end in events[1:6]:
        user.drag(start, end)
        user.name("tone")
    user.tune()
    assert user.text("#score").startswith("Cross-validated: ") and "proposals to judge" not in user.text(
        "#error"
    )
    user.press("Escape", "p", "x", "a", "a")
    marked = np.array([row.split(",")[:2] for row in rows() if row.endswith("tone")], int)
    assert len(marked) == 7 and abs(marked[:, None] - events).max(2).min(1).max() < 30
    user.press("Escape", "m")
    assert user.text("#hint").startswith("False alarm")  # the one that was rejected
    user.press(*["Control+z"] * 3)

    user.tune("Finish")
    commands, written = user.text("#commands").splitlines(), Path("model.bpd").read_bytes()
    Path("model.bpd").unlink()
    Path("model.toml").unlink()
    for command in commands:
        cli(*shlex.split(command)[1:])
    assert len(commands) == 2 and Path("model.bpd").read_bytes() == written


def test_another_tools_labels_are_the_start_and_a_detector_shows_its_mistakes(serve, visit):
    raw = np.zeros(1000)
    raw[100:150] = raw[400:450] = 5
    np.savetxt("a.csv", raw)
    Path("audacity.txt").write_text(theirs := "1.0\t1.5\tstep\n7.0\t7.5\tstep\n")
    Path("a.bpd").write_bytes(bandpath.build(mu=1, lam=0.01, rate=100))
    user = visit(serve("a.csv", "--labels", "audacity.txt", "--rate", 100, "--detector", "a.bpd")[1])
    user.press("m")
    assert user.text("#hint").startswith("False alarm")
    user.press("m")
    assert user.text("#hint").startswith("Missed: step")
    user.press("0")
    user.click(720)
    user.press("Delete")
    assert rows() == ["100,150,step"] and Path("audacity.txt").read_text() == theirs


def test_a_clips_class_is_corrected_and_tune_goes_by_that(serve, visit, cli):
    for name in ("circle", "wave"):
        Path("clips", name).mkdir(parents=True)
        for number in range(5):
            shape = "wave" if number == 0 else name
            np.savetxt(
                f"clips/{name}/{number}.csv", clip(shape, number), "%d", ",", header="x,y", comments=""
            )
    user = visit(serve("clips")[1])
    groups = user.page.locator("#recordings .group")
    expect(groups).to_have_text(["circle (5)", "wave (5)"])
    user.click(45)
    user.press("2")
    assert [row.split(",")[2] for row in rows("clips/circle/0.csv.labels")] == ["wave"]
    user.press("PageDown")
    assert "circle/1.csv" in user.text("#title")
    expect(groups).to_have_text(["circle (4)", "wave (6)"])
    counts = [line.split()[:2] for line in cli("tune", "clips", "--rate", 50).out.splitlines()]
    assert ["circle", "4"] in counts and ["wave", "6"] in counts


def test_sound_has_a_spectrogram_and_plays_and_nothing_comes_from_elsewhere(serve, visit):
    wavfile.write("a.wav", 8000, (9000 * np.sin(np.arange(16_000) * np.pi / 4)).astype(np.int16))
    address = serve("a.wav")[1]
    user, asked = visit(address), []
    user.page.on("request", lambda request: asked.append(request.url))
    with user.page.expect_response(lambda response: "/spectrogram?" in response.url) as answer:
        user.page.reload()
    loudness = np.frombuffer(user.page.request.get(answer.value.url).body(), np.uint8).reshape(128, -1)
    assert 128 - loudness.mean(1).argmax() == 32  # 1 kHz of 4
    user.press(" ")
    user.until("state.playing !== null")
    assert all(url.startswith(address) for url in asked) and user.page.locator("#error").is_hidden()


def test_an_empty_folder_says_what_to_do(serve, visit):
    assert "bandpath record" in visit(serve(".")[1]).text("#empty")
