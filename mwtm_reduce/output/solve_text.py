"""A solver's result, and a verification, in words."""

from __future__ import annotations

from itertools import islice

from mwtm_reduce.checker.findings import Verification
from mwtm_reduce.checker.what_if import pair_texts
from mwtm_reduce.formats.solutions import place_in_tree
from mwtm_reduce.model.outcome import relative_gap
from mwtm_reduce.model.result import Result, Status
from mwtm_reduce.model.units import Number
from mwtm_reduce.output.read_as import read_as_lines
from mwtm_reduce.output.what_if_text import alternatives_text, why_not_text
from mwtm_reduce.output.wording import columns, counted, numeral, percent, plain
from mwtm_reduce.solvers.portfolio import SOLVERS

_MOST_ROWS = 2000
_LONGEST_NAME = 60


def progress_text(weight: Number | None, bound: Number | None) -> str:
    if bound is None:
        return "no solution yet"
    if weight is None:
        return f"no solution yet, bound {numeral(bound)}"
    gap = percent(relative_gap(weight, bound))
    return f"weight {numeral(weight)}, bound {numeral(bound)}, gap {gap}"


def solve_headline(result: Result) -> str:
    if result.status is Status.INFEASIBLE:
        return f"INFEASIBLE, {result.reason}"
    if result.reached is False:
        return f"NOT REACHED, no solution gets to the target {numeral(result.target)}"
    if result.weight is None:
        return "UNKNOWN, no solution was found and none was ruled out"
    text = f"{result.status.upper()}, weight {numeral(result.weight)}"
    if result.most_tasks:
        text += (
            f", with {len(result.assignment):,} of {counted(len(result.instance.tasks), 'task')}"
        )
    if result.target is not None:
        verb = "reaches" if result.reached else "leaves open"
        return f"{text}, which {verb} the target {numeral(result.target)}"
    if result.status is Status.FEASIBLE:
        return f"{text}, within {percent(result.gap or 0)} of the optimum"
    return text


def solve_text(result: Result, file: str, width: int | None = None) -> str:
    blocks = [f"{plain(file)}: {solve_headline(result)}"]
    if result.assignment:
        blocks.append(_assignment_table(result, width))
    blocks.append(columns(facts_of(result)))
    if result.why_not:
        blocks += why_not_text(result.why_not, width)
    if result.alternatives is not None:
        blocks += alternatives_text(result, result.alternatives, width)
    return "\n\n".join(blocks)


def _assignment_table(result: Result, width: int | None) -> str:
    instance = result.instance
    tasks, tree = instance.tasks, instance.tree
    rows = [("task", "node", "weight", "place in the tree")]
    for task, node, weight in islice(result.pairs(), _MOST_ROWS):
        names = plain(tasks[task], _LONGEST_NAME), plain(instance.shown(node), _LONGEST_NAME)
        rows.append((*names, numeral(weight), place_in_tree(tree, node)))
    hidden = len(result.assignment) - _MOST_ROWS
    table = columns(rows, right={2}, width=width)
    return f"{table}\n  ... and {hidden:,} more; -o saves all" if hidden > 0 else table


def facts_of(result: Result) -> list[tuple[str, str]]:
    instance = result.instance
    facts = []
    if result.weight is not None:
        total = numeral(result.weight)
        facts.append(("total", f"{total} (minimised)" if result.minimize else total))
        if left := [task for task in instance.tasks if task not in result.assignment]:
            facts.append(("left out", plain(", ".join(left), 200)))
    if result.bound is not None:
        source = "by the task prices" if result.bound == result.price_bound else "from the search"
        if result.most_tasks:
            source += ", for plans with at least as many tasks"
        facts.append(("bound", f"{numeral(result.bound)} ({source})"))
    if result.gap is not None:
        facts.append(("gap", percent(result.gap)))
    if result.lp_bound is not None:
        facts.append(("LP", f"{result.lp_bound:.10g}, {counted(result.lp_calls or 0, 'LP call')}"))
    restriction = result.restriction
    for title, pairs in (("pinned", restriction.pins), ("forbidden", restriction.forbidden)):
        named = [(instance.tasks[t], instance.nodes[n] if n >= 0 else None) for t, n in pairs]
        if named:
            facts.append((title, plain(", ".join(pair_texts(named, len(instance.tasks))), 200)))
    sizes = [counted(len(instance.nodes), "node"), counted(len(instance.tasks), "task")]
    sizes.append(counted(instance.weights.forbidden_count(), "forbidden pair"))
    facts.append(("instance", ", ".join(sizes)))
    if instance.read_as:
        facts += read_as_lines(instance.read_as)
    return [*facts, ("solver", f"{SOLVERS[result.solver].name}, {result.seconds:.2f} s")]


def verification_text(found: Verification, name: str) -> str:
    verdict = {True: "VALID", False: "INVALID", None: "UNDECIDED"}[found.valid]
    verdict += f" ({found.variant})" if found.variant else ""
    if found.unproven and not found.faults:
        *others, last = dict.fromkeys(found.unproven)
        claims = f"{', '.join(others)} and {last} are" if others else f"{last} is"
        verdict += f"{', but' if found.valid else ','} {claims} not proven"
    rows = [
        *(("fault", fault) for fault in found.faults),
        *(("certified", claim) for claim in found.certified),
        *(("not proven", claim) for claim in found.trusted),
        *(("not checked", claim) for claim in found.unchecked),
    ]
    if not rows:
        rows.append(("not checked", "it claims nothing"))
    if found.theorem:
        rows.append(("theorem", found.theorem))
    if found.notes:
        rows.append(("no claim", f"{', '.join(found.notes)}: only for the reader"))
    return f"{plain(name)}: {verdict}\n\n{columns(rows)}"
