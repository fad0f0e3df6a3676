"""Verifying a certificate of ``check``. Its manifest must say just what the evidence shows."""

from __future__ import annotations

import math
from decimal import Decimal
from fractions import Fraction

from mwtm_reduce.certificates import layout
from mwtm_reduce.certificates.verify import replaying
from mwtm_reduce.certificates.verify.folder import Folder
from mwtm_reduce.checker.faults import require
from mwtm_reduce.checker.judge import claimed_placement, judge_claims, numeral
from mwtm_reduce.checker.reduction import maxsat_target
from mwtm_reduce.checker.solutions import solution_weight
from mwtm_reduce.checker.target import refuted_target_bound
from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.claims import read_claims
from mwtm_reduce.formats.dimacs import read_formula
from mwtm_reduce.formats.instance_json import format_instance
from mwtm_reduce.formats.instances import read_instance
from mwtm_reduce.model.formula import Formula
from mwtm_reduce.model.plain import plain_instance
from mwtm_reduce.model.plain_formula import plain_formula
from mwtm_reduce.reductions.choice import reduce_formula
from mwtm_reduce.reductions.maxsat import ENFORCEMENTS
from mwtm_reduce.runtime.memory import collector_paused
from mwtm_reduce.runtime.workers.deadline import Deadline
from mwtm_reduce.runtime.workers.group import WorkerGroup
from mwtm_reduce.runtime.workers.worker import warm_up

_CHECK_REFUTATION = "mwtm_reduce.certificates.verify.replaying:check_refutation"
_PROVEN = {
    "formula": "the formula is unsatisfiable",
    "mwtm": "the MWTM instance cannot reach its target",
    "hard": "the hard clauses are unsatisfiable",
}


def verify_check(folder: Folder) -> None:
    weighted = folder.manifest.get(("weighted",), bool)
    if not folder.find(layout.SOLUTION):
        warm_up(_CHECK_REFUTATION)  # it loads its libraries while the formula is read
    formula = read_formula(folder.path / layout.formula_name(weighted), strict=folder.strict)
    folder.expect("weighted", formula.is_weighted)
    modes = ["max"] if weighted else ["max", "sat"]
    folder.expect("mode", *modes)
    folder.expect("verdict", "agree", "undecided")
    maximize, enforcement = folder.stated("mode") == "max", "paper"
    if "enforcement" in folder.manifest.root:
        folder.expect("enforcement", *ENFORCEMENTS)
        enforcement = folder.stated("enforcement")
    if not maximize or folder.stated("model") is None:
        folder.expect("cost", None)
        folder.expect("cost_bound", None)
    check = _Check(folder, formula, maximize, enforcement)
    if folder.stated("model") is None:
        folder.expect("satisfiable", False)
        require(not folder.find(layout.SOLUTION), "there is a solution, but no model")
        check.refutations()
    else:
        check.instance()
        check.assignment()


class _Check:
    def __init__(self, folder: Folder, formula: Formula, maximize: bool, enforcement: str) -> None:
        self._folder, self._found, self._maximize = folder, folder.found, maximize
        self._reduction = reduce_formula(formula, maximize, enforcement)
        self._formula = plain_formula(formula)
        self._instance = plain_instance(self._reduction.instance)
        # Each side of a SAT check has its own proof. MaxSAT's bound carries over by the identity,
        # so the checker makes sure that the identity applies.
        if maximize:
            self._target = maxsat_target(self._formula, enforcement == "tight", self._instance)
        else:
            self._target = self._instance.number(refuted_target_bound(self._instance) + 1)

    def instance(self) -> None:
        path = self._folder.path / layout.INSTANCE
        wanted = "".join(format_instance(self._reduction.instance))
        is_verbatim = path.is_file() and path.read_bytes() == wanted.encode()
        if (
            not is_verbatim
            and "".join(format_instance(read_instance(path, strict=self._folder.strict))) != wanted
        ):
            raise InputError("this is not the reduction of the formula", str(path))
        self._folder.expect("target", self._target)
        statement = (
            f"the instance is the reduction of the formula, with target {numeral(self._target)}"
        )
        self._found.certified.append(statement)

    def refutations(self) -> None:
        folder, version = self._folder, self._folder.manifest.version
        refuted = layout.to_refute(self._formula, self._instance, self._maximize, version)
        proofs = {stem: folder.refutation(stem) for stem in refuted}
        with WorkerGroup() as workers:
            for stem, clauses in refuted.items():
                workers.start(
                    stem, _CHECK_REFUTATION, clauses, proofs[stem].absolute(), reports=True
                )
            self.instance()
            for stem, clauses in refuted.items():
                folder.expect_clauses(stem, clauses)
            for event in workers.events(Deadline(None)):
                if (done := event.unwrap()) is not None:
                    folder.on_progress(proofs[event.key].name, done)
        self._found.certified += [f"{_PROVEN[stem]}, by {proofs[stem].name}" for stem in refuted]

    @collector_paused()
    def assignment(self) -> None:
        folder, instance, formula = self._folder, self._instance, self._formula
        name = str(folder.path / layout.SOLUTION)
        claims = read_claims(name, self._reduction.instance)
        is_variant = claims.optional_tasks or claims.minimize or claims.rounded_to is not None
        if claims.weight is None or is_variant or claims.asks_what_if:
            raise InputError("this must be a solution that maximises and places every task", name)
        least = self._least_cost() if self._maximize else Fraction(0)
        most = self._target - min(least, formula.number(formula.soft_total()))
        placement = claimed_placement(instance.node_names, instance.task_names, claims)
        proven = math.floor(most * instance.units_per_one)
        solution = judge_claims(instance, claims, proven, placement)
        if solution.faults:
            raise InputError(solution.faults[0], name)
        weight = instance.number(solution_weight(instance, placement))
        statement = f"the solution keeps the rules and has weight {numeral(weight)}"
        self._found.certified.append(statement)
        model = self._reduction.model_for(placement)
        folder.expect("model", list(model))
        cost = formula.cost(model)
        if cost is None or formula.number(cost) > self._target - weight:
            raise InputError("its assignment does not bear out its weight", name)
        if self._maximize:
            self._costs(formula.number(cost), least)
        else:
            if weight != self._target:
                raise InputError(f"it does not reach the target {numeral(self._target)}", name)
            folder.expect("satisfiable", True)
            statement = f"its assignment satisfies all {len(formula.clauses)} clauses"
            self._found.certified.append(statement)
        self._found.take_over_doubts(solution)

    def _least_cost(self) -> Fraction:
        folder = self._folder
        bounds = [0]
        if cores := folder.find(layout.CORES):
            proof, report = folder.refutation("cores"), folder.progress_of(cores)
            bounds.append(replaying.cost_bound(self._formula, cores, proof, report))
        if branches := folder.find(layout.BRANCHES):
            report = folder.progress_of(branches)
            bounds.append(replaying.branched_bound(self._formula, branches, report))
        return self._formula.number(max(bounds))

    def _costs(self, cost: Fraction, least: Fraction) -> None:
        folder = self._folder
        folder.expect("cost", cost)
        self._found.certified.append(f"its assignment has cost {numeral(cost)}")
        bound, is_agreed = folder.stated("cost_bound"), folder.stated("verdict") == "agree"
        if type(bound) not in (int, Decimal) or not 0 <= bound <= cost:
            message = f"this must be from 0 to the cost, {numeral(cost)}"
            raise folder.manifest.error(("cost_bound",), message)
        folder.expect("cost_bound", cost if is_agreed else bound)
        # With weights it speaks of the hard clauses. Without, it speaks of all.
        if folder.stated("weighted") or cost == 0:
            folder.expect("satisfiable", True)
        else:
            folder.expect("satisfiable", False if is_agreed else None)
        statement = f"no assignment costs less than {numeral(Fraction(bound))}"
        if bound == cost:
            self._found.weigh(least >= bound, "optimality", f"{statement}, so that cost is optimal")
        else:
            self._found.weigh(least >= bound, "the bound on the cost", statement)
