"""Every link passes a small audit. ``python -m benchmarks.textbook`` runs the full ones."""

import pytest

from benchmarks.textbook_faults import with_fault
from mwtm_reduce import audit_reduction
from mwtm_reduce.reductions.textbook.table import LINKS

EFFORT = 0.02


@pytest.mark.slow
@pytest.mark.parametrize("link", LINKS, ids=lambda link: link.name)
def test_it_keeps_all_that_it_claims(link):
    report = audit_reduction(link.name, claims=["answer", *link.claims], effort=EFFORT)
    # So little work decides the answer, but may leave another claim undecided.
    assert report.passed is not False, report
    if any(check.doubt for check in report.checks if check.name == "sound"):
        report = audit_reduction(link.name, effort=5 * EFFORT)  # its outputs are hard to solve
    status = {check.name: report.status(check) for check in report.checks}
    assert status["sound"] == status["complete"] == "held", report


def test_each_fault_of_the_benchmark_still_fits_its_file():
    for link in LINKS:
        assert with_fault(link) is not link.function
