import os
from dataclasses import dataclass

import pytest

from bandpath.cli import main
from tools import boards, shared_data


def pytest_collection_modifyitems(items):
    """`make quick` leaves out the tests that need an emulator, or another program that is set up for them."""
    for item in items:
        if "need" in item.fixturenames:
            item.add_marker("emulated")


@pytest.fixture(autouse=True, scope="session")
def _notes_on_written_files_are_the_tests_own(tmp_path_factory):
    os.environ["XDG_CONFIG_HOME"] = str(tmp_path_factory.mktemp("settings"))


@pytest.fixture(params=["python", "native"])
def kernel(request):
    if request.param == "native":
        try:
            import bandpath_rt.native  # noqa: F401
        except ImportError:
            _lacking("the C extension")
    return request.param


@pytest.fixture
def need():
    """need(...) takes boards, programs and paths, and skips the test without them. In CI it fails."""

    def check(*needs):
        if missing := boards.absent(*(part for need in needs for part in boards.NEEDS.get(need, [need]))):
            _lacking(", ".join(missing))

    return check


def _lacking(what):
    stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
    stop(f"missing: {what} (see tools/boards/README.md)")


@pytest.fixture
def data():
    if not shared_data.DATA.is_dir():
        pytest.skip("needs the recordings in ../shared/data")
    return shared_data.DATA


@dataclass
class Run:
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run the command in a scratch folder, and check its exit status."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        done = Run(stop.value.code, *capsys.readouterr())
        assert done.status == status, done
        if status == 2:
            assert done.err.splitlines()[-1].startswith("error: ")
            assert all(line.startswith("warning: ") for line in done.err.splitlines()[:-1])
        return done

    return run
