"""Makes the runtime's source small for a board, so that its authors need not.

A board keeps each distinct name in RAM, for good. So names that are not public become short ones, and two
that never meet in a module or on an object share one.
"""

import array
import ast
import io
import sys
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import count

from .join import joined, module_of, top_names
from .leave_out import leave_out

# Where the public surface is defined: a module's own functions, or the classes named.
_PUBLIC_MODULES = ("__init__.py", "selftest.py", "update.py")
_PUBLIC_CLASSES = (
    "ArtifactError",
    "Calibration",
    "Classifier",
    "Detector",
    "Events",
    "Result",
    "Sliding",
    "Solver",
    "Stream",
)
_FOR_WINDOWS = ("check_windows", "objectives")  # of the self-test
_READ_BY_RELEASED_TESTS = ("_model", "data", "checksum")
_FOREIGN_TYPES = (list, dict, tuple, str, bytearray, memoryview, array.array, io.FileIO, sys.implementation)
_HOT_MODULES = ("detect/", "signal/", "native_board")
_HOT_BUILTINS = ("abs", "any", "int", "iter", "len", "type")

Function = ast.FunctionDef


def shrunk(
    sources: Mapping[str, str],
    groups: Mapping[str, Sequence[str]],
    foreign: Iterable[str],
    minimal: str = "",
    absent: Collection[str] = (),
) -> dict[str, str]:
    """Take a board's modules, and the groups of them to join. `foreign` has the C kernel's names.

    For a minimal runtime, take the value of MINIMAL, and the files that are left out.
    """
    settled = _ForBoard({"ON_BOARD": True, "MINIMAL": minimal})
    trees = {name: settled.visit(ast.parse(text)) for name, text in sources.items()}
    public = [scope for name, tree in trees.items() for scope in _public_scopes(name, tree)]
    if minimal:
        names = {name for scope in public for name in _defined(scope) if not name.startswith("_")}
        leave_out(trees, absent, names - set(_FOR_WINDOWS))
    kept = {*foreign, *_READ_BY_RELEASED_TESTS, *_PUBLIC_CLASSES}
    kept.update(part for name in sources for part in module_of(name))
    kept.update(name for kind in _FOREIGN_TYPES for name in dir(kind))
    kept.update(name for scope in public for name in _defined(scope) if not name.startswith("_"))
    kept.update(name for tree in trees.values() for name in _unrenamable(tree))
    functions = (part for scope in public for part in scope.body if isinstance(part, Function))
    keyworded = [function for function in functions if not function.name.startswith("_")]
    trees = joined(trees, groups)
    short = _short_names(_scopes(trees.values()), kept)
    for tree in trees.values():
        _rename(tree, short, keyworded)
    return {
        name: _near_builtins(groups.get(name, [name]), tree) + ast.unparse(_Stripped(tree).visit(tree))
        for name, tree in trees.items()
    }


def _near_builtins(files: Sequence[str], tree: ast.Module) -> str:
    """MicroPython finds a built-in name by a linear search, and a module's own by a hash."""
    used = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
    hot = [each for each in _HOT_BUILTINS if each in used]
    is_hot = any(file.startswith(_HOT_MODULES) for file in files)
    return f"from builtins import {', '.join(hot)}\n" if hot and is_hot else ""


class _ForBoard(ast.NodeTransformer):
    """Leaves out what is only for the host, or for type checkers."""

    def __init__(self, known: Mapping[str, bool | str]) -> None:
        self._known = known

    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        return ast.Pass() if ast.unparse(node.targets[0]) == "MINIMAL" else self.generic_visit(node)

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.AST:
        node.names = [alias for alias in node.names if alias.name != "MINIMAL"]
        return node

    def visit_If(self, node: ast.If) -> ast.AST | list[ast.stmt]:
        self.generic_visit(node)
        if isinstance(node.test, ast.Constant):
            return (node.body if node.test.value else node.orelse) or [ast.Pass()]
        return node

    def visit_IfExp(self, node: ast.IfExp) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.test, ast.Constant):
            return node.body if node.test.value else node.orelse
        return node

    def visit_Name(self, node: ast.Name) -> ast.AST:
        is_known = node.id in self._known and isinstance(node.ctx, ast.Load)
        return ast.Constant(self._known[node.id]) if is_known else node

    def visit_UnaryOp(self, node: ast.UnaryOp) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.op, ast.Not) and isinstance(node.operand, ast.Constant):
            return ast.Constant(not node.operand.value)
        return node

    def visit_BoolOp(self, node: ast.BoolOp) -> ast.AST:
        self.generic_visit(node)
        first, *others = node.values
        if not isinstance(first, ast.Constant):
            return node
        if bool(first.value) == isinstance(node.op, ast.Or):
            return first
        return ast.BoolOp(node.op, others) if others[1:] else others[0]


class _Stripped(ast.NodeTransformer):
    """Leaves out docstrings, annotations, and the imports that nothing needs any more."""

    def __init__(self, tree: ast.Module) -> None:
        used = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
        self._unused = {"ON_BOARD", "const"} | {name for name in _imported(tree.body) if name not in used}

    def visit_Expr(self, node: ast.Expr) -> ast.AST:
        return ast.Pass() if isinstance(node.value, ast.Constant) else node

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST:
        return ast.Assign([node.target], node.value, lineno=0) if node.value else ast.Pass()

    def visit_FunctionDef(self, node: Function) -> ast.AST:
        if node.name == "const":  # the compiler knows it
            return ast.Pass()
        node.returns = None
        for argument in _arguments(node):
            argument.annotation = None
        return self.generic_visit(node)

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.AST:
        node.names = [
            alias
            for alias in node.names
            if (alias.asname or alias.name) not in self._unused or alias.name in _PUBLIC_CLASSES
        ]
        return node if node.names else ast.Pass()


def _public_scopes(name: str, tree: ast.Module) -> Iterator[ast.Module | ast.ClassDef]:
    if name in _PUBLIC_MODULES:
        yield tree
    if name.startswith(("detect/", "windows/")):
        yield from (
            node for node in tree.body if isinstance(node, ast.ClassDef) and node.name in _PUBLIC_CLASSES
        )


def _unrenamable(tree: ast.Module) -> Iterator[str]:
    """Yield the names that come from outside, that a string may ask for, or that must keep their meaning."""
    yield from ("ON_BOARD", "const")
    for node in ast.walk(tree):
        if isinstance(node, ast.Call):
            yield from (keyword.arg for keyword in node.keywords if keyword.arg)
            if isinstance(node.func, ast.Name) and node.func.id in ("hasattr", "getattr"):
                yield ast.literal_eval(node.args[1])
        elif isinstance(node, ast.Import) or (isinstance(node, ast.ImportFrom) and not node.level):
            yield from _imported([node])


def _imported(nodes: Iterable[ast.AST]) -> Iterator[str]:
    for node in nodes:
        if isinstance(node, ast.Import | ast.ImportFrom):
            yield from (alias.asname or alias.name.split(".")[0] for alias in node.names)


def _defined(scope: ast.Module | ast.ClassDef) -> set[str]:
    """Return a module's global names, or the attributes of a class and of its instances."""
    names = top_names(scope)
    if isinstance(scope, ast.ClassDef):
        attributes = (node for node in ast.walk(scope) if isinstance(node, ast.Attribute))
        names.update(node.attr for node in attributes if ast.unparse(node.value) == "self")
    return names


def _globals(tree: ast.Module) -> set[str]:
    return _defined(tree) | set(_imported(ast.walk(tree)))


def _scopes(trees: Iterable[ast.Module]) -> list[set[str]]:
    """Return the sets of names that must stay distinct."""
    modules = list(trees)
    classes = [node for tree in modules for node in tree.body if isinstance(node, ast.ClassDef)]
    scopes = []
    for each in classes:
        bases = [base for base in classes if base.name in map(ast.unparse, each.bases)]
        scopes.append(_defined(each).union(*map(_defined, bases)))
    for tree in modules:
        # What a class's body assigns must not be taken for one of the module's constants.
        bodies = (part for each in classes if each in tree.body for part in each.body)
        assigned = {ast.unparse(part.targets[0]) for part in bodies if isinstance(part, ast.Assign)}
        scopes.append(_globals(tree) | assigned)
    return scopes


def _short_names(scopes: list[set[str]], kept: set[str]) -> dict[str, str]:
    """Colour the names greedily, in an order that is always the same."""
    short: dict[str, str] = {}
    for name in sorted(set().union(*scopes) - kept):
        if not name.startswith("__"):
            taken = {short.get(other) for scope in scopes if name in scope for other in scope}
            short[name] = next(f"_{number}" for number in count() if f"_{number}" not in taken)
    return short


def _arguments(function: Function) -> list[ast.arg]:
    return [*function.args.args, *filter(None, [function.args.vararg])]


def _rename(tree: ast.Module, short: Mapping[str, str], keyworded: list[Function]) -> None:
    names = {name: short[name] for name in _globals(tree) if name in short}
    scopes: list[ast.Module | ast.ClassDef] = [tree]
    scopes += [node for node in tree.body if isinstance(node, ast.ClassDef)]
    for scope in scopes:
        own = {name: short[name] for name in _defined(scope) if name in short}
        for statement in scope.body:
            if isinstance(statement, Function):
                _rename_function(statement, names, statement in keyworded)
                for decorator in statement.decorator_list:
                    _rename_names(decorator, names | own)
            elif isinstance(statement, ast.ClassDef):
                for base in statement.bases:
                    _rename_names(base, names)
            else:
                _rename_names(statement, names | own)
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


def _rename_function(function: Function, names: Mapping[str, str], is_public: bool) -> None:
    """A public function's arguments may be given by keyword. Local names take no RAM, and stay."""
    arguments = {}
    free = (f"_{number}" for number in count() if f"_{number}" not in names.values())
    for argument in _arguments(function):
        new = argument.arg if is_public or argument.arg == "self" else next(free)
        arguments[argument.arg] = new
        argument.arg = new
    for part in (*function.args.defaults, *function.body):
        _rename_names(part, {**names, **arguments})


def _rename_names(part: ast.AST, names: Mapping[str, str]) -> None:
    for node in ast.walk(part):
        if isinstance(node, ast.Name):
            node.id = names.get(node.id, node.id)
        elif isinstance(node, ast.arg):  # of an inner function
            node.arg = names.get(node.arg, node.arg)
        elif isinstance(node, ast.Nonlocal):
            node.names = [names.get(name, name) for name in node.names]
        elif isinstance(node, Function):
            node.name = names.get(node.name, node.name)
