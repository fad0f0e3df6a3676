"""Paths, and answers by enumeration that share no code with the library."""

import os
import shutil
import sys
import time
from decimal import Decimal
from fractions import Fraction
from itertools import combinations, product
from pathlib import Path

import pytest

from mwtm_reduce import Formula
from mwtm_reduce.solvers.sat import sat
from mwtm_reduce.solvers.sat.oracle.run import clauses_of

ROOT = Path(__file__).parent.parent
FORMULAS = ROOT / "instances" / "formulas"
INSTANCES = ROOT / "instances" / "mwtm"
FIXTURES = ROOT / "tests" / "fixtures"
INPUTS = ROOT / "tests" / "inputs"
BIN = Path(sys.executable).parent
COMMAND = str(BIN / "mwtm-reduce")
AWKWARD_NAMES = ["<b>", "$a^$", '"', "=1+1", "a,b;c", "End", "\\n &amp;", "</svg><script>", "Zoë"]


def tool(*names):
    """The path of a program that pip cannot install. Under CI it must be there."""
    if path := next(filter(None, map(shutil.which, names)), None):
        return path
    (pytest.fail if os.environ.get("MWTM_REQUIRE_TOOLS") else pytest.skip)(f"needs {names[0]}")


def wait_until(condition, seconds=120):
    end = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < end, "it never happened"
        time.sleep(0.02)
    return value


def exact(weight):
    """A Decimal as a Fraction, whose sums do not depend on the decimal context."""
    return Fraction(weight) if isinstance(weight, Decimal) else weight


def cost_of(formula, model):
    """The weight of the false clauses, or None if one of them is hard."""
    weights = formula.weights or [1] * len(formula)
    lost = [w for c, w in zip(formula.clauses, weights, strict=True) if not set(c) & set(model)]
    return None if None in lost else sum(map(exact, lost))


def least_cost(formula):
    models = product(*((x, -x) for x in range(1, formula.variables + 1)))
    return min((c for m in models if (c := cost_of(formula, m)) is not None), default=None)


def lineage(parents, node):
    """The nodes from the root down to this one."""
    nodes = []
    while node >= 0:
        nodes.append(node)
        node = parents[node]
    return nodes[::-1]


def is_antichain(parents, nodes):
    pairs = combinations(nodes, 2)
    return not any(a in lineage(parents, b) or b in lineage(parents, a) for a, b in pairs)


def best_weight(parents, rows, minimize=False, optional_tasks=False):
    """The optimum over all assignments, or None if there is none."""

    def totals(task, used):
        if task == len(rows[0]):
            yield 0
            return
        if optional_tasks:
            yield from totals(task + 1, used)
        for node, row in enumerate(rows):
            if row[task] is not None and is_antichain(parents, [*used, node]):
                yield from (exact(row[task]) + rest for rest in totals(task + 1, [*used, node]))

    return (min if minimize else max)(totals(0, []), default=None)


def pigeons(holes):
    """One pigeon more than holes. From 12 holes on, no solver here refutes it in minutes."""
    grid = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    apart = [[-a[hole], -b[hole]] for a, b in combinations(grid, 2) for hole in range(holes)]
    return Formula(grid + apart)


def table_of(instance):
    """Everything that an instance says, as plain values."""
    parents = [instance.nodes[at] if at >= 0 else None for at in instance.tree.parent]
    weights = {(n, t): instance.weight(n, t) for n in instance.nodes for t in instance.tasks}
    return dict(zip(instance.nodes, parents, strict=True)), weights


def refute(formula):
    return sat.refute(clauses_of(formula))


def is_satisfiable(formula):
    return sat.decide(clauses_of(formula), "minisat22").values is not None
