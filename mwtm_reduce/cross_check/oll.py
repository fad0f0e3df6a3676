"""Finding the cores that prove a known bound on a MaxSAT cost, by the OLL algorithm.

The checker's own ``Cost`` keeps the books, so that both number the new variables alike.
"""

from __future__ import annotations

from typing import Any

from mwtm_reduce.checker.cores import Cost, cheaper_clauses
from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.checker.lrat import check_lrat
from mwtm_reduce.errors import SolverError
from mwtm_reduce.formats import step_files
from mwtm_reduce.model.formula import Formula
from mwtm_reduce.model.plain_formula import as_formula, plain_formula
from mwtm_reduce.model.units import Number, to_units
from mwtm_reduce.runtime.compiling import runner
from mwtm_reduce.solvers.sat.oracle.run import clauses_of
from mwtm_reduce.solvers.sat.python_sat import new_solver
from mwtm_reduce.solvers.sat.sat import refute

_CONFLICTS_PER_TRY = 1000
_MOST_TRIES = 300
_MOST_PROBES = 5000


def prove_cost(formula: Formula, bound: int) -> tuple[bytes, bytes]:
    """The files of cores and of their refutation: no assignment costs less than ``bound`` units."""
    steps, refutation = _proof(formula, bound)
    return step_files.format_steps(step_files.CORES, steps, bound=bound), refutation


def replay_cores(formula: Formula, cost: Number | None) -> bool:
    """Have the checker confirm that no assignment costs less; for None, that there is none."""
    plain = plain_formula(formula)
    bound = plain.soft_total() + 1 if cost is None else to_units(cost, formula.decimals)
    steps, refutation = _proof(formula, bound)
    try:
        check_lrat(cheaper_clauses(plain, bound, steps), refutation, runner(len(refutation)))
    except FaultError as fault:
        raise SolverError(f"failed the checker: {fault}") from None
    return True


def _proof(formula: Formula, bound: int) -> tuple[list[dict[str, Any]], bytes]:
    with new_solver("glucose3") as solver:
        search = _Oll(Cost(plain_formula(formula), bound), solver)
        search.run()
    return search.steps, refute(clauses_of(as_formula(search.cost.finished())), search.guides)


class _Oll:
    def __init__(self, cost: Cost, solver: Any) -> None:
        self.cost, self._solver, self._loaded = cost, solver, 0
        self.steps: list[dict[str, Any]] = []
        self.guides: list[list[int]] = []

    def run(self) -> None:
        cost = self.cost
        self._take_exclusive_terms()
        level = max(cost.terms.values(), default=0)
        while cost.lower < cost.bound:
            self._harden()
            heavy = [term for term, weight in cost.terms.items() if 0 < weight >= level]
            if not self._ready().solve([-term for term in heavy]):
                if not (core := [-literal for literal in self._solver.get_core() or ()]):
                    return
                self._take(self._smaller(core), 1)
            elif lighter := [weight for weight in cost.terms.values() if 0 < weight < level]:
                level = (max(lighter) + 1) // 2
            else:
                raise SolverError("found an assignment that costs less than the proven bound")

    def _ready(self) -> Any:
        self._solver.append_formula(self.cost.clauses[self._loaded :])
        self._loaded = len(self.cost.clauses)
        return self._solver

    def _harden(self) -> None:
        cost = self.cost
        if heavy := [t for t, weight in cost.terms.items() if weight >= cost.bound - cost.lower]:
            cost.harden(heavy)
            self.steps.append({"step": "harden", "literals": heavy})

    def _take(self, core: list[int], least: int) -> None:
        cost, before = self.cost, self.cost.so_far
        weight = min(cost.terms[term] for term in core)
        cost.core(core, least, weight)
        self.steps.append({"step": "core", "literals": core, "least": least, "weight": weight})
        self.guides.append([before, -cost.at_least(tuple(core), least)])
        self._ready().add_clause([cost.so_far])

    def _is_refuted(self, assumptions: list[int]) -> bool:
        self._ready().conf_budget(_CONFLICTS_PER_TRY)
        return self._solver.solve_limited(assumptions) is False

    def _smaller(self, core: list[int]) -> list[int]:
        """Light terms go first, since a core yields only its least weight."""
        for term in sorted(core, key=self.cost.terms.__getitem__)[:_MOST_TRIES]:
            rest = [-other for other in core if other != term]
            if rest and len(rest) < len(core) and self._is_refuted(rest):
                core = [-literal for literal in self._solver.get_core() or rest[:1]]
        return sorted(core, key=abs)

    def _take_exclusive_terms(self) -> None:
        """Where no two of some terms can be false, all but one are true."""
        terms, rivals = self.cost.terms, dict[int, set[int]]()
        by_weight = sorted(terms, key=lambda term: -terms[term])[:_MOST_PROBES]
        for term in by_weight:
            for other in self._ready().propagate([-term])[1]:
                if other in terms and abs(other) != abs(term):
                    rivals.setdefault(term, set()).add(other)
                    rivals.setdefault(other, set()).add(term)
        for term in by_weight:
            while terms[term]:
                clique, open_terms = [term], {t for t in rivals.get(term, ()) if terms[t]}
                while open_terms:
                    clique.append(max(open_terms, key=lambda t: (terms[t], t)))
                    open_terms &= rivals[clique[-1]]
                if len(clique) < 3:
                    break
                self._take(clique, len(clique) - 1)
