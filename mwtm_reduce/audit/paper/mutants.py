"""Plausibly broken reductions, which the audit must catch to show that it can fail."""

from __future__ import annotations

from collections.abc import Mapping

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.reductions.reduction import Reduction

SAT_FAULTS = {
    "swapped-polarity": "a literal node hangs under the opposite variable node",
    "lost-sign": "every literal node hangs under the positive variable node",
    "missing-enforcement": "the last variable has no enforcement task",
    "one-sided-enforcement": "an enforcement task earns only on the positive node",
    "flat-tree": "literal nodes hang under the root",
    "shared-literal-nodes": "clauses share one node per literal",
    "third-literal-dropped": "a clause's third literal gets no node",
    "target-too-low": "the target is n + m - 1",
    "inverted-reading": "an enforcement task is read as sitting on the true literal",
}
MAX_FAULTS = {
    "light-enforcement": "MAX: the enforcement weight is 1, not m",
    "heavy-clauses": "MAX: a clausal task earns 2",
    "tight-less-one": "tight: an enforcement task earns one unit too little",
}
FAULTS = SAT_FAULTS | MAX_FAULTS


def build(fault: str | None, maximize: bool, formula: Formula) -> Reduction:
    """The paper's construction, written afresh, with one fault in it or none."""
    m = len(formula)
    enforcement = m if maximize and fault != "light-enforcement" else 1
    clausal = 2 if fault == "heavy-clauses" else 1
    variables = range(1, formula.variables + 1)
    enforced = variables[:-1] if fault == "missing-enforcement" else variables
    parent: dict[str, str | None] = {"root": None}
    parent |= {str(sign * x): "root" for x in variables for sign in (1, -1)}
    parent |= {f"dummy {at}": "root" for at in range(m if maximize else 0)}
    earns = dict.fromkeys(enforced, enforcement)
    if fault == "tight-less-one":
        sides = {x: [sum(s * x in clause for clause in formula) for s in (1, -1)] for x in enforced}
        earns = {x: max(min(sides[x]) - 1, 0) for x in enforced}
    signs = (1,) if fault == "one-sided-enforcement" else (1, -1)
    weights = {(str(sign * x), f"x{x}"): earns[x] for x in enforced for sign in signs}
    for at, clause in enumerate(formula):
        for place, literal in enumerate(clause[:2] if fault == "third-literal-dropped" else clause):
            node = f"{literal} used" if fault == "shared-literal-nodes" else f"C{at}.{place}"
            wrong = {"swapped-polarity": -literal, "lost-sign": abs(literal), "flat-tree": "root"}
            parent[node] = str(wrong.get(fault or "", literal))
            weights[node, f"C{at}"] = clausal
    tasks = [f"C{at}" for at in range(m)] + [f"x{x}" for x in enforced]
    entries = [(node, task, weight) for (node, task), weight in weights.items()]
    target = m * clausal + sum(earns.values()) - (fault == "target-too-low")
    sign = 1 if fault == "inverted-reading" else -1

    def decode(solution: Mapping[str, str]) -> list[int]:
        return [x for x in enforced if solution[f"x{x}"] == str(sign * x)]

    instance = Instance.from_entries(parent, tasks, entries, default_weight=0)
    # With no decoder, that fault can be caught by nothing but its optimum.
    return Reduction(instance, target, None if fault == "tight-less-one" else decode)
