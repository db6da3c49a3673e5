"""Each layer of the kernel, and each module of the package, uses only what lies below it."""

import ast
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
FRONT_PAGE = (ROOT / "mnds_core.pyx").read_text("utf-8")
INCLUDED = re.findall(r'^include "include/(\w+)/(\w+\.pxi)"', FRONT_PAGE, re.M)
LAYERS = list(dict.fromkeys(layer for layer, _ in INCLUDED))
DEFINITION = re.compile(
    r"^(?:cdef|def) [^=(\n]*?(\w+)\(|^cdef (?:struct|enum|class) (\w+)|^    ([A-Z_]{2,})\b(?!:)",
    re.M,
)
#: From the bottom up. A module may import those in earlier lines, and its own package.
MODULES = [
    ["_version", "_types", "_errors", "_extras", "_files", "_limits", "_text", "_warnings"],
    ["_cpu", "_core_baseline"],
    ["_dispatch"],
    ["_input"],
    ["_ranking", "_selection", "_archive"],
    ["_compromise", "_plot"],
    ["__init__"],
    ["integrations"],
    ["_command", "_pyinstaller"],
    ["bench", "__main__"],
]
#: The same within _command.
COMMAND = [
    ["__init__"],
    ["limits", "options", "progress", "running", "units"],
    ["cells"],
    ["names"],
    ["dates", "table"],
    ["checks", "header", "marks", "pooling"],
    ["assembly", "numbers"],
    ["conditions", "formats", "violations", "writing"],
    ["arguments", "optuna"],
    ["objectives"],
    ["contest"],
    ["decision", "plot"],
    ["main"],
]


def code_of(layer):
    texts = [path.read_text("utf-8") for path in (ROOT / "include" / layer).glob("*.pxi")]
    text = "\n".join(texts + [FRONT_PAGE] * (layer == "routes"))
    return re.sub(r'(?s:""".*?""")|"[^"\n]*"|#.*', "", text)


def test_every_file_is_included_with_its_layer():
    files = {(path.parent.name, path.name) for path in (ROOT / "include").rglob("*.pxi")}
    assert files == set(INCLUDED)
    assert sorted(INCLUDED, key=lambda file: LAYERS.index(file[0])) == INCLUDED


def test_the_front_pages_functions_stand_after_the_routes():
    before, _, after = FRONT_PAGE.partition("\ncdef ")
    assert re.findall(r"include/(\w+)/", before)[-1] == "routes"
    assert "\ncdef " not in after[after.index('\ninclude "') :]


def test_the_manual_lists_the_layers_in_their_order():
    manual = (ROOT / "docs/algorithm.md").read_text("utf-8")
    assert re.findall(r"^\| `(\w+)` \|", manual, re.M) == ["platform", *LAYERS]


@pytest.mark.parametrize("layer", LAYERS[1:])
def test_no_layer_is_used_from_below(layer):
    defined = {"".join(groups) for groups in DEFINITION.findall(code_of(layer))}
    assert defined
    for lower in LAYERS[: LAYERS.index(layer)]:
        used = re.findall(r"(?<![.\w])(?:(\w+)\(|([A-Z]\w+))", code_of(lower))
        assert not defined & {"".join(groups) for groups in used}, lower


def imported_by(path):
    """The full name of each module that it imports, and of each thing that it takes from one."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize(("package", "order"), [("mnds", MODULES), ("mnds._command", COMMAND)])
def test_imports_go_one_way(package, order):
    height = {name: i for i, names in enumerate(order) for name in names}
    folder = ROOT / "src" / package.replace(".", "/")
    for path in folder.rglob("*.py"):
        own = path.relative_to(folder).parts[0].removesuffix(".py")
        for name in imported_by(path):
            if f"{name}.".startswith(f"{package}."):
                part = name.removeprefix(package).lstrip(".").partition(".")[0]
                other = part if part in height else "__init__"
                assert other == own or height[other] < height[own], (path, name)
