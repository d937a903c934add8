"""Puts the runtime and an artifact on a board, so that at every moment the old or the new detector runs.

All is staged and tested first. Python looks in the board's top folder before lib/, so the switch needs
only renames: the new runtime goes to the top, where it hides the old one; that is removed; the new
one moves into lib/, unless it is minimal; and last comes the artifact, since a new runtime loads an old one.
"""

import base64
import hashlib
from contextlib import suppress
from dataclasses import dataclass
from posixpath import dirname

from bandpath_rt import ArtifactError
from bandpath_rt.artifact.parts import parts_of

from ...artifact.costs.bytes import blocks_of
from ...artifact.stored import Artifact, open_artifact
from ...common.progress import tracked
from .link import BoardError, Link
from .minimal import TOP, minimal_runtime, parts_for
from .probe import FILES, FORGET, Board, probe, read_file
from .runtime import HOME, WITH_C_KERNEL, compiled_runtime, native_build
from .selftest import selftest_code
from .timing import check_speed

_STAGE = "bandpath.stage"
_PART = "bandpath.part"  # the artifact, while it is staged
_CHUNK = 1024

Runtime = dict[str, bytes]


@dataclass(frozen=True)
class Wishes:
    native: str | None = None  # an architecture, "none", or None to let the board choose
    minimal: bool = False
    any_speed: bool = False


@dataclass(frozen=True)
class _Code:
    """What a runtime has beside bytecode."""

    viper: str | None = None  # the architecture
    has_c: bool = False


class _FailedTest(OSError):
    pass


def deploy(artifact: Artifact, name: str, link: Link, wishes: Wishes) -> list[str]:
    """Return lines that say what was done."""
    _discard(link)
    board = probe(link)
    others = sorted(set(board.artifacts) - {name}) if not board.frozen else []
    served = [artifact, *_stored(link, others, wishes.minimal and _has_windows(board))]
    *better, last = _choices(board, wishes.native)
    notes: list[str] = []
    for code in better:
        if _bytes_to_stage(artifact, _runtime(served, board, code, wishes.minimal), board) <= board.free:
            try:
                return notes + _deploy_as(code, served, name, link, board, wishes)
            except _FailedTest as error:
                notes.append(f"with {_named(code)}, it {error}")
                board = probe(link)
    return notes + _deploy_as(last, served, name, link, board, wishes)


def _choices(board: Board, native: str | None) -> list[_Code]:
    """Return the quickest first. The next one serves where that does not fit, or fails its self-test."""
    if native == "none" or board.frozen:
        return [_Code()]
    if native:
        return [_Code(native, native in WITH_C_KERNEL and not board.doubles)]
    has_c = board.architecture in WITH_C_KERNEL and not board.doubles  # the C kernel has single precision
    return list(dict.fromkeys([_Code(board.architecture, has_c), _Code(board.architecture), _Code()]))


def _deploy_as(
    code: _Code, served: list[Artifact], name: str, link: Link, board: Board, wishes: Wishes
) -> list[str]:
    artifact, minimal = served[0], wishes.minimal
    runtime = _runtime(served, board, code, minimal)
    summary = _summary(runtime, board, code)
    if minimal and board.files and name in board.artifacts and _differs(runtime, board):
        # The artifact is switched last, so until then the runtime must serve the old one too.
        for_both = _runtime([*served, *_stored(link, [name], False)], board, code, minimal)
        if for_both != runtime:
            _install(link, artifact, name, for_both, board, wishes)
            board = probe(link)
    return [summary, *_install(link, artifact, name, runtime, board, wishes)]


def _named(code: _Code) -> str:
    if not code.viper:
        return "no native module"
    return f"{code.viper} {'native module' if code.has_c else 'viper'}"


def _summary(runtime: Runtime, board: Board, code: _Code) -> str:
    copied = f"{len(_changed(runtime, board))} file(s) of the runtime had changed"
    if removed := len(board.files.keys() - runtime.keys()):
        copied += f", and {removed} were removed"
    return (
        f"MicroPython {'.'.join(map(str, board.version))}, {_named(code)}, "
        f"{board.free // 1024:,} KB free; {'its runtime is frozen' if board.frozen else copied}"
    )


def _is_minimal(board: Board) -> bool:
    return any(path.startswith(TOP) for path in board.files)


def _has_windows(board: Board) -> bool:
    return any(path.endswith(("/window.mpy", "/window.py", "/solver/solver.mpy")) for path in board.files)


def _stored(link: Link, paths: list[str], may_solve_windows: bool) -> list[Artifact]:
    """Return those of the board's artifacts, which the new runtime must go on serving."""
    detectors = []
    for path in paths:
        try:
            stored = open_artifact(read_file(link, path))
        except ArtifactError:  # no runtime serves it
            continue
        if may_solve_windows and not stored.spec.detector_only:
            raise ValueError(
                f"the board's {path} may be used for windows, which --minimal would take away: remove it, "
                "deploy it again built with --detector-only, or leave out --minimal"
            )
        if stored.model.decider:
            detectors.append(stored)
    return detectors


def _runtime(served: list[Artifact], board: Board, code: _Code, minimal: bool) -> Runtime:
    if board.frozen:
        return {}
    if minimal:
        parts = parts_for([each.model for each in served], code.has_c or board.built_in)
        return minimal_runtime(parts, code.viper)
    build = native_build({part for each in served for part in parts_of(each.model)}, False)
    # Any program on the board may be solving windows.
    detector_only = served[0].spec.detector_only and not _has_windows(board)
    return compiled_runtime(code.viper, detector_only, build if code.has_c else None)


def _changed(runtime: Runtime, board: Board) -> set[str]:
    digests = {path: hashlib.sha256(content).digest()[:8] for path, content in runtime.items()}
    return {path for path in runtime if board.files.get(path) != digests[path]}


def _differs(runtime: Runtime, board: Board) -> bool:
    return bool(runtime and (_changed(runtime, board) or board.files.keys() != runtime.keys()))


def _bytes_to_stage(artifact: Artifact, runtime: Runtime, board: Board) -> int:
    """A folder takes two blocks. An artifact alone is staged with none."""
    staged = runtime if _differs(runtime, board) else {}
    folders = {folder for path in staged for folder in (dirname(path), _STAGE)}
    files = (artifact.data, *staged.values())
    return board.block * (2 * len(folders) + sum(blocks_of(len(content), board.block) for content in files))


def _way_to_fit(board: Board, minimal: bool) -> str:
    if not minimal:
        return "--minimal needs far less"
    if board.files:
        folder = TOP if _is_minimal(board) else HOME
        return f"`mpremote rm -r :{folder}` makes room, but leaves no detector until this has run again"
    return "remove other files, or see bundle --freeze"


def _install(
    link: Link, artifact: Artifact, name: str, runtime: Runtime, board: Board, wishes: Wishes
) -> list[str]:
    """Stage, test and switch. Return what the tests say."""
    if (needed := _bytes_to_stage(artifact, runtime, board)) > board.free:
        raise ValueError(
            f"staging needs {needed:,} bytes of the board's storage, and {board.free:,} are free: "
            + _way_to_fit(board, wishes.minimal)
        )
    runtime = runtime if _differs(runtime, board) else {}
    changed = _changed(runtime, board)
    sent = {_staged(path): content for path, content in runtime.items() if path in changed}
    try:
        _stage(link, sent | {_PART: artifact.data}, sorted(runtime.keys() - changed), board.base64)
        prefix = FORGET + f"sys.path.insert(0, {_STAGE!r})\n" * bool(runtime)
        report = [_self_test(link, prefix + selftest_code(artifact, repr(_PART), windows=not wishes.minimal))]
        if artifact.model.decider:
            report.append(check_speed(artifact, _PART, link, prefix, wishes.any_speed))
    except (OSError, ValueError, KeyboardInterrupt):
        with suppress(OSError):
            _discard(link)
        raise
    if runtime:
        if _is_minimal(board):
            _move_home(link)
        switch = f"import os\nos.rename({_STAGE + '/' + TOP!r}, {TOP!r})\nos.rmdir({_STAGE!r})"
        link.run("switch to the new runtime", switch, afresh=True)
        _tidy(link)
    switch = f"{FORGET}from bandpath_rt.update import switch\nswitch({_PART!r}, {name!r})"
    link.run("put the artifact in place", switch, afresh=True)
    return report


def _self_test(link: Link, code: str) -> str:
    try:
        return link.run("pass the self-test", code, afresh=True)
    except BoardError as error:
        raise _FailedTest(error) from None


def _staged(path: str) -> str:
    return f"{_STAGE}/{path.removeprefix('lib/')}"


def _stage(link: Link, sent: dict[str, bytes], kept: list[str], encoded: bool) -> None:
    """Files that have not changed are copied on the board itself."""
    copies = {path: _staged(path) for path in kept}
    inner = {dirname(path) for path in (*sent, *copies.values())} - {""}
    folders = sorted({_STAGE, f"{_STAGE}/{TOP}", *inner}) if inner else []
    link.run("copy to the board", f"import os\nfor path in {folders!r}:\n    os.mkdir(path)")
    code = (
        "    with open(new, 'wb') as file:\n        for piece in pieces(old):\n            file.write(piece)"
    )
    link.run("copy on the board", f"{FILES}for old, new in {list(copies.items())!r}:\n{code}")
    pieces = [
        (path, content[at : at + _CHUNK])
        for path, content in sent.items()
        for at in range(0, len(content), _CHUNK)
    ]
    for path, piece in tracked("copying", pieces):
        data = f"__import__('binascii').a2b_base64({base64.b64encode(piece)!r})" if encoded else repr(piece)
        link.run("copy to the board", f"with open({path!r}, 'ab') as file:\n    file.write({data})")


def _move_home(link: Link) -> None:
    link.run("remove the old runtime", f"{FILES}remove({HOME!r})\nexists('lib') or os.mkdir('lib')")
    link.run("move the runtime into lib", f"import os\nos.rename({TOP!r}, {HOME!r})")


def _tidy(link: Link) -> None:
    """Clear the stage, and finish a switch that was cut off."""
    code = f"""{FILES}
remove({_STAGE!r})
if exists('{TOP}/loader.mpy') and exists({HOME!r}):
    remove({HOME!r})
    os.listdir('lib') or os.rmdir('lib')
print([name for name in ('__init__.py', '__init__.mpy', 'loader.mpy') if exists('{TOP}/' + name)])
"""
    at_top = link.value("tidy up", code, afresh=True)
    if at_top and "loader.mpy" not in at_top:
        _move_home(link)


def _discard(link: Link) -> None:
    """Leave nothing of a deploy that did not end."""
    _tidy(link)
    link.run("tidy up", f"{FILES}remove({_PART!r})")
