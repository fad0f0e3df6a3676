from mwtm_reduce import audit_reduction
from tests.support import ROOT

INPUTS = ROOT / "tests" / "inputs" / "audit"


def audit(*names, **options):
    """A name such as ``FILE.py:NAME`` is one of the inputs."""
    names = (str(INPUTS / own) if isinstance(own, str) and ":" in own else own for own in names)
    return audit_reduction(*names, **options)


def failed(report):
    return {check.name: check for check in report.checks if check.problem}


def replayed(finding):
    """The counterexample, as its own Python builds it."""
    names = {}
    exec(finding.replay, names)
    return names["case"]
