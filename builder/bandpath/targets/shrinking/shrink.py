"""Makes the runtime's source small for a board, so that its authors need not.

It leaves out what is for the host or for type checkers, joins modules, and shortens names.
"""

import ast
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from .join import concatenated, module_of
from .leave_out import leave_out
from .rename import Function, defined, imported, shorten_names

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
_HOT_MODULES = ("detect/", "signal/", "tracker", "native_board")
_HOT_BUILTINS = ("abs", "any", "int", "iter", "len", "type")


def shrunk(
    sources: Mapping[str, str],
    groups: Mapping[str, Sequence[str]],
    foreign: Iterable[str],
    minimal: str = "",
    absent: Collection[str] = (),
    viper: bool = False,
) -> dict[str, str]:
    """Take a board's modules, and the groups of them to join. `foreign` has the C kernel's names.

    For a minimal runtime, take the value of MINIMAL, and the files that are left out.
    With `viper`, each function that takes a pointer is marked for MicroPython's compiler of that name.
    """
    settled = _ForBoard({"ON_BOARD": True, "MINIMAL": minimal})
    trees = {name: settled.visit(ast.parse(text)) for name, text in sources.items()}
    public = [scope for name, tree in trees.items() for scope in _public_scopes(name, tree)]
    if minimal:
        names = {name for scope in public for name in defined(scope) if not name.startswith("_")}
        leave_out(trees, absent, names - set(_FOR_WINDOWS))
    kept = {*foreign, *_PUBLIC_CLASSES}
    kept.update(part for name in sources for part in module_of(name))
    kept.update(name for scope in public for name in defined(scope) if not name.startswith("_"))
    functions = (part for scope in public for part in scope.body if isinstance(part, Function))
    keyworded = [function for function in functions if not function.name.startswith("_")]
    trees = concatenated(trees, groups)
    shorten_names(trees, kept, keyworded)
    return {
        name: _near_builtins(groups.get(name, [name]), tree) + ast.unparse(_Stripped(tree, viper).visit(tree))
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

    def __init__(self, tree: ast.Module, viper: bool) -> None:
        self._viper = viper
        used = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
        self._unused = {"ON_BOARD", "const"} | {name for name in imported(tree.body) if name not in used}

    def generic_visit(self, node: ast.AST) -> ast.AST:
        super().generic_visit(node)
        if isinstance(node, ast.Module | ast.ClassDef | Function):
            node.body = [part for part in node.body if not isinstance(part, ast.Pass)] or [ast.Pass()]
        return node

    def visit_Expr(self, node: ast.Expr) -> ast.AST:
        return ast.Pass() if isinstance(node.value, ast.Constant) else node

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST:
        return ast.Assign([node.target], node.value, lineno=0) if node.value else ast.Pass()

    def visit_FunctionDef(self, node: Function) -> ast.AST:
        if node.name == "const":  # the compiler knows it
            return ast.Pass()
        kinds = [ast.unparse(each.annotation).strip("'") for each in node.args.args if each.annotation]
        returns, node.returns = node.returns, None
        self.generic_visit(node)
        if self._viper and any(kind.startswith("ptr") for kind in kinds):
            node.decorator_list = [ast.Attribute(ast.Name("micropython"), "viper")]
            node.returns = returns if isinstance(returns, ast.Name) else None
            for argument, kind in zip(node.args.args, kinds, strict=True):
                argument.annotation = ast.Name(kind) if kind in ("int", "ptr8", "ptr32") else None
        return node

    def visit_arg(self, node: ast.arg) -> ast.AST:
        return ast.arg(node.arg)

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
    if name.startswith(("detect/", "solver/", "signal/calibrate")):
        yield from (
            node for node in tree.body if isinstance(node, ast.ClassDef) and node.name in _PUBLIC_CLASSES
        )
