"""A clustering's linkage matrix, as a table or as ``numpy.save`` writes it."""

from __future__ import annotations

import io
from itertools import takewhile
from typing import Any

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.formats.tables.sheet.cells import CellRows, Row
from mwtm_reduce.formats.tables.sheet.numerals import is_numeral
from mwtm_reduce.formats.tables.tree.hierarchy import Hierarchy
from mwtm_reduce.formats.text import SourceFile
from mwtm_reduce.model.shapes import linkage_parents
from mwtm_reduce.model.tree import Tree

_MOST_COLUMNS = 6  # an index, the new cluster, the two that it merges, their distance and its size
_MOST_ROWS_ABOVE = 5  # a header, and a few lines of titles


def from_npy(data: bytes, source: SourceFile) -> Hierarchy:
    try:
        matrix = np.load(io.BytesIO(data), allow_pickle=False)
    except Exception as error:  # NumPy lets through whatever its parsers raise
        raise source.error(f"the array cannot be read: {str(error).splitlines()[0]}") from None
    if matrix.ndim != 2 or (hierarchy := _hierarchy(matrix, source)) is None:
        raise source.error("this array is no linkage matrix; save a table of weights as CSV")
    return hierarchy


def from_rows(cell_rows: CellRows) -> Hierarchy | None:
    """None unless the rows below any header are numbers, and two columns merge each cluster."""
    rows = cell_rows.rows
    if not rows or len(rows[-1].cells) > _MOST_COLUMNS:
        return None
    numbers = list(takewhile(bool, map(_numbers, reversed(rows))))[::-1]
    above = rows[: len(rows) - len(numbers)]
    if len(above) > _MOST_ROWS_ABOVE or any(map(_is_data, above)):
        return None
    bodies = [numbers]
    if numbers and not _is_data(rows[len(above)]):
        bodies.append(numbers[1:])
    for body in bodies:
        # A single row of 0 and 1 may be anything, such as one edge.
        is_matrix = len(body) > 1 and len(set(map(len, body))) == 1
        if is_matrix and (tree := _hierarchy(np.array(body), cell_rows.source)):
            return tree
    return None


def _is_data(row: Row) -> bool:
    """A title or a header has no number, but that pandas heads unnamed columns 0, 1, 2, ..."""
    cells = [cell for cell in row.cells if cell]
    counts_columns = len(cells) > 1 and cells == [str(at) for at in range(len(cells))]
    return not counts_columns and any(map(is_numeral, cells))


def _numbers(row: Row) -> list[float]:
    """Empty unless every cell is a number."""
    try:
        return [float(cell.replace(",", ".")) for cell in row.cells]
    except ValueError:
        return []


def _hierarchy(matrix: Any, source: SourceFile) -> Hierarchy | None:
    """Nodes go by their numbers in the file, which SciPy counts from 0 and MATLAB from 1."""
    limits.require_within(2 * len(matrix) + 1, limits.NODES, "nodes")
    for first in (0, 1):
        parents = linkage_parents(matrix, first)
        # Each cluster is made before it is merged. The two ends of some edges are not.
        if parents is not None and (parents[:-1] > np.arange(len(parents) - 1)).all():
            tree = Tree(parents, range(first, first + len(parents)))
            return Hierarchy(source, tree, {"shape": "linkage"})
    return None
