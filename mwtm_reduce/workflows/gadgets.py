"""``verify_gadget``: the finite check, and the further checks that a user may ask for."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.formats.text import PathLike
from mwtm_reduce.gadgets.duals import GROUNDS, read_dual, replayed
from mwtm_reduce.gadgets.gadget import Gadget, read_gadget
from mwtm_reduce.gadgets.verify import Check, GadgetReport, report_on
from mwtm_reduce.runtime.workers.deadline import Deadline, OutOfTime


def verify_gadget(
    gadget: Gadget | PathLike,
    *,
    to: str | None = None,
    dual: PathLike | None = None,
    coq: PathLike | None = None,
    time_limit: float | None = None,
) -> GadgetReport:
    """Work out, in exact arithmetic, whether a gadget gives a reduction for all instances.

    Args:
        gadget: A ``Gadget``, or its file.
        to: A problem, such as ``"e3sat"``. Each constraint must be one of that problem's.
        dual: A file from ``gadget find --dual``, whose proof that no gadget is better is replayed.
        coq: A folder. The theorem is written there, and Coq checks it.
        time_limit: Seconds for Coq, and for the MaxSAT solver that takes over where enumeration
            would be long.

    Returns:
        A ``GadgetReport``.

    Example:
        >>> split = Gadget("or(a, b, c, d)", ["or(a, b, y)", "or(-y, c, d)"])
        >>> report = verify_gadget(split, to="3sat")
        >>> report.passed, report.is_exact, report.is_parsimonious
        (True, True, False)
    """
    deadline = Deadline(time_limit)
    gadget = gadget if isinstance(gadget, Gadget) else read_gadget(gadget)
    # These two are quick, so a slip in their arguments shows before any long work.
    checks = [] if to is None else [_check_target(gadget, to)]
    least_alpha = None
    if dual is not None:
        check, least_alpha = _check_dual(gadget, dual)
        checks.append(check)
    report, theorem = report_on(gadget, deadline.remaining()), None
    if coq is not None and report.rows:
        check, theorem = _check_theorem(report, Path(coq), deadline)
        checks.append(check)
    return replace(report, checks=tuple(checks), theorem=theorem, least_alpha=least_alpha)


def _check_target(gadget: Gadget, name: str) -> Check:
    from mwtm_reduce.gadgets.problems import constraint_problem

    problem = constraint_problem(name)
    if misfit := problem.misfit(gadget):
        place = f"line {misfit.line}: " if misfit.line else ""
        return Check("target", False, place + misfit.message)
    return Check("target", True, f"every constraint is one of {problem.name}")


def _check_dual(gadget: Gadget, path: PathLike) -> tuple[Check, Fraction | None]:
    family, dual = read_dual(path)
    try:
        least = replayed(gadget, family, dual).alpha
    except FaultError as error:
        return Check("dual", False, f"the dual is refused: {error}"), None
    for constraint in gadget.constraints:
        if not family.has(constraint.table(2)):
            cause = f"the dual is about {family.name}, which does not have {constraint}"
            return Check("dual", False, cause), None
    if not isinstance(least, Fraction):
        return Check("dual", False, f"the dual shows that {family.name} has no gadget"), None
    return Check("dual", True, f"no gadget from {family.name} beats {least}; {GROUNDS}"), least


def _check_theorem(report: GadgetReport, out: Path, deadline: Deadline) -> tuple[Check, str | None]:
    from mwtm_reduce.certificates.theorem.compiler import CoqError, NoCoqError
    from mwtm_reduce.certificates.theorem.of_gadget import GADGETS, gadget_theorem
    from mwtm_reduce.certificates.theorem.project import prove

    theorem = gadget_theorem(report)
    try:
        with deadline.interrupting():
            prove(theorem, out, GADGETS)
    except OutOfTime:
        return Check("theorem", None, f"the theorem in {out}, since time ran out"), None
    except NoCoqError as error:
        return Check("theorem", None, f"the theorem in {out}, since {error}"), None
    except CoqError as error:
        if error.is_refusal:
            return Check("theorem", False, f"Coq refuses {theorem.statement}"), None
        name, said = error.args
        cause = f"the theorem, since Coq failed on {out / name}.v: {said[-300:]}"
        return Check("theorem", None, cause), None
    remarks = "".join(f"; {remark}" for remark in theorem.remarks)
    text = f"Coq accepts {theorem.statement}, with no assumption{remarks}"
    return Check("theorem", True, text), theorem.statement
