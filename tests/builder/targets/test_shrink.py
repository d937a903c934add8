"""Code that is made small for a board means what it meant, or is refused."""

import subprocess
import sys
import textwrap

import pytest

from bandpath.targets.shrinking.rename import UnsafeRename
from bandpath.targets.shrinking.shrink import shrunk

PROGRAMS = {
    "an attribute that a module has too": """
        import math
        class Room:
            def __init__(self):
                self.floor = 2.5
        def work():
            return math.floor(Room().floor)
    """,
    "keywords of a private function": """
        def _scaled(value, factor=2, *more, offset=0):
            return value * factor + offset + len(more)
        def work():
            return _scaled(1, factor=5), _scaled(2, 3, 4, offset=7), _scaled(value=4)
    """,
    "global": """
        total = 0
        def add(amount):
            global total, latest
            total += amount
            latest = amount
        def work():
            add(2), add(3)
            return total, latest
    """,
    "attributes by name": """
        class Box:
            def __init__(self):
                self.width, self.height, self.depth = 1, 2, 3
        def work():
            box = Box()
            setattr(box, "width", 9)
            delattr(box, "depth")
            return box.width, getattr(box, "height"), hasattr(box, "depth")
    """,
    "locals that hide globals and built-in names": """
        limit, error = 3, "none"
        def capped(value, limit=limit):
            try:
                return [min(each, limit) for each in value]
            except TypeError as error:
                return type(error).__name__
        def counted(items):
            sizes = [len for len in items]
            def grow():
                nonlocal sizes
                sizes = sizes * 2
            grow()
            return len(sizes), (lambda limit: limit + 1)(8)
        def work():
            return capped([1, 5]), capped(5), capped([9], 7), counted([1]), limit, error
    """,
    "three generations of classes": """
        class First:
            def __init__(self):
                self.apple = 1
        class Second(First):
            pass
        class Third(Second):
            def more(self):
                self.berry = 2
                return self
        def apple_of(first):
            return first.apple
        def work():
            return apple_of(Third().more())
    """,
    "a constant": """
        from math import sqrt
        def const(value):
            return value
        _STEP = const(3)
        def half(value):
            return value / 2
        class Walker:
            def walk(self, place):
                place = sqrt(half(place) + _STEP)
                return place
        def work():
            return Walker().walk(5)
    """,
}


def sources(program):
    return {"__init__.py": "from .inner import work\nprint(work())", "inner.py": textwrap.dedent(program)}


def printed(folder, files):
    (folder / "package").mkdir(parents=True)
    for name, text in files.items():
        (folder / "package" / name).write_text(text)
    as_micropython = "import builtins; builtins.const = lambda value: value; import package"
    return subprocess.check_output([sys.executable, "-c", as_micropython], cwd=folder)


@pytest.mark.parametrize("name", PROGRAMS)
def test_small_code_gives_what_its_source_gives(tmp_path, name):
    source = sources(PROGRAMS[name])
    small = shrunk(source, {}, ())
    assert "work" not in "".join(small.values())
    assert printed(tmp_path / "small", small) == printed(tmp_path / "source", source)


def test_joined_modules_keep_their_own_globals(tmp_path):
    counter = "count = {0}\ndef bump{0}():\n    global count\n    count += 1\n    return count\n"
    source = sources(
        "from .a import bump10\nfrom .b import bump20\nwork = lambda: (bump10(), bump20(), bump10())"
    )
    source |= {"a.py": counter.format(10), "b.py": counter.format(20)}
    small = shrunk(source, {"a.py": ("a.py", "b.py")}, ())
    assert "b.py" not in small and printed(tmp_path, small).strip() == b"(11, 21, 12)"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("getattr(work, 'a' + 'b')", "a computed getattr"),
        ("setattr(work, work, 1)", "a computed setattr"),
        ("eval('work')", "eval"),
        ("globals()['work']", "globals"),
        ("work.__dict__", "__dict__"),
        ("work(**{'a': 1})", "a star"),
        ("from math import *", "a star"),
        ("import re", "an import of re"),
        ("def outer():\n class Inner: pass", "the nested class Inner"),
    ],
)
def test_what_cannot_be_renamed_safely_is_refused(line, cause):
    with pytest.raises(UnsafeRename, match=f"inner.py .*{cause}"):
        shrunk(sources(f"def work(): pass\n{line}"), {}, ())
