"""Joins modules of the runtime into one, since each takes a board's RAM and a block of its flash.

A module is named by its path in the package, as ("solver", "sweep"), and the package itself as ().
"""

import ast
from collections.abc import Mapping, Sequence

Module = tuple[str, ...]
PACKAGE = "bandpath_rt"


def module_of(file: str) -> Module:
    return tuple(part for part in file.removesuffix(".py").split("/") if part != "__init__")


def source_of(node: ast.ImportFrom, file: str) -> Module:
    """Return the module that a relative import in this file is from."""
    package = tuple(file.split("/")[:-1])
    return (*package[: len(package) + 1 - node.level], *(node.module.split(".") if node.module else ()))


def concatenated(
    trees: Mapping[str, ast.Module], groups: Mapping[str, Sequence[str]]
) -> dict[str, ast.Module]:
    """Return the files that are left, when each key of `groups` is made of the files listed for it."""
    homes = {file: file for file in trees} | {file: home for home, files in groups.items() for file in files}
    module_homes = {module_of(file): home for file, home in homes.items()}
    new_names: dict[Module, dict[str, str]] = {}
    for home, files in groups.items():
        # The module that gives the file its name has public names, which must stay.
        ranked = sorted(files, key=lambda file: file != home)
        new_names |= _told_apart({module_of(file): trees[file] for file in ranked})
    for file, tree in trees.items():
        _Imports(file, homes[file], module_homes, new_names).visit(tree)
    return {
        home: ast.Module([part for file in groups.get(home, [home]) for part in trees[file].body], [])
        for home in sorted(set(homes.values()))
    }


def top_names(tree: ast.Module | ast.ClassDef) -> set[str]:
    """Return the names that a body defines or assigns."""
    names = set()
    for statement in tree.body:
        if isinstance(statement, ast.FunctionDef | ast.ClassDef):
            names.add(statement.name)
        elif isinstance(statement, ast.Assign | ast.AnnAssign):
            stored = (node for node in ast.walk(statement) if isinstance(node, ast.Name))
            names.update(node.id for node in stored if isinstance(node.ctx, ast.Store))
    return names


def _told_apart(trees: Mapping[Module, ast.Module]) -> dict[Module, dict[str, str]]:
    """Rename what an earlier module also defines, and return the new names."""
    taken: set[str] = set()
    new_names = {}
    for module, tree in trees.items():
        new_names[module] = new = {name: "_".join([name, *module]) for name in top_names(tree) & taken}
        taken |= top_names(tree)
        for node in ast.walk(tree):
            if isinstance(node, ast.Name):
                node.id = new.get(node.id, node.id)
            elif isinstance(node, ast.Global):
                node.names = [new.get(name, name) for name in node.names]
            elif isinstance(node, ast.arg) and node.arg in new:
                raise ValueError(f"{'/'.join(module)} cannot be joined, as {node.arg} is also an argument")
        for statement in tree.body:
            if isinstance(statement, ast.FunctionDef | ast.ClassDef):
                statement.name = new.get(statement.name, statement.name)
    return new_names


class _Imports(ast.NodeTransformer):
    """Points a file's imports at where things now are."""

    def __init__(
        self, file: str, home: str, homes: Mapping[Module, str], new_names: Mapping[Module, Mapping[str, str]]
    ) -> None:
        self._file = file
        self._home = home
        self._homes = homes
        self._new_names = new_names

    def visit_Import(self, node: ast.Import) -> ast.AST:
        package, *module = node.names[0].name.split(".")
        if package == PACKAGE and tuple(module) in self._homes:
            return self._module_import(tuple(module), node.names[0].asname)
        return node

    def _module_import(self, module: Module, name: str | None) -> ast.Import:
        return ast.Import([ast.alias(".".join([PACKAGE, *module_of(self._homes[module])]), name)])

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.AST | list[ast.stmt]:
        if not node.level:
            return node
        module = source_of(node, self._file)
        new = self._new_names.get(module, {})
        inner = (*module, node.names[0].name)
        is_of_modules = inner in self._homes
        if is_of_modules and module_of(self._homes[inner]) != inner:
            return self._module_import(inner, node.names[0].name)
        if module in self._homes and not is_of_modules:
            if self._homes[module] == self._home:
                renamed = [alias.name for alias in node.names if alias.name in new]
                return [ast.parse(f"{name} = {new[name]}").body[0] for name in renamed] or [ast.Pass()]
            module = module_of(self._homes[module])
        names = [
            ast.alias(new[alias.name], alias.name) if alias.name in new else alias for alias in node.names
        ]
        return _relative_import(tuple(self._home.split("/")[:-1]), module, names)


def _relative_import(package: Module, module: Module, names: list[ast.alias]) -> ast.ImportFrom:
    shared = 0
    while shared < min(len(package), len(module)) and package[shared] == module[shared]:
        shared += 1
    return ast.ImportFrom(".".join(module[shared:]) or None, names, 1 + len(package) - shared)
