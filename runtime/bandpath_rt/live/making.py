"""Makes a Detector, or says how much memory that needs. A board frees this module afterwards."""

from ..base import ON_BOARD, borrow

if False:
    from ..base import Event
    from ..interface import Kernel
    from ..model import Model
    from .detector import Detector


def make(artifact: object, kernel: str | None, values: tuple[object, ...]) -> "Detector":
    """The values override mu, the level and the lag."""
    model = None
    try:
        model, chosen = borrow("opening", "parts", artifact, kernel)
        if model.min_lag < 0 or values != (None, None, None):
            borrow("checks", "override", model, *values)
        return assemble(model, chosen)
    except MemoryError:
        pass  # what was taken so far is freed before the rest is counted
    try:
        error = borrow("artifact.memory", "detector_shortage", model)
    except MemoryError:
        error = MemoryError("any detector needs 20000 bytes")
    raise error


def assemble(model: "Model", kernel: "Kernel") -> "Detector":
    events: list[Event] = []
    made: Detector = borrow(
        "live.detector", "Detector", model, kernel.NAME, kernel.new_loop(model, events), events
    )
    if model.signal.missing:  # gaps are to be expected, so their code is loaded now
        __import__("bandpath_rt.signal.buffers")
    if ON_BOARD:  # too little memory shows now, and not in the first event
        room = 1300 + 18 * model.lag + 80 * (model.rules.states if model.rules else 0)
        if model.k > 1:
            room += 250 * model.paths * (model.k - 1)
        elif not 0 < model.signal.clip <= 8:
            room += 150 * model.nodes
        [bytes(96) for _ in range(room // 128)]
    return made
