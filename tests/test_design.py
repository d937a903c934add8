"""The rules that keep the code easy to follow."""

import ast
from graphlib import TopologicalSorter

from tools.boards import ROOT


def modules(*patterns):
    """Yield each file's dotted name, its package and its tree."""
    for pattern in patterns:
        base = ROOT / pattern.split("/")[0] if pattern.startswith(("builder", "runtime")) else ROOT
        for path in ROOT.glob(pattern):
            parts = path.relative_to(base).with_suffix("").parts
            yield ".".join(parts).removesuffix(".__init__"), parts[:-1], ast.parse(path.read_text())


def imports(package, tree):
    """Yield every name that is imported, late, for annotations, or through `borrow`."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = ".".join(
                [*package[: len(package) + 1 - node.level] * bool(node.level), *filter(None, [node.module])]
            )
            yield from (f"{base}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Call) and getattr(node.func, "id", "") == "borrow":
            names = [part.value for part in ast.walk(node.args[0]) if isinstance(part, ast.Constant)]
            yield from (f"bandpath_rt.{name}" for name in names)


SOURCES = list(modules("builder/bandpath/**/*.py", "runtime/bandpath_rt/**/*.py"))


def test_there_is_no_circle_of_imports():
    names = {name for name, _, _ in SOURCES} | {"bandpath_rt._native"}
    graph = {
        name: {target if target in names else target.rpartition(".")[0] for target in imports(package, tree)}
        & names - {name}
        for name, package, tree in SOURCES
    }
    assert len(list(TopologicalSorter(graph).static_order())) == len(names)


def test_no_private_name_is_used_across_modules():
    for name, package, tree in SOURCES:
        assert not [
            each for each in imports(package, tree) if "._" in each and not each.endswith("._native")
        ], name
        attributes = [node for node in ast.walk(tree) if isinstance(node, ast.Attribute)]
        own = {node.attr for node in attributes if getattr(node.value, "id", "") == "self"}
        own |= {node.name for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)}
        assert not {node.attr for node in attributes if node.attr[0] == "_" and node.attr[1] != "_"} - own, (
            name
        )


def test_data_flows_one_way():
    for pattern, forbidden in [
        ("runtime/bandpath_rt/**/*.py", "bandpath"),
        ("tests/**/*.py", "benchmarks"),
        ("benchmarks/**/*.py", "tests"),
        ("tools/**/*.py", "tests"),
    ]:
        for name, package, tree in modules(pattern):
            assert forbidden not in {each.split(".")[0] for each in imports(package, tree)}, name
