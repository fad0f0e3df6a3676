"""Each claim holds of a right reduction, and fails of a wrong one."""

import pytest

from mwtm_reduce import InputError, reduce_maxsat
from mwtm_reduce.audit.page import audit_page
from tests.audit.support import audit, failed

TO_COVER = "claims.py:to_cover", "independent-set", "vertex-cover"


@pytest.mark.slow
def test_independent_set_to_vertex_cover():
    report = audit(*TO_COVER, claims=["L", "parameter", "count", "optimum"], effort=0.1)
    statuses = {check.name: report.status(check) for check in report.checks}
    assert list(failed(report)) == ["L", "parameter"]
    assert statuses["count"] == statuses["optimum"] == statuses["sound"] == "held"
    assert all(worst == n - 1 for n, worst in report.trends[0].rows if n in (4, 8, 16, 32))


def test_a_low_degree_makes_it_an_l_reduction():
    report = audit(*TO_COVER, claims=["L"], assume=["max-degree=3"], effort=0.1)
    assert report
    assert (report.record()["alpha"], report.record()["beta"]) == ("3", "1")
    assert "at most 3δ" in audit_page("it", {"it": report})
    too_low = audit(*TO_COVER, claims=["L:5/2,1"], assume=["max-degree=3"])
    assert "α is at least 3, not 5/2" in failed(too_low)["L"].problem


@pytest.mark.slow
def test_a_careless_decoder_keeps_the_optimum_but_no_ratio():
    report = audit(
        "claims.py:careless", "independent-set", "clique", claims=["optimum", "L"], effort=0.2
    )
    assert list(failed(report)) == ["L"]
    assert failed(report)["L"].problem.startswith("β")


@pytest.mark.slow
def test_the_usual_splitting_changes_the_count():
    finding = failed(audit("sat-to-3sat", claims=["count"]))["count"]
    assert finding.is_enumerated
    assert "before the reduction" in finding.problem


def test_a_wrong_optimum_and_a_gap():
    wrong = audit("claims.py:one_more", "independent-set", "clique", claims=["optimum"])
    assert "1 becomes 1, and the reduction says 2" in failed(wrong)["optimum"].problem
    options = {"claims": ["gap"], "assume": ["undirected"], "effort": 0.1}
    assert "a factor of 10" in audit("claims.py:to_tsp", "hc", "tsp", **options).remarks[0]
    assert list(failed(audit("claims.py:too_cheap", "hc", "tsp", **options))) == ["gap"]


def test_max_is_the_claim_optimum():
    report = audit(reduce_maxsat, maximize=True, effort=0.1)
    assert report
    assert [check.name for check in report.checks] == ["runs", "max-optimum", "decoder", "size"]


@pytest.mark.parametrize(
    ("names", "claim", "message"),
    [
        ("identity.py:reduce hc hc", "L", "hamiltonian-cycle has nothing to minimise"),
        ("identity.py:reduce hc hc", "parameter", "hamiltonian-cycle has none"),
        ("identity.py:reduce hc hc", "speed", "there is no claim 'speed'"),
        ("identity.py:reduce hc hc", "L:4", "two positive numbers"),
        ("right_greedy_set.py:reduce independent-set clique", "optimum", "without k"),
    ],
)
def test_a_claim_that_makes_no_sense_is_an_error(names, claim, message):
    with pytest.raises(InputError, match=message):
        audit(*names.split(), claims=[claim])
