"""Shortens the names that are not public, and refuses code whose meaning that could change.

A board keeps each distinct name in RAM, for good, so two that never meet in a module or on an object share
a short one. Python's minifiers do not rename attributes, which are most of the names here. That an object
has only the attributes of its class is left to mypy.
"""

import array
import ast
import builtins
import io
import sys
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import count

from .join import top_names

Function = ast.FunctionDef

# The modules that the runtime may import, and the types of what they and the built-in functions return.
_KNOWN_MODULES = ("array", "binascii", "builtins", "gc", "math", "os", "struct", "sys")
_OWN_MODULES = ("bandpath_native", "bandpath_rt")
_FOREIGN_TYPES = (
    *(int, float, str, list, dict, set, tuple, bytearray, memoryview, OSError),
    *(array.array, io.FileIO, sys.implementation),
)
_ATTRIBUTE_BY_NAME = ("hasattr", "getattr", "setattr", "delattr")
_NAMES_AS_TEXT = ("eval", "exec", "globals", "locals", "vars", "dir", "__slots__", "__dict__")


class UnsafeRename(ValueError):
    pass


def shorten_names(
    trees: Mapping[str, ast.Module], kept: Iterable[str], keyworded: Sequence[Function]
) -> None:
    """Rename in place. The arguments of the `keyworded` functions stay, as callers may name them."""
    for file, tree in trees.items():
        for node in ast.walk(tree):
            if reason := _danger(node, tree):
                raise UnsafeRename(f"{file} cannot be made small for a board, as it has {reason}")
    nodes = [node for tree in trees.values() for node in ast.walk(tree)]
    keywords = {node.arg for node in nodes if isinstance(node, ast.keyword) and node.arg}
    fixed = {*kept, *keywords, *(name for kind in _FOREIGN_TYPES for name in dir(kind))}
    fixed.update(name for tree in trees.values() for name in _unrenamable(tree))
    short = _short_names(_scopes(list(trees.values())), fixed)
    for tree in trees.values():
        _rename(tree, short, keywords, keyworded)


def defined(scope: ast.Module | ast.ClassDef) -> set[str]:
    """Return a module's global names, or the attributes of a class and of its instances."""
    names = top_names(scope)
    if isinstance(scope, ast.ClassDef):
        attributes = (node for node in ast.walk(scope) if isinstance(node, ast.Attribute))
        names.update(node.attr for node in attributes if ast.unparse(node.value) == "self")
    return names


def imported(nodes: Iterable[ast.AST]) -> Iterator[str]:
    for node in nodes:
        if isinstance(node, ast.Import | ast.ImportFrom):
            yield from (alias.asname or alias.name.split(".")[0] for alias in node.names)


def _danger(node: ast.AST, tree: ast.Module) -> str | None:
    match node:
        case ast.Name(id=name) | ast.Attribute(attr=name) if name in _NAMES_AS_TEXT:
            return name
        case ast.Call(func=ast.Name(id=name), args=[owner, attribute, *_]) if name in _ATTRIBUTE_BY_NAME:
            is_of_package = ast.unparse(owner).startswith("sys.modules[")  # modules keep their names
            return None if isinstance(attribute, ast.Constant) or is_of_package else f"a computed {name}"
        case ast.keyword(arg=None) | ast.alias(name="*"):
            return "names that are unpacked with a star"
        case ast.ClassDef() if node not in tree.body:
            return f"the nested class {node.name}"
        case ast.Match() | ast.AsyncFunctionDef():
            return "match or async"
        case ast.Import(names=[ast.alias(name=name), *_]) | ast.ImportFrom(module=str(name), level=0):
            if name.split(".")[0] not in _KNOWN_MODULES + _OWN_MODULES:
                return f"an import of {name}, whose objects' attributes are not known"
    return None


def _unrenamable(tree: ast.Module) -> Iterator[str]:
    """Yield the names that come from outside, that a string asks for, or that the compiler must see."""
    nodes = list(ast.walk(tree))
    absolute = (node for node in nodes if not getattr(node, "level", 0))
    outside = set(imported(absolute))
    yield from ("ON_BOARD", "const", *outside)
    for node in nodes:
        match node:
            case ast.Call(func=ast.Name(id=name), args=[_, ast.Constant(str(attribute)), *_]):
                if name in _ATTRIBUTE_BY_NAME:
                    yield attribute
            case ast.Attribute() if ast.unparse(node).split(".")[0] in outside:
                yield node.attr
            case ast.Assign(targets=[ast.Name(id="__all__")]):
                yield from ast.literal_eval(node.value)
            case ast.Global():  # a module need not have assigned these where top_names looks
                yield from node.names


def _globals(tree: ast.Module) -> set[str]:
    return defined(tree) | set(imported(ast.walk(tree)))


def _scopes(modules: list[ast.Module]) -> list[set[str]]:
    """Return the sets of names that must stay distinct."""
    classes = [node for tree in modules for node in tree.body if isinstance(node, ast.ClassDef)]

    def attributes(heir: ast.ClassDef) -> set[str]:
        bases = [each for each in classes if each is not heir and each.name in map(ast.unparse, heir.bases)]
        return defined(heir).union(*map(attributes, bases))

    scopes = [attributes(each) for each in classes]
    for tree in modules:
        # What a class's body assigns must not be taken for one of the module's constants.
        bodies = (part for each in classes if each in tree.body for part in each.body)
        assigned = {ast.unparse(part.targets[0]) for part in bodies if isinstance(part, ast.Assign)}
        scopes.append(_globals(tree) | assigned)
    return scopes


def _unused(taken: Collection[str | None]) -> Iterator[str]:
    return (f"_{number}" for number in count() if f"_{number}" not in taken)


def _short_names(scopes: list[set[str]], kept: set[str]) -> dict[str, str]:
    """Colour the names greedily, in an order that is always the same."""
    short: dict[str, str] = {}
    for name in sorted(set().union(*scopes) - kept):
        if not name.startswith("__"):
            taken = {short.get(other) for scope in scopes if name in scope for other in scope}
            short[name] = next(_unused(taken))
    return short


def _rename(
    tree: ast.Module, short: Mapping[str, str], keywords: set[str], keyworded: Sequence[Function]
) -> None:
    names = {name: short.get(name, name) for name in _globals(tree)}
    scopes: list[ast.Module | ast.ClassDef] = [tree]
    scopes += [node for node in tree.body if isinstance(node, ast.ClassDef)]
    for scope in scopes:
        own = names | {name: short[name] for name in top_names(scope) if name in short}
        for statement in scope.body:
            if isinstance(statement, Function):
                arguments = {node.arg for node in ast.walk(statement.args) if isinstance(node, ast.arg)}
                staying = keywords | (arguments if statement in keyworded else set())
                _rename_function(statement, own, names, staying)
            else:
                _rename_names(statement.bases if isinstance(statement, ast.ClassDef) else [statement], own)
    for scope in scopes:
        for statement in scope.body:
            if isinstance(statement, Function | ast.ClassDef):
                statement.name = short.get(statement.name, statement.name)
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute):
            node.attr = short.get(node.attr, node.attr)
        elif isinstance(node, ast.ImportFrom) and node.level:
            for alias in node.names:
                alias.name = short.get(alias.name, alias.name)
                alias.asname = alias.asname and short.get(alias.asname, alias.asname)


def _rename_function(
    function: Function, around: Mapping[str, str], module: Mapping[str, str], staying: set[str]
) -> None:
    """Each name gets one new name throughout, so inner scopes shadow outer ones as they did before."""
    signature = function.args
    _rename_names(
        filter(None, [*function.decorator_list, *signature.defaults, *signature.kw_defaults]), around
    )
    arguments = [*signature.posonlyargs, *signature.args, *signature.kwonlyargs]
    arguments += filter(None, [signature.vararg, signature.kwarg])
    nodes = [*arguments, *(node for statement in function.body for node in ast.walk(statement))]
    declared = {name for node in nodes if isinstance(node, ast.Global) for name in node.names}
    others = {*module, *declared, *staying, *dir(builtins), "self", None}
    # The arguments come first, since only their names are kept in a .mpy.
    local = [str(name) for name in dict.fromkeys(map(_bound_by, nodes)) if name not in others]
    names = {**module, **dict(zip(local, _unused(set(module.values())), strict=False))}
    names |= {argument.arg: argument.arg for argument in arguments if argument.arg in staying}
    _rename_names([*arguments, *function.body], names)


def _bound_by(node: ast.AST) -> str | None:
    match node:
        case ast.Name(id=name, ctx=ast.Store()) | ast.arg(arg=name):
            return name
        case ast.ExceptHandler() | ast.FunctionDef():
            return node.name
    return None


def _rename_names(parts: Iterable[ast.AST], names: Mapping[str, str]) -> None:
    for node in (node for part in parts for node in ast.walk(part)):
        if isinstance(node, ast.Name):
            node.id = names.get(node.id, node.id)
        elif isinstance(node, ast.arg):
            node.arg = names.get(node.arg, node.arg)
        elif isinstance(node, ast.Nonlocal):
            node.names = [names.get(name, name) for name in node.names]
        elif isinstance(node, Function | ast.ExceptHandler) and node.name:
            node.name = names.get(node.name, node.name)
