"""Formulas in conjunctive normal form."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any

from mwtm_reduce.model.formula import Formula
from mwtm_reduce.problems.kinds import formula_families as families
from mwtm_reduce.problems.kinds.kind import Arguments, InstanceKind, mixed, without_some


@dataclass(frozen=True)
class Formulas(InstanceKind):
    least: int = 0
    most: int | None = None
    """The fewest and the most literals in a clause. A reduction's input has no empty clause."""
    weighted: bool = False
    """Whether it may have whole weights and hard clauses. None is drawn with them."""
    hard_ratio: float = 4.26  # where random E3-SAT turns from yes to no
    """Clauses a variable, in a hard formula."""

    names = ("formula",)
    types = (Formula,)

    def faults(self, *data: Any) -> Iterator[str]:
        formula = data[0]
        if not isinstance(formula, Formula):
            yield "the instance must be a Formula"
            return
        if formula.is_weighted and (formula.decimals or not self.weighted):
            yield f"the formula must have {'whole' if self.weighted else 'no'} weights"
        if self.most is None:
            return
        wanted = self.most if self.least == self.most else f"at most {self.most}"
        for clause in formula:
            if not self.least <= len(clause) <= self.most:
                yield f"the clause {clause} does not have {wanted} literals"

    def size(self, *data: Any) -> int:
        return int(data[0].variables + len(data[0]) + len(data[0].literals))

    def show(self, *data: Any) -> str:
        formula = data[0]
        clauses = [shown_clause(clause) for clause in formula]
        for at, weight in enumerate(formula.weights or ()):
            clauses[at] += " [hard]" if weight is None else f" [{weight}]"
        variables = {0: "none", 1: "x1"}.get(formula.variables, f"x1 to x{formula.variables}")
        return f"variables: {variables}\nclauses: {' ∧ '.join(clauses) or 'none'}"

    def items(self, *data: Any) -> Iterable[Any]:
        return range(1, data[0].variables + 1)

    def is_usual(self, *data: Any) -> bool:
        return bool(data[0].variables and data[0].widths.all())

    def _widths(self, widest: int) -> range:
        return range(max(self.least, 1), (self.most or widest) + 1)

    def tiny(self, thorough: bool) -> Iterator[Arguments]:
        widths = self._widths(3)
        # Variables, and the most clauses with them. Each list gives about 500 formulas.
        sizes = [(1, 4), (2, 2), (3, 1)] if len(widths) < 3 else [(1, 2), (2, 2)]
        yield from zip(families.every_formula(widths, [(n, m + thorough) for n, m in sizes]))
        yield from zip(families.with_all_signs(widths[-1]))
        yield from zip(families.with_clashing_names(widths[0]))

    def growing(self, rng: Random, n: int) -> Sequence[Arguments]:
        """Mostly narrow clauses, which are the harder. But a clause may hold every variable."""
        if widest := self.most or rng.choice((3, 4, 6, 12, None)):
            return families.growing(rng, n, self._widths(widest))
        return families.wide_with_one_solution(rng, n, lambda false: [[-x] for x in false])

    def sample(self, rng: Random, n: int) -> Arguments:
        """With few enough clauses that an optimum can be proven."""
        chain = self.growing(rng, n)
        return tuple(chain[min(len(chain) - 1, rng.randint(n // 2, 2 * n + 12))])

    def hard(self, rng: Random, n: int) -> Arguments:
        width, count = min(self.most or 3, 3), max(1, round(self.hard_ratio * n))
        clauses = [families.random_clause(rng, range(1, n + 1), width, False) for _ in range(count)]
        return (Formula.from_lists(clauses, n),)

    def extreme(self, rng: Random, n: int) -> Arguments:
        return families.star(rng, n, self.most) if self.most else families.wide(rng, n)

    def enlarged(self, rng: Random, n: int, *data: Any) -> Arguments:
        """It gains clauses that share no variable, and all variables get random numbers.

        In half of the cases, all literals but one of each new clause are forced to be false. Then
        a reduction that mixes up two variables is likely to change the answer.
        """
        clauses, used = data[0].clauses, data[0].variables
        is_forced = rng.random() < 0.5
        while used < n:
            own = range(used + 1, used + 1 + rng.randint(max(self.least, 2), self.most or 5))
            clause = [rng.choice((x, -x)) for x in own]
            clauses.append(clause)
            if is_forced:
                clauses += [[-x] * max(self.least, 1) for x in rng.sample(clause, len(own) - 1)]
            used += len(own)
        renamed = _renamed(mixed(rng, clauses), [0, *mixed(rng, range(1, used + 1))])
        return (Formula.from_lists(renamed, used),)

    def as_drawn(self, rng: Random, *data: Any) -> Arguments:
        return data

    def smaller(self, *data: Any) -> Iterator[Arguments]:
        return zip(smaller_formulas(data[0], max(self.least, 1)))


def smaller_formulas(formula: Formula, narrowest: int = 1) -> Iterator[Formula]:
    """With fewer clauses, with fewer variables, and then with a shorter clause. Weights stay."""
    clauses, n, weights = formula.clauses, formula.variables, formula.weights

    def build(clauses: list[list[int]], n: int, weights: Any = weights) -> Formula:
        if weights is None:
            return Formula.from_lists(clauses, n)
        return Formula(clauses, n, weights=weights)

    for left in without_some(range(len(clauses))):
        yield build([clauses[at] for at in left], n, weights and [weights[at] for at in left])
    unused = sorted(set(range(1, n + 1)).difference(map(abs, formula.literals.tolist())))
    for kept in without_some(unused):
        left = sorted(set(range(n + 1)).difference(unused).union(kept))
        yield build(_renamed(clauses, {x: new for new, x in enumerate(left)}), len(left) - 1)
    for gone in range(n, 0, -1) if n > 1 else ():
        for heir in dict.fromkeys((max(1, gone - 1), -max(1, gone - 1), 1)):
            new = [x - (x > gone) if x != gone else heir for x in range(n + 1)]
            yield build(_renamed(clauses, new), n - 1)
    for at, clause in enumerate(clauses):
        for place in range(len(clause)) if len(clause) > narrowest else ():
            shorter = clause[:place] + clause[place + 1 :]
            yield build([*clauses[:at], shorter, *clauses[at + 1 :]], n)


def _renamed(clauses: list[list[int]], new: Sequence[int] | dict[int, int]) -> list[list[int]]:
    return [[new[x] if x > 0 else -new[-x] for x in clause] for clause in clauses]


def shown_clause(clause: Iterable[int]) -> str:
    return "(" + " ∨ ".join(f"x{x}" if x > 0 else f"¬x{-x}" for x in clause) + ")"
