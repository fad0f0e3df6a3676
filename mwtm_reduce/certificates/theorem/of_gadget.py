"""The theorem that a gadget gives a reduction for instances of all sizes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mwtm_reduce.certificates.theorem.project import Library
from mwtm_reduce.certificates.theorem.syntax import Theorem, listed, long_list, whole
from mwtm_reduce.gadgets.constraints import Constraint, Literal, Term
from mwtm_reduce.gadgets.gadget import Gadget
from mwtm_reduce.gadgets.verify import GadgetReport

GADGETS = Library(
    files=("GadgetStatements", "GadgetProofs", "GadgetCheck"),
    checkers="GadgetCheck",
    definitions=("GadgetStatements",),
)


def gadget_theorem(report: GadgetReport) -> Theorem:
    """What the report claims. If it found no gadget, Coq will refuse this."""
    gadget = report.gadget
    fresh = _search_order(gadget)
    numbers = {name: at for at, name in enumerate([*gadget.primary, *fresh])}
    source = (_constraint(each, 1, numbers, gadget.values) for each in gadget.source)
    body = (
        _constraint(each, gadget.in_units(each.weight), numbers, gadget.values)
        for each in gadget.constraints
    )
    data = (
        "Require Import GadgetStatements.\n\n"
        + long_list("replaced", "constraint", source)
        + long_list("replacement", "constraint", body)
        + f"Definition this_gadget := {{|\n  values := {gadget.values}; "
        f"primary := {len(gadget.primary)}; fresh := {len(fresh)};\n"
        "  source := replaced; body := replacement |}.\n"
    )
    places = [gadget.fresh.index(name) for name in fresh]
    leaves = [f"Leaf {listed(str(row.witness[at]) for at in places)}" for row in report.rows]
    evidence = f"Definition evidence := {_tree(leaves, gadget.values)}.\n"

    c, s, least = (whole(gadget.in_units(each)) for each in (report.c, report.s, report.least))
    claims, lemma = [f"reduces this_gadget {c} {s} {least}"], "gadget_reduces"
    if report.is_exact:
        claims, lemma = [*claims, "keeps_solutions this_gadget"], "exact_gadget"
    if report.is_parsimonious:
        claims, lemma = [*claims, "extends_once this_gadget"], "parsimonious_gadget"
    return Theorem(
        data,
        evidence,
        statement=" /\\ ".join(claims),
        tactics=[f"apply ({lemma} _ _ _ _ evidence).", "vm_cast_no_check (eq_refl true)."],
        remarks=[] if gadget.unit == 1 else [f"weights are in units of {gadget.unit}"],
    )


def _search_order(gadget: Gadget) -> list[str]:
    """Coq assigns the fresh variables in turn, and prunes by the constraints that are complete.

    So next comes the variable that completes the most, or else that is in the most.
    """
    waiting = [set(each.variables) - set(gadget.primary) for each in gadget.constraints]
    order, left = [], list(gadget.fresh)
    while left:
        completes = Counter(name for names in waiting if len(names) == 1 for name in names)
        mentions = Counter(name for names in waiting for name in names)
        order.append(chosen := max(left, key=lambda name: (completes[name], mentions[name])))
        left.remove(chosen)
        waiting = [rest for names in waiting if (rest := names - {chosen})]
    return order


def _constraint(constraint: Constraint, weight: int, numbers: dict[str, int], values: int) -> str:
    if isinstance(constraint.test, str):
        test = constraint.test.capitalize()
    else:  # a function becomes the list of the rows in which it holds
        rows = np.argwhere(constraint.table(values)).tolist()
        test = f"(Among {listed(listed(map(str, row)) for row in rows)})"
        constraint = replace(constraint, terms=tuple(map(Literal, constraint.variables)))
    return f"C {weight} {test} {listed(_term(term, numbers) for term in constraint.terms)}"


def _term(term: Term, numbers: dict[str, int]) -> str:
    if isinstance(term, int):
        return f"Const {term}"
    variable = f"Var {numbers[term.variable]}"
    return f"Not ({variable})" if term.is_negated else variable


def _tree(nodes: Sequence[str], values: int) -> str:
    while len(nodes) > 1:
        nodes = [f"\nNode {listed(nodes[at : at + values])}" for at in range(0, len(nodes), values)]
    return nodes[0]
