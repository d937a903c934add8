"""Runs `bandpath label`, and drives its page in headless Chromium. The tests and the benchmarks share it."""

import contextlib
import re
import shutil
import subprocess
import sys

from playwright.sync_api import expect, sync_playwright

LEFT, RIGHT = 92, 10  # the canvas's margins, as in layout.js


@contextlib.contextmanager
def chromium():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@contextlib.contextmanager
def serving(*arguments, cwd=None):
    """Yield the server's process, and the address that it printed."""
    command = [sys.executable, "-m", "bandpath", "label", *map(str, arguments), "--no-browser"]
    with subprocess.Popen(command, cwd=cwd, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process, re.search(r"http://\S+", process.stdout.readline())[0]
        finally:
            process.kill()


class User:
    """One tab, and what a person does in it."""

    def __init__(self, browser, address):
        self.page = browser.new_page(viewport={"width": 1280, "height": 720})
        self.errors = []
        self.is_hasty = False  # whether it goes on without waiting for the server
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("dialog", lambda dialog: self.errors.append(dialog.message) or dialog.dismiss())
        self.page.goto(address)
        self.canvas = self.page.locator("#canvas")
        self.page.wait_for_selector("#canvas[aria-busy=false], #empty:visible")

    def settle(self):
        """Wait until all that was asked for is saved and drawn."""
        if self.is_hasty:
            return
        self.page.evaluate("""async () => {
            const { inTurn } = await import("./saving.js");
            await inTurn(async () => {});
            await inTurn(async () => {});
            await new Promise(requestAnimationFrame);
        }""")
        expect(self.canvas).to_have_attribute("aria-busy", "false")

    def until(self, condition):
        """Wait for a condition on the page's state."""
        for _ in range(200):
            if self.page.evaluate(f"import('./state.js').then(({{ state }}) => {condition})"):
                return
            self.page.wait_for_timeout(25)
        raise AssertionError(condition)

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
        self.settle()

    def name(self, text):
        self.page.keyboard.press("n")
        self.page.keyboard.insert_text(text)
        self.press("Enter")

    def view(self):
        return tuple(map(float, self.canvas.get_attribute("data-view").split()))

    def point(self, sample):
        box, (start, end) = self.canvas.bounding_box(), self.view()
        x = box["x"] + LEFT + (sample - start) * (box["width"] - LEFT - RIGHT) / (end - start)
        return x, box["y"] + 120

    def click(self, sample):
        self.page.mouse.click(*self.point(sample))
        self.settle()

    def drag(self, first, last):
        self.page.mouse.move(*self.point(first))
        self.page.mouse.down()
        self.page.mouse.move(*self.point(last), steps=3)
        self.page.mouse.up()
        self.settle()

    def wheel(self, sample, pixels):
        self.page.mouse.move(*self.point(sample))
        before = self.canvas.get_attribute("data-view")
        self.page.mouse.wheel(0, pixels)
        expect(self.canvas).not_to_have_attribute("data-view", before)
        self.settle()

    def text(self, selector):
        return self.page.locator(selector).inner_text()

    def tune(self, button="Suggest"):
        self.page.get_by_role("button", name=button).click()
        self.settle()
        expect(self.page.locator("#progress")).to_be_hidden(timeout=200_000)
        self.settle()
