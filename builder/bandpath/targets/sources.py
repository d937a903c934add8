"""Where the runtime's sources lie, in a clone and in an installed package."""

from pathlib import Path

import bandpath_rt

RUNTIME = Path(bandpath_rt.__file__).parent


def c_sources(*patterns: str) -> dict[str, bytes]:
    """Return files of runtime/native, which an installed package has a copy of."""
    installed = Path(__file__).parents[1] / "native"
    folder = installed if installed.is_dir() else RUNTIME.parent / "native"
    paths = (path for pattern in patterns for path in sorted(folder.glob(pattern)))
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}
