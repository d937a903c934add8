"""Tells a clip's class from its person or machine, where its path names both."""

import re
from collections.abc import Collection, Sequence

from ...common.errors import listing
from ..labels import background_among

_NUMBERED = re.compile(
    r"(person|people|subject|subj|sub|user|participant|speaker|patient|volunteer|wearer|session|day|take"
    r"|machine|device|unit|id|pump|fan|motor|[psum])[ _-]?(\d+|(?<=[ _-])\w+)"
)
_GIVEN_NAMES = """adam alex ali alice amy ana andrew ann anna anne ben beth bob carl carla carlos carol
    charlie chen chris cleo dan dana daniel dave david ed elena emma eric erin eva eve frank fred george
    grace hannah heidi ian ivan jack jackson james jan jane jim joe john jose judy julia kate kim laura lee
    leo li lisa lucas luis maria mary max mia michael mike nina omar oscar paul peggy peter priya raj sam
    sara sarah sofia theo tim tom trent victor wei yuki zoe me"""
_CLASS_WORDS = """bad circle clap cross down fall fault faulty flex good idle jump knock left no normal off
    ok on punch right run running shake sit sitting square stand standing stop swipe tap triangle turn twist
    up walk walking wave yes zigzag"""


def class_and_person(
    pairs: Sequence[tuple[str, str]], wanted: Collection[str], are_folders: bool
) -> int | None:
    """Say which of each clip's two words is its class, or None if the other is no person.

    `wanted` has the classes that the user or an artifact names.
    """
    sides = [sorted({pair[side] for pair in pairs}) for side in (0, 1)]
    if min(map(len, sides)) < 2 and not are_folders:
        return None
    are_wanted = [bool({*side} & {*wanted}) for side in sides]
    are_people = [any(map(is_person, side)) for side in sides]
    are_classes = [bool(background_among(side, True)) or any(map(_is_class, side)) for side in sides]
    if not are_folders and {"_".join(pair) for pair in pairs} & {*wanted}:
        return None
    for first, second in (are_wanted, are_people[::-1]):
        if first != second:
            return int(second)
    # turn_left and look_right are classes of two words. People would each have done several things.
    is_crossed = len(set(pairs)) >= sum(map(len, sides)) and min(map(len, sides)) > 1
    if not is_crossed or (all(are_classes) and not are_folders):
        return None
    if are_classes[0] != are_classes[1] and are_folders:
        return int(are_classes[1])
    raise ValueError(
        f"are the classes {listing(sides[0])}, or {listing(sides[1])}? "
        "The others would be people or machines. "
        f"Name the classes with --classes, or give the others names like person_1"
    )


def is_person(word: str) -> bool:
    return word.lower() in _GIVEN_NAMES.split() or bool(_NUMBERED.fullmatch(word.lower()))


def _is_class(word: str) -> bool:
    return word.lower() in _CLASS_WORDS.split()
