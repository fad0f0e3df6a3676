"""Sentences that explain a reduction: what was added, its target, and why it is out of reach."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice

from mwtm_reduce.model.formula import HARD, Formula
from mwtm_reduce.output.roles import Roles
from mwtm_reduce.output.wording import counted, literal_text, numeral
from mwtm_reduce.reductions.clause_tree import ClauseTreeReduction
from mwtm_reduce.reductions.maxsat import soft_total
from mwtm_reduce.solvers.sat.oracle.conflict import Conflict

_MOST_NAMES = 30
_MOST_CASES, _MOST_CLAUSES = 16, 24  # of a case split that a person would read


def listed(names: Sequence[str]) -> str:
    if len(names) > _MOST_NAMES:
        return f"{', '.join(names[:_MOST_NAMES])} and {len(names) - _MOST_NAMES:,} more"
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)


def additions(reduction: ClauseTreeReduction) -> list[str]:
    lines = []
    if reduction.dummies:
        lines.append(
            "Padding added d1 to d3 to short clauses, and P1 to P7, which make them false."
        )
    if reduction.encoded.variables >= reduction.dummies.stop:
        lines.append("Splitting cut each long clause into parts a, b, …, joined by links y1, y2, …")
    return lines


def target_sum(reduction: ClauseTreeReduction) -> str:
    """How the target comes about: it is what all tasks earn together."""
    formula, encoded, instance = reduction.formula, reduction.encoded, reduction.instance
    best = instance.exact(instance.weights.best()).tolist()

    def shown(units: int) -> str:
        return numeral(
            formula.number(int(Fraction(units * 10**formula.decimals, 10**instance.decimals)))
        )

    def term(earnings: list[int], noun: str) -> list[str]:
        if len(set(earnings)) == 1:
            return [f"{counted(len(earnings), noun)} \N{MULTIPLICATION SIGN} {shown(earnings[0])}"]
        return [f"{shown(sum(earnings))} for {counted(len(earnings), noun)}"] if earnings else []

    clausal, enforcing = best[: len(encoded)], best[len(encoded) :]
    terms = term(clausal, "clause")
    if formula.is_weighted:
        hard = [
            w for w, is_hard in zip(clausal, formula.weight_array() == HARD, strict=True) if is_hard
        ]
        terms = [f"{numeral(soft_total(formula))} for the soft clauses", *term(hard, "hard clause")]
    added = "" if encoded is formula else " (with those that were added)"
    parts = " + ".join(terms + term(enforcing, "variable")) or "0"
    return f"target {numeral(reduction.target)} = {parts}{added}"


def conflict_line(conflict: Conflict) -> str:
    names = listed([f"C{at + 1}" for at in conflict.clauses])
    verb = "cannot hold" if len(conflict.clauses) == 1 else "cannot all hold"
    return f"{names} {verb}"


def minimality(conflict: Conflict) -> str:
    count = counted(len(conflict.clauses), "clause")
    if conflict.is_minimal:
        return f"{count}; without any one, the rest can hold"
    return f"{count}, the smallest set so far: time ran out, so it may not be minimal"


def tasks_line(reduction: ClauseTreeReduction, conflict: Conflict) -> str:
    roles = Roles(reduction)
    names = listed([roles.task(task) for task in reduction.tasks_of(conflict.clauses)])
    return f"the tasks of {names} cannot all earn"


def case_split(formula: Formula, conflict: Conflict) -> list[str]:
    """A sentence for each way to place the variables' tasks. None at all if they are many."""
    if len(conflict.clauses) > _MOST_CLAUSES:
        return []
    wanted = set(conflict.clauses)
    clauses = {at: clause for at, clause in enumerate(formula) if at in wanted}

    def cases(taken: list[int]) -> Iterator[str]:
        """A task takes the literal that is false."""
        left = {at: sorted(set(c) - set(taken), key=abs) for at, c in clauses.items()}
        left = {at: c for at, c in left.items() if not any(-x in taken or -x in c for x in c)}
        at = min(left, key=lambda at: len(left[at]))
        if left[at]:
            for literal in (left[at][0], -left[at][0]):
                yield from cases([*taken, literal])
        elif taken:
            first = f"x{abs(taken[0])}'s task on {literal_text(taken[0])}"
            puts = listed([first, *(f"x{abs(x)}'s on {literal_text(x)}" for x in taken[1:])])
            truths = ", ".join(f"x{abs(x)} {'false' if x > 0 else 'true'}" for x in taken)
            yield f"Put {puts} ({truths}), and C{at + 1} has no node left."
        else:
            yield f"C{at + 1} has no literal at all."

    sentences = list(islice(cases([]), _MOST_CASES + 1))
    return sentences if len(sentences) <= _MOST_CASES else []
