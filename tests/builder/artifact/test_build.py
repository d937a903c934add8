"""The builder, and the artifact's format."""

import json
import subprocess
import warnings
import zlib
from pathlib import Path

import numpy as np
import pytest

import bandpath
import bandpath_rt
from bandpath.artifact.spec.file import read_spec
from bandpath.artifact.spec.settings import make_spec
from bandpath.artifact.stored import open_artifact
from bandpath.common.errors import TooLarge
from bandpath.miqp.boxes import filter_boxes
from tests.support import oracle
from tools import boards
from tools.boards import ROOT

MA = "moving-average"
SCHEMA = boards.ROOT / "schema/bandpath.fbs"
FORMATS = ROOT / "tests/formats"


def test_equal_inputs_give_equal_bytes(cli):
    cli(*"build --filter moving-average --k 2 --lam 1 --weights 2,1 --min-run 3 --mu 4 -o a.bpd".split())  # noqa: SIM905
    assert Path("a.bpd").read_bytes() == bandpath.build(
        filter=MA, k=2, lam=1, weights=[2, 1], min_run=3, mu=4
    )
    assert bandpath.build() == bandpath.build(filter="difference", k=1, lam=2.0, window=200, min_run=0)


@pytest.mark.parametrize(("k", "lam", "limit"), [(2, 1, 12_000), (3, 5, 256_000)])
def test_artifacts_are_small(k, lam, limit):
    assert len(bandpath.build(filter=MA, k=k, lam=lam)) <= limit


@pytest.mark.parametrize(("settings", "arcs"), [({}, "arcs8"), ({"k": 3, "lam": 0.3}, "arcs16")])
def test_flatc_reads_what_was_written(need, tmp_path, settings, arcs):
    need("flatc")
    signal = {
        "missing": "hold",
        "offset": [1.5, 2.5],
        "scale": 3.0,
        "envelope": "rms",
        "block": 7,
        "slope": True,
    }
    signal |= {"level": 0.25, "baseline": 40, "recover": 900, "clip": 2.0, "join": 4, "min_above": 6}
    artifact = open_artifact(
        bandpath.build(**settings, **signal, sign="negative", min_run=2, mu=9, window=77)
    )
    (tmp_path / "a.bpd").write_bytes(artifact.data)
    subprocess.run(
        ["flatc", "--json", "--strict-json", "-o", tmp_path, SCHEMA, "--", tmp_path / "a.bpd"], check=True
    )
    root = json.loads((tmp_path / "a.json").read_text())
    model, k, nodes = root["model"], artifact.model.k, artifact.model.nodes

    crc = zlib.crc32(artifact.data[:32] + artifact.data[36:])
    assert root["seal"] == {"version": 1, "size": len(artifact.data), "crc32": crc}
    assert (model["bandwidth"], model["window"], model["mu"], model["spacing"]) == (k, 77, 9, k)
    assert model["signal"] == signal | {"missing": "Hold", "envelope": "Rms", "sign": -1}
    assert model["automaton"]["moves"] == [0, 1, -1, 2, 0, 2]
    assert {name: len(vector) for name, vector in model["diagram"].items()} == {
        arcs: 2 * nodes,
        "u": (k + 1) * nodes,
        "v": k * (k + 1) // 2 * nodes,
    }
    assert model["diagram"]["u"][0] == pytest.approx(oracle.dense_q(9, **settings)[0, 0] ** -0.5, abs=1e-6)
    assert json.loads(model["record"])["spec"]["window"] == 77


def test_the_widest_index_type_works(kernel):
    artifact = bandpath.build(filter=MA, k=4, lam=4, eps=3e-6, paths=8)
    solver, y = bandpath_rt.load(artifact, kernel), oracle.bursts(0, 60)
    assert solver._model.diagram[0][0] == "<2I"
    exact = bandpath.solve_miqo(oracle.dense_q(60, MA, 4, 4), 0.5, -y, "exact")
    assert solver.solve(y, 1).objective == pytest.approx(2 * exact.objective + y @ y, rel=1e-9)


def test_files_of_format_2_still_open_and_detect(kernel, need):
    folder = FORMATS / "v2"
    case, file = json.loads((folder / "answers.json").read_text()), read_spec(folder / "features.toml")
    detector = bandpath_rt.detector(file.output, kernel)
    assert np.array(detector.process(case["raw"]) + detector.flush()) == pytest.approx(
        np.array(case["events"])
    )
    assert make_spec(file.settings) == open_artifact(file.output).spec and len(case["events"]) > 0
    need("flatc")
    subprocess.run(["flatc", "--conform", folder / "bandpath.fbs", SCHEMA], check=True)


def test_files_of_format_3_still_open_and_detect(kernel, need, tmp_path):
    folder = FORMATS / "v3"
    for name, case in json.loads((folder / "answers.json").read_text()).items():
        file = read_spec(folder / f"{name}.toml")
        detector = bandpath_rt.detector(file.output, kernel)
        events = detector.process(case["raw"]) + detector.flush()
        assert [[*event[:2], *event[3:]] for event in events] == case["events"] != []
        assert make_spec(file.settings) == open_artifact(file.output).spec
    need("flatc")
    classes = model_read_by_flatc(folder, folder / "classes.bpd", tmp_path)
    trigger = model_read_by_flatc(folder, folder / "trigger.bpd", tmp_path)
    assert bytes(classes["classes"]["names"]).startswith(b"drink\0") and classes["classes"]["weights"] == [
        1,
        0,
        0,
        1,
    ]
    assert (trigger["signal"]["hold_off"], trigger["features"]["measures"]) == (9, [8])  # Measure.Change


def model_read_by_flatc(folder, artifact, scratch):
    """Check that today's schema extends the one stored in the folder, and read the artifact with it."""
    subprocess.run(["flatc", "--conform", folder / "bandpath.fbs", SCHEMA], check=True)
    subprocess.run(["flatc", "--json", "--strict-json", "-o", scratch, SCHEMA, "--", artifact], check=True)
    return json.loads((scratch / f"{Path(artifact).stem}.json").read_text())["model"]


def test_files_of_format_5_still_open_and_detect(kernel, need, tmp_path):
    folder = FORMATS / "v5"
    case, file = json.loads((folder / "answers.json").read_text()), read_spec(folder / "look.toml")
    detector = bandpath_rt.detector(file.output, kernel)
    expected = [(start, end, pytest.approx(sure), name) for start, end, sure, name in case["events"]]
    assert detector.process(case["raw"]) + detector.flush() == expected != []
    assert make_spec(file.settings) == open_artifact(file.output).spec
    need("flatc")
    classes = model_read_by_flatc(folder, file.output, tmp_path)["classes"]
    assert [classes[key] for key in ("outline", "centring", "longest")] == [2, [0.5, 0.25], [9, 30, 60]]


def test_files_of_format_4_still_open_and_detect(kernel, need, tmp_path):
    folder = FORMATS / "v4"
    case, file = json.loads((folder / "answers.json").read_text()), read_spec(folder / "parts.toml")
    detector = bandpath_rt.detector(file.output, kernel)
    assert list(map(list, detector.process(case["raw"]) + detector.flush())) == case["events"] != []
    assert make_spec(file.settings) == open_artifact(file.output).spec
    need("flatc")
    classes = model_read_by_flatc(folder, file.output, tmp_path)["classes"]
    assert [classes[key] for key in ("parts", "lead", "shift", "entry")] == [3, 4, 9, 96]
    assert (classes["taps"][:5], classes["delays"][:5]) == ([0, 0, 0, 1, 1], [7, 4, 2, 5, 0])


def test_files_of_format_1_still_open_and_solve(kernel, need):
    folder = FORMATS / "v1"
    for name, case in json.loads((folder / "answers.json").read_text()).items():
        result = bandpath_rt.load(folder / name, kernel).solve(case["y"], case["mu"])
        assert result.objective == pytest.approx(case["objective"], rel=1e-9)
        assert "".join(map(str, result.z)) == case["z"]
        assert open_artifact(folder / name).report()["format_version"] == int(folder.name[1:])
    file = read_spec(folder / "filter.toml")
    assert make_spec(file.settings).settings() == open_artifact(file.output).spec.settings()
    need("flatc")
    subprocess.run(["flatc", "--conform", folder / "bandpath.fbs", SCHEMA], check=True)


@pytest.mark.parametrize("lam", [10, 100])
def test_the_ellipse_holds_for_every_support_and_length(lam):
    spec, random = make_spec({"k": 2, "lam": lam}), np.random.default_rng(0)
    boxes = filter_boxes(spec.make_filter(), spec.make_constraint())
    s00, s01, s11, edge, margin = boxes.ellipse
    for n in [*range(2, 30), 47, 90, 200]:
        Q, places = oracle.dense_q(n, k=2, lam=lam), np.arange(n)
        for on in (np.ones(n, bool), *(random.random((3, n)) < 0.9)):
            G = np.zeros((n, n))
            G[np.ix_(on, on)] = np.linalg.inv(Q[np.ix_(on, on)])
            for i in range(n - 1):
                worst = G[i : i + 2] / boxes.theta ** abs(places - i) @ G[i : i + 2].T  # by Cauchy-Schwarz
                S = np.array([[s00, s01], [s01, s11]]) * (1 if margin <= i < n - margin - 1 else edge)
                assert np.linalg.eigvalsh(S - worst)[0] >= 0


def test_the_default_eps_suits_a_stiff_filter_and_a_coarse_one_is_warned_of():
    assert open_artifact(bandpath.build(lam=300)).error <= 1e-4
    # This filter's error shows only over thousands of samples.
    with pytest.raises(ValueError, match="not be optimal: lower k or lam"):
        bandpath.build(lam=1e6)
    with pytest.warns(bandpath.BandpathWarning, match="lower eps"):
        assert open_artifact(bandpath.build(k=2, lam=100, eps=1e-4, paths=8)).error > 1e-3


@pytest.mark.parametrize(
    "settings", [{"k": 2, "lam": 3}, {"k": 3, "lam": 1}, {"filter": MA, "k": 3, "weights": (1, 1, 9)}]
)
def test_the_boxes_hold_for_every_support_and_length(settings):
    spec, random = make_spec(settings), np.random.default_rng(0)
    boxes = filter_boxes(spec.make_filter(), spec.make_constraint())
    for n in [*range(1, 30), 47, 90]:
        Q = oracle.dense_q(n, **settings)
        for on in (np.ones(n, bool), *(random.random((6, n)) < 0.85)):
            G = np.linalg.inv(Q[np.ix_(on, on)])
            apart = np.abs(np.subtract.outer(*[np.flatnonzero(on)] * 2))
            assert (np.abs(G) @ np.sqrt(np.diag(Q)[on]) <= boxes.tube).all()
            # The worst y for the amplitude bound, by Cauchy-Schwarz.
            assert (
                (G >= -1e-12).all()
                if boxes.stieltjes
                else ((G**2 / boxes.theta**apart).sum(1) <= boxes.kappa).all()
            )


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"lam": -1}, "lam must not be negative"),
        ({"lam": float("nan")}, "lam must be a number"),
        ({"mu": -1}, "mu must not be negative"),
        ({"k": 1.5}, "k must be a whole number"),
        ({"filter": MA, "k": 0}, "k of a moving average"),
        ({"filter": MA, "k": 2, "weights": [1]}, "needs 2 weights"),
        ({"filter": MA, "k": 2, "weights": [1, 0]}, "weights must be positive"),
        ({"weights": [1]}, "weights belong to the moving-average"),
        ({"filter": "median"}, "filter must be one of"),
        ({"eps": 0}, "eps must be from"),
        ({"window": 0}, "window must be"),
        ({"min_run": 5, "max_run": 2}, "less than min_run"),
        ({"block": 5}, "needs an envelope"),
        ({"axes": 3, "offset": [1, 2]}, "1 or 3 offsets"),
        ({"max_ram": "lots"}, "such as 24k"),
        ({"lambda": 1}, "did you mean 'lam'"),
        ({"matrix": np.eye(3), "lam": 1}, "does not apply to a matrix"),
    ],
    ids=str,
)
def test_a_bad_setting_is_named(settings, cause):
    with pytest.raises(ValueError, match=cause):
        bandpath.build(**settings)


def test_a_diagram_past_the_node_limit_is_refused_with_what_to_lower():
    with pytest.raises(TooLarge, match=r"300,000 nodes.*lower k or lam"):
        bandpath.build(filter=MA, k=8, lam=5)


def test_max_ram_takes_the_finest_eps_that_fits_or_fails():
    settings = {"filter": MA, "k": 3, "lam": 1}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        tight, roomy = (
            open_artifact(bandpath.build(**settings, max_ram=size)).report() for size in ("28k", "64k")
        )
    assert any("result.dropped" in str(warning.message) for warning in caught)
    assert tight["ram"] <= 28 * 1024 and roomy["ram"] <= 64 * 1024
    assert roomy["eps"] < tight["eps"] and roomy["error"] < tight["error"]
    finer = bandpath.build(**settings, eps=roomy["eps"] / 1.8, paths=roomy["paths"])
    assert open_artifact(finer).report()["ram"] > 64 * 1024
    with pytest.raises(ValueError, match=r"needs [\d,]+ bytes of RAM"):
        bandpath.build(**settings, max_ram="8k")


def test_an_envelope_with_a_block_of_one_is_remembered():
    assert open_artifact(bandpath.build(envelope="change", block=1)).spec.block == 1


@pytest.mark.parametrize("settings", [{}, {"min_run": 5, "clip": 2}, {"lam": 30}], ids=str)
@pytest.mark.filterwarnings("ignore::bandpath.BandpathWarning")
def test_a_larger_budget_never_fails_where_a_smaller_one_works(settings):
    budgets = [4 * 1024, 16 * 1024, 20 * 1024, 23 * 1024, 26 * 1024, 40 * 1024]
    built = [open_artifact(bandpath.build(**settings, detector_only=True, max_ram=each)) for each in budgets]
    assert all(artifact.ram <= budget for artifact, budget in zip(built, budgets, strict=True))
    targets = [artifact.target for artifact in built]
    assert targets == sorted(targets) and (targets[2], targets[-1]) == ("c", "micropython")


def test_a_stated_target_is_what_the_budget_is_for():
    assert open_artifact(bandpath.build(target="c", max_ram="40k")).ram < 2048
    with pytest.raises(ValueError, match=r"for micropython, this needs [\d,]+ bytes"):
        bandpath.build(target="micropython", max_ram="16k", detector_only=True)
    with pytest.raises(ValueError, match="target must be one of 'micropython' or 'c'"):
        bandpath.build(target="rust")
