"""An MWTM instance: a tree, tasks and exact weights."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, ItemError, quoted
from mwtm_reduce.model.arrays import Exact, Floats, Ints, first_repeat
from mwtm_reduce.model.display import Displayed
from mwtm_reduce.model.input_warnings import issues_warnings
from mwtm_reduce.model.names import Names, names_for
from mwtm_reduce.model.roll_up import rolled_up
from mwtm_reduce.model.scaling import scale, with_default
from mwtm_reduce.model.shapes import (
    align_frame,
    as_tree,
    label_amounts,
    labelled_nodes,
    order_warnings,
    parent_warnings,
)
from mwtm_reduce.model.tree import Tree
from mwtm_reduce.model.units import FORBIDDEN, Doubles, Number, to_number
from mwtm_reduce.model.weights import DenseWeights, SparseWeights, Weights, total_range


@dataclass(frozen=True, eq=False, repr=False)
class Instance(Displayed):
    """A tree, tasks and exact weights. Build one with a ``from_`` method, or ``read_instance``.

    Attributes:
        nodes, tasks: Their names, in order. Names are always text.
        warnings: What was guessed or left out while it was built. Each was also issued as an
            ``InputWarning``.
        read_as: How its tables were read, or None.

    Example:
        >>> Instance.from_table({"hq": None, "lab": "hq"}, [[3], [5.5]], tasks=["survey"])
        <Instance: 2 nodes, 1 tasks>
    """

    tree: Tree
    tasks: Names
    weights: Weights
    decimals: int = 0
    """The decimal places of a unit."""
    warnings: tuple[str, ...] = ()
    doubles: Doubles | None = None
    """None if the weights are stored as whole units."""
    infinities: Mapping[int, InputError] = field(default_factory=dict)
    """What is wrong with maximising (1) or minimising (-1), if an infinity would be the best."""
    labels: Sequence[str] | None = None
    """Names to show beside those of the nodes."""
    read_as: Mapping[str, Any] | None = None
    """The columns, roots and tasks that its tables were read with."""

    def __post_init__(self) -> None:
        if self.weights.shape != (len(self.tree), len(self.tasks)):
            raise InputError(
                f"the weights have {self.weights.shape[0]} rows and {self.weights.shape[1]} "
                f"columns, but there are {len(self.tree)} nodes and {len(self.tasks)} tasks"
            )

    @classmethod
    @issues_warnings
    def from_table(
        cls,
        parent: Any,
        weights: Any,
        *,
        nodes: Iterable[object] | None = None,
        tasks: Iterable[object] | None = None,
    ) -> Instance:
        """Build an instance from a row of weights for each node.

        Args:
            parent: The tree, as ``{node: parent}``; ``{parent: [children]}``; an array of the
                parents' positions, with -1 or its own for a root; a SciPy linkage matrix, as an
                array or a data frame, or scikit-learn's ``children_``, whose cluster i is ``ni``;
                or a networkx tree, directed or with ``graph["root"]``.
            weights: Nested lists or an array, in which None or NaN forbids a pair; a data frame
                whose index names the nodes; or a SciPy sparse array, which forbids what it lacks.
            nodes: The nodes' names in the order of the rows. By default that is the order in which
                the tree first mentions them, and the nodes of an array are ``n0``, ``n1``, ...
            tasks: The names of the columns, by default ``t0``, ``t1``, ...

        Returns:
            The instance.

        Raises:
            InputError: The parents are no tree, a weight is no number, or the sizes differ.

        Example:
            >>> tree = {"hq": None, "lab": "hq", "field": "hq"}
            >>> Instance.from_table(tree, [[9, 9], [1.5, 4], [3, None]], tasks=["map", "test"])
            <Instance: 3 nodes, 2 tasks>
        """
        if hasattr(weights, "columns"):
            tasks = list(weights.columns if tasks is None else tasks)
            if weights.columns.is_unique and set(tasks) <= set(weights.columns):
                weights = weights[tasks]
            instance = cls._from_rows(*align_frame(parent, weights, nodes), tasks)
        else:
            instance = cls._from_rows(as_tree(parent, nodes), weights, tasks)
            if nodes is None and not isinstance(parent, Tree):
                instance = instance._warned(order_warnings(instance.tree))
        return instance._warned(parent_warnings(parent))

    def _warned(self, warnings: tuple[str, ...]) -> Instance:
        return replace(self, warnings=self.warnings + warnings)

    @classmethod
    def _from_rows(cls, tree: Tree, weights: Any, tasks: Iterable[object] | None) -> Instance:
        is_array = isinstance(weights, np.ndarray) or hasattr(weights, "tocoo")
        table = weights if is_array else np.array(weights, dtype=object)
        if table.ndim != 2:
            raise InputError("the weights must be a table: a row per node, a column per task")
        if table.shape[0] != len(tree):
            raise InputError(f"the weights have {table.shape[0]} rows for {len(tree)} nodes")
        names = names_for(tasks, table.shape[1], "task")
        if hasattr(table, "tocoo"):
            stored = table.tocoo(copy=True)
            stored.sum_duplicates()
            pairs = stored.row.astype(np.int64), stored.col.astype(np.int64)
            return cls.from_pairs(tree, names, *pairs, with_default(stored.data, np.nan))
        if isinstance(table, np.ma.MaskedArray):
            table = np.where(np.ma.getmaskarray(table), np.nan, table.data)
        table = np.asarray(table)
        return cls._scaled(tree, names, table, DenseWeights, lambda at: divmod(at, len(names)))

    @classmethod
    @issues_warnings
    def from_labels(
        cls, tree: Any, labels: Any, score: str = "f1", *, background: object = None
    ) -> Instance:
        """Build an instance that asks which node best stands for each label of the leaves.

        Args:
            tree: As ``parent`` in ``from_table``.
            labels: A list in the order of the leaves, or a mapping by node. None is no label.
            score: "f1", "iou" or "sum", of the leaves under a node against those with a label.
            background: A label that counts towards a node's size but is no task, as 0 in a mask.

        Returns:
            An instance with a task for each distinct label.

        Raises:
            InputError: The labels do not fit the tree, or there is no such score.

        Example:
            >>> instance = Instance.from_labels({"all": ["a", "b", "c"]}, ["cat", "cat", "dog"])
            >>> instance.weight("all", "cat"), instance.weight("c", "cat")
            (Decimal('0.8'), 0)
        """
        parent, tree = tree, as_tree(tree)
        labelled, warnings = labelled_nodes(tree, labels)
        tasks, amounts = label_amounts(labelled, background)
        if not tasks:
            warnings += ("there is no task, since no node has a label other than the background",)
        node_of, task_of, scores = rolled_up(tree, amounts, score)
        values = np.array([*scores, 0], dtype=np.float64)
        instance = cls.from_pairs(tree, tasks, node_of, task_of, values)
        return instance._warned(parent_warnings(parent) + warnings)

    @classmethod
    def _scaled(
        cls,
        tree: Tree,
        tasks: Names,
        values: Any,
        arrange: Callable[[Floats], Weights],
        pair_at: Callable[[int], tuple[int, int] | None],
    ) -> Instance:
        scaled = scale(values)
        weights = arrange(scaled.stored)
        if not scaled.doubles and weights.shape[0] and total_range(weights) > limits.TOTAL_WEIGHT:
            scaled = scale(values, whole=False)
            weights = arrange(scaled.stored)
        instance = cls(tree, tasks, weights, scaled.decimals, scaled.warnings, scaled.doubles)
        if scaled.infinity is None:
            return instance
        what = "the default weight"
        if pair := pair_at(scaled.infinity):
            what = f"the weight of {quoted(tree.names[pair[0]])} for {quoted(tasks[pair[1]])}"
        message = f"{what} is inf, so there is no maximum; it forbids a pair only with --minimize"
        return replace(instance, infinities={1: ItemError(message, [scaled.infinity])})

    @classmethod
    @issues_warnings
    def from_entries(
        cls,
        parent: Any,
        tasks: Iterable[object],
        entries: Iterable[tuple[object, object, object]],
        *,
        default_weight: object = None,
        nodes: Iterable[object] | None = None,
    ) -> Instance:
        """Build a sparse instance, which lists only some pairs.

        Args:
            parent: As in ``from_table``.
            tasks: Their names.
            entries: ``(node, task, weight)`` by name, or a data frame of those three columns. The
                integer i stands for an array's node ``ni``.
            default_weight: That of every other pair. None forbids them.
            nodes: As in ``from_table``.

        Returns:
            The instance.

        Raises:
            InputError: An entry names no node or task, or repeats a pair.

        Example:
            >>> tree = {"hq": None, "lab": "hq"}
            >>> Instance.from_entries(tree, ["map"], [("lab", "map", 2)], default_weight=0)
            <Instance: 2 nodes, 1 tasks>
        """
        tree, names = as_tree(parent, nodes), Names(tasks, "task")
        if hasattr(entries, "itertuples"):
            entries = entries.itertuples(index=False)
        triples = list(entries)
        node_of = tree.names.positions([node for node, _, _ in triples])
        task_of = names.positions([task for _, task, _ in triples])
        if (unknown := (node_of < 0) | (task_of < 0)).any():
            at = int(unknown.argmax())
            kind, name = ("node", triples[at][0]) if node_of[at] < 0 else ("task", triples[at][1])
            raise ItemError(f"there is no {kind} {quoted(name)}", [at])
        values = np.fromiter([*(weight for _, _, weight in triples), default_weight], dtype=object)
        instance = cls.from_pairs(tree, names, node_of, task_of, values)
        return instance._warned(parent_warnings(parent))

    @classmethod
    def from_pairs(
        cls, tree: Tree, tasks: Names, node_of: Ints, task_of: Ints, values: Any
    ) -> Instance:
        """Internal: pairs by position. ``values`` has the default weight last."""
        if twice := first_repeat(node_of * len(tasks) + task_of):
            node, task = tree.names[node_of[twice[0]]], tasks[task_of[twice[0]]]
            raise ItemError(f"{quoted(node)} has two weights for {quoted(task)}", twice[::-1])

        def arrange(stored: Floats) -> Weights:
            shape = len(tree), len(tasks)
            return SparseWeights.from_pairs(shape, node_of, task_of, stored[:-1], float(stored[-1]))

        def pair_at(at: int) -> tuple[int, int] | None:
            return (int(node_of[at]), int(task_of[at])) if at < len(node_of) else None

        return cls._scaled(tree, tasks, values, arrange, pair_at)

    @property
    def nodes(self) -> Names:
        return self.tree.names

    def shown(self, node: int) -> str:
        """A node's name, with its label if it has one."""
        name = self.nodes[node]
        return f"{name} ({self.labels[node]})" if self.labels and self.labels[node] else name

    def weight(self, node: object, task: object) -> Number | None:
        """Look up a pair.

        Args:
            node: Its name, or i for ``ni``.
            task: Its name, or i for ``ti``.

        Returns:
            The weight, as an int or an exact Decimal, or None if the pair is forbidden.

        Raises:
            KeyError: There is no such node or task.

        Example:
            >>> Instance.from_table([-1, 0], [[3], [5.5]]).weight("n1", "t0")
            Decimal('5.5')
        """
        row, column = self.nodes.find(node), self.tasks.find(task)
        if row is None or column is None:
            raise KeyError(node if row is None else task)
        return self.number(self.weights.at(np.array([row]), np.array([column]))[0])

    def number(self, stored: float) -> Number | None:
        """The weight that a stored value stands for, or None for a forbidden pair."""
        return None if stored == FORBIDDEN else to_number(self.units(stored), self.decimals)

    def units(self, stored: float) -> int:
        return self.doubles.units(float(stored), self.decimals) if self.doubles else int(stored)

    def exact(self, stored: Floats) -> Exact:
        """The units of some stored weights, none of which is forbidden."""
        if not self.doubles:
            return stored.astype(np.int64)
        distinct, which = np.unique(stored, return_inverse=True)
        return np.array([self.units(value) for value in distinct.tolist()], dtype=object)[which]

    def require_an_optimum(self, minimize: bool) -> None:
        if error := self.infinities.get(-1 if minimize else 1):
            raise error

    def to_maximise(self, minimize: bool) -> Instance:
        """The instance itself, or to minimise it, the one with the opposite weights."""
        self.require_an_optimum(minimize)
        if not minimize:
            return self
        doubles = self.doubles and self.doubles.negated()
        return replace(self, weights=self.weights.negated(), doubles=doubles, infinities={})

    def __repr__(self) -> str:
        return f"<Instance: {len(self.tree)} nodes, {len(self.tasks)} tasks>"
