"""One hierarchy written in every shape, by code that shares nothing with the readers."""

import csv
import io
import json

import openpyxl

from tests.support import lineage


def children_of(parents):
    children = [[] for _ in range(len(parents) + 1)]
    for node, parent in enumerate(parents):
        children[parent].append(node)
    return children


def columns(shape, parents, names):
    """The columns that hold a tree, by heading, and what a table of weights calls each node."""
    above = [names[parent] if parent >= 0 else "" for parent in parents]
    if shape == "parents":
        return {"Employee ID": names, "Reports To": above}, names
    if shape == "edges":  # the caller leaves the root's row out
        return {"parent": above, "child": names}, names
    paths = [lineage(parents, node) for node in range(len(parents))]
    if shape == "paths":
        cells = [" > ".join(names[node] for node in path) for path in paths]
        return {"Path": cells}, cells
    if shape == "outline":
        place = {c: str(at) for own in children_of(parents) for at, c in enumerate(own, 1)}
        cells = [".".join(place[node] for node in path) for path in paths]
        return {"WBS": cells}, cells
    assert shape == "levels"
    return {
        f"Level {depth + 1}": [names[path[depth]] if depth < len(path) else "" for path in paths]
        for depth in range(max(2, *map(len, paths)))
    }, names


def rows_of(table):
    return [list(table), *map(list, zip(*table.values(), strict=True))]


def as_csv(rows):
    csv.writer(text := io.StringIO()).writerows(rows)
    return text.getvalue()


def as_workbook(**sheets):
    """Each sheet has a title, and its whole numbers are stored as numbers."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in [["Plan for 2026"], [], *rows]:
            sheet.append([int(c) if str(c).isdecimal() else None if c == "" else c for c in row])
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def as_nested(parents, names):
    nodes = [{"name": name} for name in names]
    for node, parent in zip(nodes[1:], parents[1:], strict=True):
        nodes[parent].setdefault("children", []).append(node)
    return json.dumps(nodes[0])


def as_newick(parents, names):
    """Every node comes after its parent in ``parents``."""
    texts, children = {}, children_of(parents)
    for node in reversed(range(len(parents))):
        inner = ",".join(texts.pop(child) for child in children[node])
        name = "'" + names[node].replace("'", "''") + "'"
        texts[node] = f"({inner}){name}:0.5[&x=(1,2)]" if inner else f"{name}:1e-3"
    return f"[&R] {texts[0]};\n"
