"""An MWTM instance: a tree, tasks and exact weights."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, ItemError, quoted
from mwtm_reduce.problem.arrays import first_repeat
from mwtm_reduce.problem.names import Names, names_for
from mwtm_reduce.problem.tree import Tree
from mwtm_reduce.problem.units import FORBIDDEN, Number, scale, to_number
from mwtm_reduce.problem.weights import DenseWeights, SparseWeights, Weights


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """Build one with ``from_table`` or ``from_entries``.

    >>> instance = Instance.from_table({"hq": None, "lab": "hq"}, [[3], [5.5]], tasks=["survey"])
    >>> instance.weight("lab", "survey")
    Decimal('5.5')
    """

    tree: Tree
    tasks: Names
    weights: Weights
    decimals: int = 0
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.weights.shape != (len(self.tree), len(self.tasks)):
            raise InputError(
                f"the weights have {self.weights.shape[0]} rows and {self.weights.shape[1]} "
                f"columns, but there are {len(self.tree)} nodes and {len(self.tasks)} tasks"
            )
        if self.weights.spans().sum() > limits.TOTAL_WEIGHT:
            raise InputError(
                "the weights are too large for exact arithmetic: their range could pass "
                f"{to_number(limits.TOTAL_WEIGHT, self.decimals):,}; round or rescale them"
            )

    @classmethod
    def from_table(
        cls,
        parent: Any,
        weights: Any,
        *,
        nodes: Iterable[object] | None = None,
        tasks: Iterable[object] | None = None,
    ) -> Instance:
        """Build an instance with a row of weights per node. None or NaN forbids a pair.

        ``parent`` is an array of positions (-1 for a root) or a mapping ``{node: parent}``.
        ``weights`` is an array, nested lists, or a data frame whose index names the nodes.
        """
        if hasattr(weights, "columns"):
            tasks = list(weights.columns if tasks is None else tasks)
            if weights.columns.is_unique and set(tasks) <= set(weights.columns):
                weights = weights[tasks]
            tree, weights = _align_frame(parent, weights, nodes)
        else:
            tree = _as_tree(parent, nodes)
        table = weights if isinstance(weights, np.ndarray) else np.array(weights, dtype=object)
        if table.ndim != 2:
            raise InputError("the weights must be a table: a row per node, a column per task")
        if isinstance(table, np.ma.MaskedArray):
            table = np.where(np.ma.getmaskarray(table), np.nan, table.data)
        scaled = scale(np.asarray(table), table.shape[1])
        names = names_for(tasks, table.shape[1], "task")
        return cls(tree, names, DenseWeights(scaled.units), scaled.decimals, scaled.warnings)

    @classmethod
    def from_entries(
        cls,
        parent: Any,
        tasks: Iterable[object],
        entries: Iterable[tuple[object, object, object]],
        *,
        default_weight: object = None,
        nodes: Iterable[object] | None = None,
    ) -> Instance:
        """Build a sparse instance from ``(node, task, weight)`` entries, given by name.

        Unlisted pairs get ``default_weight``; None forbids them.
        """
        tree, names = _as_tree(parent, nodes), Names(tasks, "task")
        if hasattr(entries, "itertuples"):
            entries = entries.itertuples(index=False)
        rows, columns, values = [], [], []
        for at, (node, task, weight) in enumerate(entries):
            row, column = tree.names.find(str(node)), names.find(str(task))
            if row is None or column is None:
                kind, name = ("node", node) if row is None else ("task", task)
                raise ItemError(f"there is no {kind} {quoted(name)}", [at])
            rows.append(row)
            columns.append(column)
            values.append(weight)
        node_of, task_of = np.array(rows, dtype=np.int64), np.array(columns, dtype=np.int64)
        if twice := first_repeat(node_of * len(names) + task_of):
            node, task = tree.names[rows[twice[0]]], names[columns[twice[0]]]
            raise ItemError(f"{quoted(node)} has two weights for {quoted(task)}", twice[::-1])
        scaled = scale(np.fromiter([*values, default_weight], dtype=object), len(names))
        weights = SparseWeights.from_pairs(
            (len(tree), len(names)), node_of, task_of, scaled.units[:-1], float(scaled.units[-1])
        )
        return cls(tree, names, weights, scaled.decimals, scaled.warnings)

    @property
    def nodes(self) -> Names:
        return self.tree.names

    def weight(self, node: object, task: object) -> Number | None:
        """The weight of a pair, or None if it is forbidden."""
        row, column = self.nodes.find(str(node)), self.tasks.find(str(task))
        if row is None or column is None:
            raise KeyError(node if row is None else task)
        return self.number(self.weights.at(np.array([row]), np.array([column]))[0])

    def number(self, units: float) -> Number | None:
        """The weight that some units stand for, or None for a forbidden pair."""
        return None if units == FORBIDDEN else to_number(int(units), self.decimals)

    def __repr__(self) -> str:
        return f"<Instance: {len(self.tree)} nodes, {len(self.tasks)} tasks>"


def _as_tree(parent: Any, nodes: Iterable[object] | None) -> Tree:
    if isinstance(parent, Tree):
        return parent
    if isinstance(parent, Mapping):
        return Tree.from_mapping(parent)
    if not hasattr(parent, "to_dict"):
        return Tree(parent, nodes)
    # A column of a data frame holds the labels of parents, or else positions with -1 for a root.
    mapping = parent.to_dict()
    if len(mapping) < len(parent):
        raise InputError("the index of the parent column names a node twice")
    if list(mapping) == list(range(len(parent))) and parent.dtype.kind == "i":
        return Tree(parent, nodes)
    return Tree.from_mapping(mapping)


def _align_frame(parent: Any, frame: Any, nodes: Iterable[object] | None) -> tuple[Tree, Any]:
    """Match a data frame's rows to nodes: by label, or by position under a default index."""
    if set(frame.index) == set(range(len(frame))):
        frame = frame.sort_index()  # these are positions, which sorting the frame must not change
    labels = Names(frame.index, "node")
    unlabelled = list(frame.index) == list(range(len(frame)))
    tree = _as_tree(parent, labels if nodes is None and not unlabelled else nodes)
    table = frame.to_numpy(dtype=object, copy=True, na_value=None)
    rows = [labels.find(name) for name in tree.names]
    if None not in rows and len(rows) == len(labels):
        return tree, table[rows]
    if unlabelled:
        return tree, table
    odd = min(set(labels) ^ set(tree.names))
    raise InputError(f"{quoted(odd)} is in only one of the tree and the data frame's index")
