"""Cuts long modules into short ones, for a board that compiles source.

MicroPython holds a whole file's parse tree while it compiles, at about three times the size of the text.
So the longest file decides how much heap a program needs, and long functions get files of their own.
"""

import ast
from collections.abc import Iterator, Mapping

_LONG_FILE = 3000  # characters
_LONG_FUNCTION = 800  # for a shorter one, a module of its own costs more than it saves


def split(sources: Mapping[str, str]) -> dict[str, str]:
    return {path: text for name, source in sources.items() for path, text in _pieces(name, source)}


def _pieces(name: str, source: str) -> Iterator[tuple[str, str]]:
    tree = ast.parse(source)
    stem = name.removesuffix(".py")
    module = stem.rpartition("/")[2]
    constants = [statement for statement in tree.body if _is_constant(statement)]
    others = {name for statement in tree.body if statement not in constants for name in _bound(statement)}
    for number, (owner, function) in enumerate(_movable(tree), 1):
        if len(ast.unparse(tree)) < _LONG_FILE or len(ast.unparse(function)) < _LONG_FUNCTION:
            break
        # The function is fetched at the end of its module, so all that it needs from there is defined.
        imports = [f"from .{module} import {each}" for each in sorted(others & _names(function))]
        own_constants = [ast.unparse(each) for each in constants if _bound(each) & _names(function)]
        yield f"{stem}_{number}.py", "\n".join([*imports, *own_constants, ast.unparse(function)])
        owner.body[owner.body.index(function)] = ast.Pass()
        place = f"{owner.name}.{function.name}" if isinstance(owner, ast.ClassDef) else function.name
        tree.body += ast.parse(
            f"from .{module}_{number} import {function.name} as piece; {place} = piece"
        ).body
    yield name, ast.unparse(tree)


def _movable(tree: ast.Module) -> list[tuple[ast.Module | ast.ClassDef, ast.FunctionDef]]:
    """Return plain methods, and the functions that their own module does not call, the longest first."""
    owners: list[ast.Module | ast.ClassDef] = [tree]
    owners += [statement for statement in tree.body if isinstance(statement, ast.ClassDef)]
    functions = [
        (owner, function)
        for owner in owners
        for function in owner.body
        if isinstance(function, ast.FunctionDef)
        and not function.decorator_list
        and "super" not in _names(function)
        and not any(isinstance(node, ast.Global) for node in ast.walk(function))
        and (owner is not tree or function.name not in _names(tree))
    ]
    return sorted(functions, key=lambda each: -len(ast.unparse(each[1])))


def _is_constant(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.Assign) and ast.unparse(statement.value).startswith("const(")


def _names(node: ast.AST) -> set[str]:
    return {part.id for part in ast.walk(node) if isinstance(part, ast.Name)}


def _bound(statement: ast.stmt) -> set[str]:
    """Return the global names that a statement of a module may set."""
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return {statement.name}
    imported = {part.asname or part.name for part in ast.walk(statement) if isinstance(part, ast.alias)}
    stored = (part for part in ast.walk(statement) if isinstance(part, ast.Name))
    return imported | {part.id for part in stored if isinstance(part.ctx, ast.Store)}
