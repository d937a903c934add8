"""Takes out of the runtime's source the modules that an artifact does not need, and what only they used."""

import ast
from collections import Counter
from collections.abc import Collection, Mapping

from .join import Module, module_of, source_of

Definition = ast.FunctionDef | ast.ClassDef
# An artifact that would lead these to an absent module is refused as it is read, so they need no message.
_AFTER_THE_CHECK = ("signal", "detect")
_UNREACHABLE = "raise AssertionError"


def leave_out(trees: Mapping[str, ast.Module], absent: Collection[str], public: Collection[str]) -> None:
    """Change the trees so that they do without these files. The public names stay."""
    for file, tree in trees.items():
        _Refusals(file, {module_of(name) for name in absent}).visit(tree)
    while _drop_unused(trees.values(), public):
        pass


class _Refusals(ast.NodeTransformer):
    """A block that would come to import an absent module raises an error that says so, and at once."""

    def __init__(self, file: str, absent: set[Module]) -> None:
        self._file = file
        self._absent = absent

    def generic_visit(self, node: ast.AST) -> ast.AST:
        for field in ("body", "orelse"):
            block = getattr(node, field, None)
            if isinstance(block, list):
                setattr(node, field, self._refusing(block))
        return super().generic_visit(node)

    def visit_If(self, node: ast.If) -> ast.AST | list[ast.stmt]:
        """A branch that no accepted artifact can take is not worth its test."""
        self.generic_visit(node)
        if ast.unparse(node.body[0]) == _UNREACHABLE:
            return node.orelse or ast.Pass()
        return node

    def _refusing(self, block: list[ast.stmt]) -> list[ast.stmt]:
        needed = 0  # the statements up to the last that may return
        for place, statement in enumerate(block, 1):
            if part := self._lacked(statement):
                up = "." * (self._file.count("/") + 1)
                refusal = f"from {up}artifact.parts import lacking\nraise lacking({part!r})"
                if self._file.startswith(_AFTER_THE_CHECK) and part.startswith(_AFTER_THE_CHECK):
                    refusal = _UNREACHABLE
                return block[:needed] + ast.parse(refusal).body
            if any(isinstance(node, ast.Return) for node in ast.walk(statement)):
                needed = place
        return block

    def _lacked(self, statement: ast.stmt) -> str | None:
        if not isinstance(statement, ast.ImportFrom) or not statement.level:
            return None
        module = source_of(statement, self._file)
        lacked = self._absent & {module, (*module, statement.names[0].name)}
        return ".".join(max(lacked)) if lacked else None


def _drop_unused(trees: Collection[ast.Module], public: Collection[str]) -> bool:
    """Drop the functions, classes and methods that nothing else names. Return whether there were any."""
    uses = sum(map(_uses, trees), Counter[str]())
    scopes: list[ast.Module | ast.ClassDef] = [*trees]
    scopes += [part for tree in trees for part in tree.body if isinstance(part, ast.ClassDef)]

    def is_unused(part: ast.stmt) -> bool:
        if not isinstance(part, Definition) or part.name in public or part.name.startswith("__"):
            return False
        return uses[part.name] == _uses(part)[part.name]

    dropped = False
    for scope in scopes:
        kept = [part for part in scope.body if not is_unused(part)]
        dropped |= len(kept) < len(scope.body)
        scope.body = kept or [ast.Pass()]
    return dropped


def _uses(tree: ast.AST) -> Counter[str]:
    named = (node for node in ast.walk(tree) if isinstance(node, ast.Name | ast.Attribute | ast.alias))
    return Counter(
        node.id if isinstance(node, ast.Name) else node.attr if isinstance(node, ast.Attribute) else node.name
        for node in named
    )
