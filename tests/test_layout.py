"""No modules import each other in a circle. import-linter's layers see only whole folders."""

import ast

import networkx as nx

from tests.support import ROOT

MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "mwtm_reduce").rglob("*.py")
}


def imported_by(path):
    """Imports for type checking and inside functions count too."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            for alias in node.names:
                whole = f"{node.module}.{alias.name}"
                yield whole if whole in MODULES else node.module


def test_there_is_no_import_circle():
    imports = nx.DiGraph(
        (name, other)
        for name, path in MODULES.items()
        for other in imported_by(path)
        if other in MODULES and name != "mwtm_reduce"  # it only lists the public names
    )
    assert imports.number_of_edges() > len(MODULES)
    assert [part for part in nx.strongly_connected_components(imports) if len(part) > 1] == []
