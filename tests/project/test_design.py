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
    """Yield every name that is imported, also late or for annotations."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = ".".join(
                [*package[: len(package) + 1 - node.level] * bool(node.level), *filter(None, [node.module])]
            )
            yield from (f"{base}.{alias.name}" for alias in node.names)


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


LAYERS = {
    "bandpath": [["common", "demo"], ["miqp", "data"], ["artifact"], ["learn", "targets"], ["page"], ["cli"]],
    "bandpath_rt": [["artifact"], ["signal", "tracker"], ["solver"], ["detect"]],
}


def test_each_package_imports_only_from_those_below_it():
    for name, package, tree in SOURCES:
        top, own, *_ = *name.split("."), ""
        depth = {part: depth for depth, layer in enumerate(LAYERS[top]) for part in layer}
        used = {each.split(".")[1] for each in imports(package, tree) if each.startswith(top + ".")}
        for other in used & depth.keys() - {own} if own in depth else ():
            assert depth[other] < depth[own], (name, other)


def test_no_learner_knows_of_another():
    learners = list(modules("builder/bandpath/learn/learners/[a-z]*.py"))
    assert learners
    for name, package, tree in learners:
        assert not [each for each in imports(package, tree) if ".learners" in each], name


def test_no_test_imports_another():
    for name, package, tree in modules("tests/**/*.py"):
        assert not [each for each in imports(package, tree) if ".test_" in each], name


def test_the_runtime_reaches_nothing_by_a_name_in_a_string():
    forbidden = {"__import__", "import_module", "eval", "exec", "globals", "vars", "__dict__"}
    forbidden |= {"getattr", "setattr", "delattr"}
    for name, _, tree in modules("runtime/bandpath_rt/**/*.py"):
        used = {getattr(node, "id", None) or getattr(node, "attr", None) for node in ast.walk(tree)}
        # `Loading` takes the modules that it drops off their packages.
        assert used & forbidden == ({"setattr"} if name == "bandpath_rt.base" else set()), name
        classes = (node for node in ast.walk(tree) if isinstance(node, ast.ClassDef))
        assert not [each.name for each in classes if "__getattr__" in ast.dump(each)], name
