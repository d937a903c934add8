"""An artifact as a C header."""

import re

_KEYWORDS = """auto break case char const continue default do double else enum extern float for goto if inline
int long register restrict return short signed sizeof static struct switch typedef union unsigned void
volatile while"""


def c_header(data: bytes, name: str) -> str:
    if not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", name) or name in _KEYWORDS.split():
        raise ValueError(f"the array's name must be a C identifier, not {name!r}")
    lines = (
        "    " + "".join(f"0x{byte:02x}," for byte in data[at : at + 20]) for at in range(0, len(data), 20)
    )
    body = "\n".join(lines)
    array = f"static const unsigned char {name}[{len(data)}]"
    return f"/* A bandpath artifact, for bp_load. */\n{array} = {{\n{body}\n}};\n"
