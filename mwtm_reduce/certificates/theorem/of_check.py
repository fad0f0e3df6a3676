"""The theorem that a certificate of ``check`` claims. The reduction's theorem covers the tree."""

from __future__ import annotations

import math
from fractions import Fraction
from pathlib import Path

from mwtm_reduce.certificates import layout
from mwtm_reduce.certificates.theorem.core_steps import core_evidence
from mwtm_reduce.certificates.theorem.data import formula_data
from mwtm_reduce.certificates.theorem.syntax import (
    InexpressibleError,
    Theorem,
    binary,
    numbers,
    whole,
)
from mwtm_reduce.certificates.verify.folder import Folder
from mwtm_reduce.checker.faults import whole_number, whole_numbers
from mwtm_reduce.checker.formula import PlainFormula
from mwtm_reduce.checker.judge import numeral
from mwtm_reduce.formats import step_files
from mwtm_reduce.formats.clause_proofs import binary_lrat
from mwtm_reduce.formats.dimacs import read_formula
from mwtm_reduce.formats.text import read_bytes, suffix_of, unpack
from mwtm_reduce.model.plain_formula import plain_formula
from mwtm_reduce.model.units import to_fraction

_MOST_BYTES = 20_000_000  # Coq needs about 15 s and 0.3 GB for each million


def check_theorem(folder: Folder) -> Theorem:
    name = layout.formula_name(folder.manifest.get(("weighted",), bool))
    formula = plain_formula(read_formula(folder.path / name))
    return (_of_maxsat if folder.stated("mode") == "max" else _of_sat)(folder, formula)


def _bytes(proof: bytes | memoryview) -> str:
    if len(proof) > _MOST_BYTES:
        raise InexpressibleError(
            f"its proof has {len(proof):,} bytes, and Coq can take {_MOST_BYTES:,}"
        )
    return binary("proof_bytes", proof)


def _lrat(path: Path) -> str:
    if suffix_of(path) != ".lrat":
        raise InexpressibleError("its proof is DRAT, which has no hints; check the formula again")
    return _bytes(binary_lrat(unpack(read_bytes(path)), lambda _: None))


def _model(folder: Folder) -> str:
    true = (x for x in whole_numbers(folder.stated("model"), "model") if x > 0)
    return f"Definition true_variables : list N := {numbers(true, 'N')}.\n"


def _of_sat(folder: Folder, formula: PlainFormula) -> Theorem:
    if folder.stated("model") is None:
        sign, lemma, evidence = "~ ", "tree_misses", _lrat(folder.refutation("formula"))
        rule = "lrat_unsatisfiable dimacs (lrat_of proof_bytes)"
    else:
        sign, lemma, evidence = "", "tree_reaches", _model(folder)
        rule = "model_satisfies dimacs true_variables"
    tree = "reaches (tree_of variables formula) (target_of variables formula)"
    tactics = [f"refine ({lemma} {formula.clauses.variables} dimacs _ ({rule} _)); by_computation."]
    statement = f"{sign}satisfiable formula /\\ {sign}{tree}"
    return Theorem(formula_data(formula, False), evidence, statement, tactics, [])


def _of_maxsat(folder: Folder, formula: PlainFormula) -> Theorem:
    kind = "tight" if folder.manifest.root.get("enforcement") == "tight" else "paper"
    one, data = formula.units_per_one, formula_data(formula, True)
    tree, target = (
        f"{name} {one} variables formula" for name in (f"reduce_{kind}", f"{kind}_target")
    )
    identity = f"({kind}_applies {one} {formula.clauses.variables} dimacs _)"
    remarks = [f"weights count in units of {numeral(Fraction(1, one))}"] if one > 1 else []
    if folder.stated("model") is None:
        statement = "(forall a, ~ keeps a formula) /\\ "
        statement += f"forall w, reaches ({tree}) w -> w < {target} - sum soft formula"
        rule = "lrat_breaks_hard dimacs (lrat_of proof_bytes) _"
        tactics = [f"refine (tree_falls_short _ _ _ {identity} ({rule})); by_computation."]
        return Theorem(data, _lrat(folder.refutation("hard")), statement, tactics, remarks)
    cost, bound = (
        math.floor(to_fraction(folder.stated(key), key) * one) for key in ("cost", "cost_bound")
    )
    bound = 0 if folder.manifest.root.get("lacks") else bound
    evidence, rule = _lower_bound(folder, formula, bound)
    both = f"(conj (model_costs dimacs true_variables _ _) (proves_cost_sound dimacs _ ({rule})))"
    statement = f"costs formula {whole(cost)} /\\ costs_at_least formula {whole(bound)}"
    if cost == bound:
        statement = (
            f"least_cost formula {whole(cost)} /\\ optimum ({tree}) ({target} - {whole(cost)})"
        )
        both = f"(tree_optimum _ _ _ _ {identity} {both})"
    return Theorem(
        data, _model(folder) + evidence, statement, [f"refine {both}; by_computation."], remarks
    )


def _lower_bound(folder: Folder, formula: PlainFormula, bound: int) -> tuple[str, str]:
    """The evidence, and the rule that applies to it."""
    if bound and (path := folder.find(layout.BRANCHES)):
        evidence = _bytes(step_files.read(path, step_files.BRANCHES).rest())
        return evidence, "branch_proof_sound _ _ (branches_of proof_bytes) _"
    if bound and (path := folder.find(layout.CORES)):
        file = step_files.read(path, step_files.CORES)
        cores = core_evidence(
            formula, whole_number(file.header.get("bound"), "bound"), file.steps()
        )
        return _lrat(folder.refutation("cores")) + cores, "core_proof_sound _ _ proof _"
    if bound:
        raise InexpressibleError("it has no proof of its bound; check the formula again")
    return "", "nothing_to_prove _"
