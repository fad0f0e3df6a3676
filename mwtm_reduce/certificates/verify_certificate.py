"""``verify FOLDER``: rebuild everything from the formula, and check the evidence against that."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

import numpy as np

from mwtm_reduce.certificates import layout
from mwtm_reduce.certificates.findings import Verification
from mwtm_reduce.certificates.verify_solution import claimed_placement, verify_claims
from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.dimacs import read_formula
from mwtm_reduce.formats.instance_json import format_instance
from mwtm_reduce.formats.instances import read_instance
from mwtm_reduce.formats.json_text import Document
from mwtm_reduce.formats.solutions import read_claims
from mwtm_reduce.formats.text import PathLike, read_source
from mwtm_reduce.problem.formula import Formula
from mwtm_reduce.reductions.choice import reduce_formula
from mwtm_reduce.reductions.reduction import Reduction
from mwtm_reduce.running.crew import Crew
from mwtm_reduce.running.deadline import Deadline

_CHECK_PROOF = "mwtm_reduce.certificates.proofs:check_proof"
_PROVEN = {
    "formula": "the formula is unsatisfiable",
    "mwtm": "the MWTM instance cannot reach its target",
    "hard": "the hard clauses are unsatisfiable",
}

OnProgress = Callable[[str, float], None]


def verify_certificate(folder: PathLike, *, on_progress: OnProgress | None = None) -> Verification:
    """Check a folder from ``check --certificate``. ``on_progress`` gets a proof and a fraction."""
    path = Path(folder)
    if not (path / layout.MANIFEST).is_file():
        raise InputError(f"not a certificate folder: it has no {layout.MANIFEST}", str(path))
    manifest = Document(read_source(path / layout.MANIFEST), layout.FORMAT)
    found = Verification()
    try:
        formula = read_formula(path / layout.formula_name(manifest.get(("weighted",), bool)))
        _expect(manifest, "weighted", formula.is_weighted)
        _expect(manifest, "mode", "max", *["sat"] * (not formula.is_weighted))
        _expect(manifest, "verdict", "agree", "undecided")
        maximize = manifest.get(("mode",)) == "max"
        if not maximize or manifest.get(("model",)) is None:
            _expect(manifest, "cost", None)
            _expect(manifest, "cost_bound", None)
        reduction = reduce_formula(formula, maximize)
        _check_instance(path, manifest, reduction, found)
        if manifest.get(("model",)) is None:
            _expect(manifest, "satisfiable", False)
            refuted = layout.to_refute(formula, reduction, maximize)
            _check_proofs(path, refuted, on_progress, found)
        else:
            _check_solution(path, manifest, formula, reduction, found)
    except InputError as error:  # a missing or damaged part
        found.faults.append(str(error))
    return found


def _expect(manifest: Document, key: str, *allowed: object) -> None:
    if manifest.get((key,)) not in allowed:
        raise manifest.error((key,), "this is not what the evidence shows")


def _check_instance(
    path: Path, manifest: Document, reduction: Reduction, found: Verification
) -> None:
    saved = read_instance(path / layout.INSTANCE)
    if "".join(format_instance(saved)) != "".join(format_instance(reduction.instance)):
        raise InputError("this is not the reduction of the formula", str(path / layout.INSTANCE))
    _expect(manifest, "target", reduction.target)
    found.certified.append(f"the instance, with target {reduction.target}, is the formula's")


def _check_solution(
    path: Path, manifest: Document, formula: Formula, reduction: Reduction, found: Verification
) -> None:
    name = str(path / layout.SOLUTION)
    claims = read_claims(name, reduction.instance)
    if claims.weight is None or claims.optional_tasks or claims.minimize:
        raise InputError("this must be a solution that maximises and places every task", name)
    if faults := verify_claims(reduction.instance, claims).faults:
        raise InputError(faults[0], name)
    found.certified.append(f"the solution keeps the rules and has weight {claims.weight}")
    model = reduction.model_for(claimed_placement(reduction.instance, claims))
    _expect(manifest, "model", list(model))
    cost = formula.cost(model)
    if cost is None or cost > reduction.target - claims.weight:
        raise InputError("its assignment does not bear out its weight", name)
    if manifest.get(("mode",)) != "max":
        if claims.weight != reduction.target:
            raise InputError(f"it does not reach the target {reduction.target}", name)
        _expect(manifest, "satisfiable", True)
        found.certified.append(f"its assignment satisfies all {len(formula)} clauses")
        return
    _expect(manifest, "cost", cost)
    found.certified.append(f"its assignment has cost {cost}")
    if manifest.get(("verdict",)) != "agree":
        bound = manifest.get(("cost_bound",))
        if type(bound) is not int or not 0 <= bound <= cost:
            raise manifest.error(("cost_bound",), f"this must be from 0 to the cost, {cost}")
        _expect(manifest, "satisfiable", formula.is_weighted or cost == 0 or None)
        found.trusted.append(f"no assignment costs less than {bound}")
        return
    _expect(manifest, "cost_bound", cost)
    _expect(manifest, "satisfiable", formula.is_weighted or cost == 0)
    if cost:
        found.trusted.append("that cost is optimal: two solvers, RC2 and CP-SAT, agreed on it")


def _check_proofs(
    path: Path, refuted: dict[str, Formula], on_progress: OnProgress | None, found: Verification
) -> None:
    checkers = {}
    with Crew() as crew:
        for stem, clauses in refuted.items():
            cnf = path / f"{stem}.cnf"
            saved = read_formula(cnf)
            same_literals = np.array_equal(saved.literals, clauses.literals)
            if not (same_literals and np.array_equal(saved.widths, clauses.widths)):
                raise InputError("these are not the clauses that the formula gives", str(cnf))
            proof = (path / f"{stem}.drat").absolute()
            crew.start(proof.name, _CHECK_PROOF, clauses, proof, reports=True)
        for event in crew.events(Deadline(None)):
            if event.final:
                checkers[event.key] = event.unwrap()
            elif on_progress:
                on_progress(event.key, event.value)
    for stem in refuted:
        found.certified.append(f"{_PROVEN[stem]}: {checkers[f'{stem}.drat']} accepts {stem}.drat")
