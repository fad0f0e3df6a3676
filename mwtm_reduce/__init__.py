"""Check the hardness reductions to Maximum Weight Tree Matching, and solve it.

The names in ``__all__`` are the public API. Each loads on first use, so importing costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from mwtm_reduce.runtime import forking as _forking  # noqa: F401  (it makes our imports safe from fork)

__version__ = "0.4.0"

_HOMES = {
    "CaseReport": "cross_check.chains.judge",
    "CheckReport": "cross_check.report",
    "Digits": "reductions.digits",
    "Formula": "model.formula",
    "FoundGadget": "gadgets.finding.api",
    "Gadget": "gadgets.gadget",
    "GadgetReport": "gadgets.verify",
    "InputError": "errors",
    "InputWarning": "errors",
    "InstallError": "errors",
    "Instance": "model.instance",
    "Interrupted": "errors",
    "Problem": "problems.problem",
    "Reduction": "reductions.reduction",
    "Result": "model.result",
    "SolverError": "errors",
    "Status": "model.result",
    "Verdict": "cross_check.report",
    "Verification": "checker.findings",
    "audit_reduction": "audit.api",
    "check": "cross_check.sides",
    "check_case": "workflows.any_problem.api",
    "draw": "output.drawing",
    "find_gadget": "gadgets.finding.api",
    "generate_formula": "problems.generators.formulas",
    "generate_instance": "problems.generators.instances",
    "read_case": "workflows.any_problem.api",
    "read_formula": "formats.dimacs",
    "read_gadget": "gadgets.gadget",
    "read_instance": "formats.instances",
    "reduce_case": "workflows.any_problem.api",
    "reduce_e3sat": "reductions.e3sat",
    "reduce_maxsat": "reductions.maxsat",
    "solve": "solvers.api",
    "verify_certificate": "certificates.verify.certificate",
    "verify_gadget": "workflows.gadgets",
    "verify_solution": "certificates.verify.solution",
    "write_case": "workflows.any_problem.api",
    "write_certificate": "certificates.write.of_solve",
    "write_formula": "formats.dimacs",
    "write_instance": "formats.instances",
    "write_solution": "formats.solutions",
}
__all__ = list(_HOMES)

if TYPE_CHECKING:
    from mwtm_reduce.audit.api import audit_reduction as audit_reduction
    from mwtm_reduce.certificates.verify.certificate import verify_certificate as verify_certificate
    from mwtm_reduce.certificates.verify.solution import verify_solution as verify_solution
    from mwtm_reduce.certificates.write.of_solve import write_certificate as write_certificate
    from mwtm_reduce.checker.findings import Verification as Verification
    from mwtm_reduce.cross_check.chains.judge import CaseReport as CaseReport
    from mwtm_reduce.cross_check.report import CheckReport as CheckReport
    from mwtm_reduce.cross_check.report import Verdict as Verdict
    from mwtm_reduce.cross_check.sides import check as check
    from mwtm_reduce.errors import InputError as InputError
    from mwtm_reduce.errors import InputWarning as InputWarning
    from mwtm_reduce.errors import InstallError as InstallError
    from mwtm_reduce.errors import Interrupted as Interrupted
    from mwtm_reduce.errors import SolverError as SolverError
    from mwtm_reduce.formats.dimacs import read_formula as read_formula
    from mwtm_reduce.formats.dimacs import write_formula as write_formula
    from mwtm_reduce.formats.instances import read_instance as read_instance
    from mwtm_reduce.formats.instances import write_instance as write_instance
    from mwtm_reduce.formats.solutions import write_solution as write_solution
    from mwtm_reduce.gadgets.finding.api import FoundGadget as FoundGadget
    from mwtm_reduce.gadgets.finding.api import find_gadget as find_gadget
    from mwtm_reduce.gadgets.gadget import Gadget as Gadget
    from mwtm_reduce.gadgets.gadget import read_gadget as read_gadget
    from mwtm_reduce.gadgets.verify import GadgetReport as GadgetReport
    from mwtm_reduce.model.formula import Formula as Formula
    from mwtm_reduce.model.instance import Instance as Instance
    from mwtm_reduce.model.result import Result as Result
    from mwtm_reduce.model.result import Status as Status
    from mwtm_reduce.output.drawing import draw as draw
    from mwtm_reduce.problems.generators.formulas import generate_formula as generate_formula
    from mwtm_reduce.problems.generators.instances import generate_instance as generate_instance
    from mwtm_reduce.problems.problem import Problem as Problem
    from mwtm_reduce.reductions.digits import Digits as Digits
    from mwtm_reduce.reductions.e3sat import reduce_e3sat as reduce_e3sat
    from mwtm_reduce.reductions.maxsat import reduce_maxsat as reduce_maxsat
    from mwtm_reduce.reductions.reduction import Reduction as Reduction
    from mwtm_reduce.solvers.api import solve as solve
    from mwtm_reduce.workflows.any_problem.api import check_case as check_case
    from mwtm_reduce.workflows.any_problem.api import read_case as read_case
    from mwtm_reduce.workflows.any_problem.api import reduce_case as reduce_case
    from mwtm_reduce.workflows.any_problem.api import write_case as write_case
    from mwtm_reduce.workflows.gadgets import verify_gadget as verify_gadget
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
