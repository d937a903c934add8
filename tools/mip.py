"""Writes what mip installs. A board compiles source in its own heap, so the build makes that small."""

import json
import shutil

from bandpath.board.runtime import unjoined_sources
from tools.boards import ROOT

HOME = ROOT / "runtime"


def contents():
    """Return {path under runtime/: text}."""
    files = {f"mip/{name}": text + "\n" for name, text in unjoined_sources().items()}
    urls = ",\n".join(f"    {json.dumps([path.replace('mip/', 'bandpath_rt/'), path])}" for path in files)
    return files | {"package.json": f'{{\n  "urls": [\n{urls}\n  ]\n}}\n'}


if __name__ == "__main__":
    shutil.rmtree(HOME / "mip", ignore_errors=True)
    for path, text in contents().items():
        (HOME / path).parent.mkdir(parents=True, exist_ok=True)
        (HOME / path).write_text(text)
