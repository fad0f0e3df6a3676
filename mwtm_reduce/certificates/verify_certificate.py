"""``verify FOLDER``: rebuild what a certificate's proofs speak of, and replay them against that."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from mwtm_reduce.certificates import layout, replaying
from mwtm_reduce.certificates.findings import Verification
from mwtm_reduce.certificates.verify_solution import claimed_placement, verify_claims
from mwtm_reduce.checker.faults import FaultError, require
from mwtm_reduce.checker.prices import best_weights
from mwtm_reduce.checker.solutions import plain_obstacle, solution_weight
from mwtm_reduce.checker.target import target_clauses
from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.claims import read_claims
from mwtm_reduce.formats.dimacs import read_formula
from mwtm_reduce.formats.instance_json import format_instance
from mwtm_reduce.formats.instances import read_instance
from mwtm_reduce.formats.json_text import Document
from mwtm_reduce.formats.text import PathLike, read_source
from mwtm_reduce.problem.formula import Formula
from mwtm_reduce.problem.units import Number
from mwtm_reduce.reductions.choice import reduce_formula
from mwtm_reduce.reductions.maxsat import ENFORCEMENTS, soft_total
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.running.crew import Crew
from mwtm_reduce.running.deadline import Deadline
from mwtm_reduce.running.memory import collector_paused

_CHECK_REFUTATION = "mwtm_reduce.certificates.replaying:check_refutation"
_PROVEN = {
    "formula": "the formula is unsatisfiable",
    "mwtm": "the MWTM instance cannot reach its target",
    "hard": "the hard clauses are unsatisfiable",
}

OnProgress = Callable[[str, float], None]


def verify_certificate(folder: PathLike, *, on_progress: OnProgress | None = None) -> Verification:
    """Check a folder from ``--certificate``. ``on_progress`` gets a proof and a fraction."""
    path = Path(folder)
    if not (path / layout.MANIFEST).is_file():
        raise InputError(f"not a certificate folder: it has no {layout.MANIFEST}", str(path))
    manifest = Document(read_source(path / layout.MANIFEST), layout.FORMAT, layout.VERSION)
    certificate = _Certificate(path, manifest, on_progress or (lambda proof, done: None))
    try:
        if manifest.get(("mode",)) == "solve":
            return certificate.of_solve()
        certificate.of_check()
    except (InputError, FaultError) as error:  # a missing or damaged part
        certificate.found.faults.append(str(error))
    return certificate.found


@dataclass
class _Certificate:
    path: Path
    manifest: Document
    on_progress: OnProgress
    found: Verification = field(default_factory=Verification)

    def stated(self, key: str) -> Any:
        value = self.manifest.get((key,))
        is_number = isinstance(value, float) and math.isfinite(value)
        return Decimal(repr(value)) if is_number else value

    def expect(self, key: str, *allowed: object) -> None:
        if self.stated(key) not in allowed:
            raise self.manifest.error((key,), "this is not what the evidence shows")

    def proof(self, stem: str) -> Path:
        if found := replaying.find(self.path, f"{stem}.lrat", f"{stem}.drat"):
            return found
        raise InputError(f"the proof {stem}.lrat is missing", str(self.path))

    def of_solve(self) -> Verification:
        for key in self.manifest.root.keys() & {
            "verdict",
            "satisfiable",
            "model",
            "cost",
            "cost_bound",
            "target",
        }:
            self.expect(key, None)  # nothing here could bear out a claim about a formula
        saved = replaying.find(self.path, layout.INSTANCE, layout.LARGE_INSTANCE)
        instance = read_instance(saved or self.path / layout.INSTANCE)
        claims = read_claims(self.path / layout.SOLUTION, instance)
        maximised, proven = instance.to_maximise(claims.minimize), math.inf
        if search := replaying.find(self.path, layout.SEARCH):
            report = partial(self.on_progress, search.name)
            proven = replaying.searched_bound(maximised, claims.optional_tasks, search, report)
        if refutation := replaying.find(self.path, "mwtm.lrat"):
            applies = not claims.optional_tasks and not plain_obstacle(maximised)
            require(applies, "mwtm.lrat is only for instances in which each task has a best node")
            report = partial(self.on_progress, refutation.name)
            self._expect_clauses("mwtm", clauses := target_clauses(maximised))
            replaying.check_refutation(clauses, refutation, report)
            proven = min(proven, int(best_weights(maximised, False).sum()) - 1)
        return verify_claims(instance, claims, proven)

    def of_check(self) -> None:
        weighted = self.manifest.get(("weighted",), bool)
        formula = read_formula(self.path / layout.formula_name(weighted))
        self.expect("weighted", formula.is_weighted)
        self.expect("mode", *(["max"] if weighted else ["max", "sat"]))
        self.expect("verdict", "agree", "undecided")
        maximize, enforcement = self.stated("mode") == "max", "paper"
        if "enforcement" in self.manifest.root:
            self.expect("enforcement", *ENFORCEMENTS)
            enforcement = self.stated("enforcement")
        if not maximize or self.stated("model") is None:
            self.expect("cost", None)
            self.expect("cost_bound", None)
        reduction = reduce_formula(formula, maximize, enforcement)
        if self.stated("model") is None:
            self.expect("satisfiable", False)
            require(not (self.path / layout.SOLUTION).exists(), "there is a solution, but no model")
            self._refutations(formula, reduction, maximize)
        else:
            self._instance(reduction)
            self._assignment(formula, reduction, maximize)

    def _instance(self, reduction: Reduction) -> None:
        path, wanted = self.path / layout.INSTANCE, "".join(format_instance(reduction.instance))
        is_verbatim = (
            path.is_file()
            and path.stat().st_size == len(wanted)
            and path.read_bytes() == wanted.encode()
        )
        if not is_verbatim and "".join(format_instance(read_instance(path))) != wanted:
            raise InputError("this is not the reduction of the formula", str(path))
        self.expect("target", reduction.target)
        self.found.certified.append(
            f"the instance, with target {reduction.target}, is the formula's"
        )

    def _expect_clauses(self, stem: str, clauses: Formula) -> None:
        saved = read_formula(path := self.path / f"{stem}.cnf")
        same_literals = np.array_equal(saved.literals, clauses.literals)
        if not (same_literals and np.array_equal(saved.widths, clauses.widths)):
            raise InputError("these are not the clauses that are to be refuted", str(path))

    def _refutations(self, formula: Formula, reduction: Reduction, maximize: bool) -> None:
        refuted = layout.to_refute(formula, reduction, maximize, self.manifest.version)
        with Crew() as crew:
            for stem, clauses in refuted.items():
                crew.start(
                    stem, _CHECK_REFUTATION, clauses, self.proof(stem).absolute(), reports=True
                )
            self._instance(reduction)
            for stem, clauses in refuted.items():
                self._expect_clauses(stem, clauses)
            for event in crew.events(Deadline(None)):
                if (done := event.unwrap()) is not None:
                    self.on_progress(self.proof(event.key).name, done)
        self.found.certified += [f"{_PROVEN[stem]}, by {self.proof(stem).name}" for stem in refuted]

    @collector_paused()
    def _assignment(self, formula: Formula, reduction: Reduction, maximize: bool) -> None:
        name, instance = str(self.path / layout.SOLUTION), reduction.instance
        claims = read_claims(name, instance)
        if (
            claims.weight is None
            or claims.optional_tasks
            or claims.minimize
            or claims.rounded_to is not None
        ):
            raise InputError("this must be a solution that maximises and places every task", name)
        least = self._least_cost(formula) if maximize else 0
        # The MaxSAT identity turns a bound on the cost into one on the weight.
        proven = (reduction.target - min(least, soft_total(formula))) * 10**instance.decimals
        placement = claimed_placement(instance, claims)
        solution = verify_claims(instance, claims, int(proven), placement)
        if solution.faults:
            raise InputError(solution.faults[0], name)
        weight = formula.number(solution_weight(instance, placement))
        self.found.certified.append(f"the solution keeps the rules and has weight {weight}")
        model = reduction.model_for(placement)
        self.expect("model", list(model))
        cost = formula.cost(model)
        if cost is None or cost > reduction.target - weight:
            raise InputError("its assignment does not bear out its weight", name)
        if maximize:
            self._costs(formula, cost, least)
        else:
            if weight != reduction.target:
                raise InputError(f"it does not reach the target {reduction.target}", name)
            self.expect("satisfiable", True)
            self.found.certified.append(f"its assignment satisfies all {len(formula)} clauses")
        for claim, statement in zip(solution.unproven, solution.trusted, strict=True):
            self.found.weigh(False, claim, statement)

    def _least_cost(self, formula: Formula) -> Number:
        if not (cores := replaying.find(self.path, layout.CORES)):
            return 0
        report = partial(self.on_progress, cores.name)
        return formula.number(
            max(0, replaying.cost_bound(formula, cores, self.proof("cores"), report))
        )

    def _costs(self, formula: Formula, cost: Number, least: Number) -> None:
        self.expect("cost", cost)
        self.found.certified.append(f"its assignment has cost {cost}")
        bound, is_agreed = self.stated("cost_bound"), self.stated("verdict") == "agree"
        if type(bound) not in (int, Decimal) or not 0 <= bound <= cost:
            raise self.manifest.error(("cost_bound",), f"this must be from 0 to the cost, {cost}")
        if is_agreed:
            self.expect("cost_bound", cost)
        self.expect(
            "satisfiable", formula.is_weighted or cost == 0 or (False if is_agreed else None)
        )
        statement = f"no assignment costs less than {bound}"
        if bound == cost:
            self.found.weigh(least >= bound, "optimality", f"{statement}, so that cost is optimal")
        else:
            self.found.weigh(least >= bound, "the bound on the cost", statement)
