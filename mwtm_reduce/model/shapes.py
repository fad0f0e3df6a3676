"""Trees, tables and labels in the forms that Python's libraries hold them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.model.arrays import Ints
from mwtm_reduce.model.names import Names, Numbered
from mwtm_reduce.model.roll_up import without_background
from mwtm_reduce.model.tree import NO_NODE, Tree

_COLUMNS_BEFORE_MERGES = 2  # a frame's index, and the number of the cluster that a row makes


def as_tree(parent: Any, nodes: Iterable[object] | None = None) -> Tree:
    """``nodes`` names the nodes of an array, and puts those that have names in order."""
    if isinstance(parent, Tree):
        return parent
    parent = getattr(parent, "children_", parent)  # a fitted clustering of scikit-learn
    if (mapping := _as_mapping(parent)) is not None:
        if all(isinstance(above, Hashable) and above in mapping for above in mapping.values()):
            mapping = {node: None if above == node else above for node, above in mapping.items()}
        return Tree.from_mapping(mapping) if nodes is None else _in_order(mapping, list(nodes))
    if _is_matrix(parent):
        if (merged := linkage_parents(np.asarray(parent))) is None:
            raise InputError(
                "this is no linkage matrix, nor children_: each cluster must be merged just once. "
                "Of a table of parents, pass only their column"
            )
        return Tree(merged, nodes)
    if loops := _own_parents(parent):
        parent = np.array(parent, dtype=np.int64)
        parent[loops] = NO_NODE
    return Tree(parent, nodes)


def _own_parents(parent: Any) -> list[int]:
    """The roots of a parent vector that has no -1 to mark them."""
    if not isinstance(parent, list | tuple | range) and not hasattr(parent, "dtype"):
        return []
    array = np.asarray(parent)
    if array.ndim != 1 or array.dtype.kind not in "iu" or (array < 0).any():
        return []
    return list(np.flatnonzero(array == np.arange(len(array))))


def parent_warnings(parent: Any) -> tuple[str, ...]:
    """A vector that counts from 1 may still read as a forest, but as another one."""
    if len(loops := _own_parents(parent)) < 2 or _as_mapping(parent) is not None:
        return ()
    return (
        f"{len(loops)} nodes are their own parent, such as {loops[0]} and {loops[1]}, and were "
        "taken for roots; if the parents count from 1, with 0 for the root, pass "
        "numpy.asarray(parent) - 1, and if this is a forest, mark its roots with -1",
    )


def order_warnings(tree: Tree) -> tuple[str, ...]:
    """For a table whose rows follow the tree's order, where they may be meant by number."""
    if isinstance(tree.names, Numbered):
        return ()
    numbers = list(map(str, range(len(tree))))
    if tree.names == numbers or set(tree.names) != set(numbers):
        return ()
    return (
        f"the rows follow the order in which the tree lists its nodes ({', '.join(tree.names[:4])}"
        ", ...), not their numbers; if row i is for node i, pass nodes=range(n)",
    )


def _as_mapping(tree: Any) -> Mapping[Any, Any] | None:
    """Each node's parent, unless nodes are known by their positions."""
    if hasattr(tree, "is_directed"):
        return _graph_parents(tree)
    if isinstance(tree, Mapping):
        lists = (v for v in tree.values() if isinstance(v, Iterable) and not isinstance(v, str))
        has_children = any(not isinstance(v, tuple) or v not in tree for v in lists)
        return _parents_of_children(tree) if has_children else tree
    if not hasattr(tree, "to_dict") or _is_matrix(tree):
        return None
    # A column of a data frame holds the labels of parents, or else positions with -1 for a root.
    mapping: dict[Any, Any] = tree.to_dict()
    if len(mapping) < len(tree):
        raise InputError("the index of the parent column names a node twice")
    return None if list(mapping) == list(range(len(tree))) and tree.dtype.kind == "i" else mapping


def _in_order(mapping: Mapping[Any, Any], nodes: list[object]) -> Tree:
    keys, names = {str(node): node for node in mapping}, Names(nodes, "node")
    if set(names) == set(keys):
        return Tree.from_mapping({keys[name]: mapping[keys[name]] for name in names})
    if len(names) == len(keys) and set(mapping) == set(range(len(names))):
        numbered = Tree.from_mapping({node: mapping[node] for node in range(len(names))})
        return Tree(numbered.parent, names)
    raise InputError(f"{quoted(min(set(names) ^ set(keys)))} is in only one of the tree and nodes")


def _parents_of_children(children: Mapping[Any, Any]) -> dict[Any, Any]:
    parents: dict[Any, Any] = {}
    for node, own in children.items():
        if isinstance(own, str) or not isinstance(own, Iterable | None):
            raise InputError(f"the children of {quoted(node)} must be a list, as the others are")
        if isinstance(own, Mapping) and any(own.values()):
            raise InputError(f"list the children of {quoted(node)}, and give each its own key")
        parents.setdefault(node, None)
        for child in () if own is None else own:
            if not isinstance(child, Hashable):
                raise InputError(f"the child {quoted(child)} of {quoted(node)} is not a name")
            if parents.get(child) not in (None, node):
                both = f"{quoted(parents[child])} and {quoted(node)}"
                raise InputError(
                    f"{quoted(child)} is a child of both {both}; a node has one parent"
                )
            parents[child] = node
    return parents


def _graph_parents(graph: Any) -> dict[Any, Any]:
    """Edges lead away from the roots, or else all towards them."""
    parents = dict.fromkeys(graph.nodes)
    if graph.is_directed():
        for above in (graph.pred, graph.succ):
            if all(len(above[node]) <= 1 for node in parents):
                return {node: next(iter(above[node]), None) for node in parents}
        odd = next(node for node in parents if len(graph.pred[node]) > 1)
        raise InputError(f"the graph is no tree: {quoted(odd)} has more than one parent")
    if (root := graph.graph.get("root")) not in parents:
        raise InputError("an undirected graph has no root; pass networkx.bfs_tree(graph, root)")
    reached, seen = [root], {root}
    for node in reached:
        for child in graph.adj[node].keys() - seen:
            parents[child] = node
            seen.add(child)
            reached.append(child)
    if len(reached) != len(parents) or graph.number_of_edges() != len(parents) - 1:
        raise InputError("the graph is no tree: it has a cycle, or is not connected")
    return parents


def _is_matrix(tree: Any) -> bool:
    if isinstance(tree, list | tuple):
        return len(np.shape(tree[:1])) == 2
    return getattr(tree, "ndim", None) == 2


def linkage_parents(matrix: Any, first: int = 0) -> Ints | None:
    """The tree of a linkage matrix, or None if no two columns merge each cluster just once.

    As in SciPy, the n leaves come first, and row i makes node n + i. ``first`` is the number of
    the first leaf.

    >>> linkage_parents(np.array([[0, 2, 0.5, 2], [1, 3, 0.9, 3]])).tolist()
    [3, 4, 3, 4, -1]
    """
    if matrix.dtype.kind not in "iuf":
        return None
    rows, columns = matrix.shape
    for left in range(min(columns - 1, _COLUMNS_BEFORE_MERGES + 1)):
        merged = matrix[:, left : left + 2].ravel() - first
        if (np.sort(merged) == np.arange(2 * rows)).all():
            parents = np.full(2 * rows + 1, NO_NODE)
            parents[merged.astype(np.int64)] = rows + 1 + np.arange(2 * rows) // 2
            return parents
    return None


def align_frame(parent: Any, frame: Any, nodes: Iterable[object] | None) -> tuple[Tree, Any]:
    """Match a data frame's rows to nodes: by label, or by position under a default index."""
    if set(frame.index) == set(range(len(frame))):
        frame = frame.sort_index()  # these are positions, which sorting the frame must not change
    labels = Names(frame.index, "node")
    unlabelled = list(frame.index) == list(range(len(frame)))
    names_array = nodes is None and not unlabelled and _as_mapping(parent) is None
    tree = as_tree(parent, labels if names_array else nodes)
    table = frame.to_numpy(dtype=object, copy=True, na_value=None)
    rows = [labels.find(name) for name in tree.names]
    if None not in rows and len(rows) == len(labels):
        return tree, table[rows]
    if unlabelled:
        return tree, table
    odd = min(set(labels) ^ set(tree.names))
    raise InputError(f"{quoted(odd)} is in only one of the tree and the data frame's index")


def labelled_nodes(tree: Tree, labels: Any) -> tuple[list[tuple[int, Any]], tuple[str, ...]]:
    """From a mapping by node, or a list with a label for each leaf or each node. With warnings."""
    leaves, warnings = np.flatnonzero(tree.is_leaf).tolist(), list[str]()
    if hasattr(labels, "to_dict"):
        labels = _from_series(tree, labels, leaves, warnings)
    if isinstance(labels, Mapping):
        pairs = [(_node(tree, node), label) for node, label in labels.items()]
    else:
        labels = list(labels)
        if len(labels) not in (len(leaves), len(tree)):
            raise InputError(f"{len(labels)} labels were given for {len(leaves)} leaves")
        nodes = leaves if len(labels) == len(leaves) else list(range(len(tree)))
        pairs = list(zip(nodes, labels, strict=True))
        names = [] if isinstance(tree.names, Numbered) else [tree.names[node] for node in nodes]
        if all(map(str.isdecimal, names)) and names != sorted(names, key=int):
            warnings.append(
                "the labels follow the order in which the tree lists its nodes "
                f"({', '.join(names[:4])}, ...), not their numbers; if label i is for node i, "
                "pass dict(enumerate(labels))"
            )
    if not all(isinstance(label, Hashable) for _, label in pairs):
        raise InputError("a node has one label, such as a name or a number, and not a list")
    return [(node, label) for node, label in pairs if not _is_missing(label)], tuple(warnings)


def label_amounts(
    labelled: list[tuple[int, Any]], background: object
) -> tuple[Names, list[tuple[int, int, int]]]:
    """The tasks, which are the labels but for the background, and a count of 1 for each node."""
    distinct = sorted({label for _, label in labelled}, key=_natural_order)
    number = {label: at for at, label in enumerate(distinct)}
    if background in number:
        background = distinct[number[background]]  # as the labels spell it, such as 0.0 for 0
    amounts = [(node, number[label], 1) for node, label in labelled]
    return without_background(Names(distinct, "task"), amounts, background)


def _natural_order(label: Any) -> tuple[bool, Any]:
    return (False, label) if isinstance(label, Real) else (True, str(label))


def _from_series(tree: Tree, labels: Any, leaves: list[int], warnings: list[str]) -> Any:
    """A mapping if the index names the nodes, and a list if it only counts the rows."""
    index, is_numbered = list(labels.index), isinstance(tree.names, Numbered)
    nodes = [_find_node(tree, key) for key in index]
    if None not in nodes:
        if len(index) not in (len(leaves), len(tree)):
            return labels.to_dict()
        counts_rows = set(index) == set(range(len(index)))
        names_them_all = set(nodes) == set(leaves) or len(index) == len(tree)
        if is_numbered:
            is_by_node = names_them_all and not counts_rows
        else:
            is_by_node = names_them_all or not counts_rows
        if is_by_node:
            return labels.to_dict()
    if index != list(range(len(index))):
        warnings.append(
            "the labels were taken in their order, and their index was not used; to go by the "
            "index, pass labels.to_dict()"
        )
    return list(labels)


def _find_node(tree: Tree, name: object) -> int | None:
    """Labels that came through JSON have their nodes' numbers as text."""
    node = tree.names.find(name)
    if node is None and isinstance(tree.names, Numbered):
        return tree.names.find(f"n{name}")
    return node


def _node(tree: Tree, name: object) -> int:
    if (node := _find_node(tree, name)) is None:
        raise InputError(f"there is no node {quoted(name)}")
    return node


def _is_missing(label: object) -> bool:
    return label is None or (not isinstance(label, str) and str(label) in ("nan", "<NA>"))
