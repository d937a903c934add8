import contextlib
import shutil

import pytest

from tools import page


@pytest.fixture(scope="module")
def browser():
    with page.chromium() if shutil.which("chromium") else contextlib.nullcontext() as chromium:
        yield chromium


@pytest.fixture
def serve(tmp_path, monkeypatch):
    """serve(...) runs `bandpath label` in a scratch folder, and returns its process and its address."""
    monkeypatch.chdir(tmp_path)
    with contextlib.ExitStack() as stack:
        yield lambda *arguments: stack.enter_context(page.serving(*arguments))


@pytest.fixture
def visit(need, browser):
    """visit(address) opens a tab. No tab may throw an error or open an alert."""
    need("chromium")
    users = []

    def opened(address):
        users.append(page.User(browser, address))
        return users[-1]

    yield opened
    for user in users:
        user.page.close()
        assert not user.errors
