"""An instance whose tree is a table, a sheet, nested JSON, Newick or a linkage matrix."""

from __future__ import annotations

from mwtm_reduce.errors import InputError
from mwtm_reduce.formats import linkage, nested_json, newick_tree
from mwtm_reduce.formats.json_text import Json
from mwtm_reduce.formats.options import ReadingOptions
from mwtm_reduce.formats.tables import reader
from mwtm_reduce.formats.tables.sheet import workbook
from mwtm_reduce.formats.tables.sheet.cells import CellRows
from mwtm_reduce.formats.tables.sheet.csv_text import parse_csv
from mwtm_reduce.formats.tables.tree.hierarchy import Hierarchy
from mwtm_reduce.formats.text import PathLike, SourceFile, blaming, decode, display_name, read_bytes
from mwtm_reduce.model.instance import Instance


def parse_instance(
    content: Json | SourceFile | bytes, path: PathLike, options: ReadingOptions
) -> Instance:
    """``content`` is that of ``path``: parsed JSON, other text, a workbook or an array."""
    weights, encoding, strict = options.weights, options.encoding, options.strict
    tree: CellRows | Hierarchy
    is_workbook = isinstance(content, bytes) and workbook.is_workbook(content)
    if isinstance(content, bytes) and not is_workbook:
        tree = linkage.from_npy(content, SourceFile(display_name(path), "", strict))
    elif isinstance(content, bytes):
        source = SourceFile(display_name(path), "", strict)
        tree = workbook.parse_sheet(
            content, source, options.sheet, "--sheet", spoken_for=[options.weights_sheet]
        )
    elif isinstance(content, Json):
        tree = nested_json.parse_tree(content, options)
    elif newick_tree.is_newick(content):
        tree = newick_tree.parse_tree(content)
    else:
        tree = parse_csv(content, options.delimiter, tree=weights is not None)
    # Where only the weights are in a workbook, --sheet means theirs.
    sheet = options.weights_sheet or (None if is_workbook else options.sheet)
    second = None
    if weights is not None:
        with blaming(name := display_name(weights)):
            data = read_bytes(weights)
            if workbook.is_workbook(data):
                taken = tree.sheet if isinstance(tree, CellRows) and data == content else None
                source = SourceFile(name, "", strict)
                second = workbook.parse_sheet(data, source, sheet, "--weights-sheet", taken)
            else:
                source = decode(data, name, encoding=encoding, strict=strict)
                second = parse_csv(source, options.delimiter)
    elif sheet is not None and is_workbook:
        assert isinstance(content, bytes)
        source = SourceFile(display_name(path), "", strict)
        second = workbook.parse_sheet(content, source, sheet, "--weights-sheet")
    if sheet is not None and (second is None or second.sheet is None):
        raise InputError("--sheet and --weights-sheet are for workbooks")
    if isinstance(tree, CellRows) and not (options.tree_columns or options.flat):
        tree = linkage.from_rows(tree) or tree
    if isinstance(tree, Hierarchy) and options.label_column and tree.labels is None:
        raise InputError("--label-column needs a tree that has columns or keys")
    return reader.parse_instance(tree, second, options)
