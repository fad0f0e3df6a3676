"""Faults that were published are found, with counterexamples no larger than the known ones."""

import json
import runpy

import pytest

from benchmarks.textbook_faults import with_fault
from mwtm_reduce import audit_reduction
from mwtm_reduce.output.catalogue_examples import example
from mwtm_reduce.problems import answers, instances
from mwtm_reduce.problems.catalogue import built_in
from mwtm_reduce.reductions.textbook.table import link_named
from tests.support import ROOT

EXAMPLES = ROOT / "instances" / "reductions"
KARPS = [
    ("partition", "max-cut", "max_cut.py", ([1, 2, 2],)),
    ("exact-cover", "steiner-tree", "steiner_tree.py", ({1, 2, 3}, [{1, 2}, {2, 3}])),
]


def counterexample(record, check):
    (failure,) = [own for own in record["checks"] if own["problem"]]
    assert failure["name"] == check
    names = {}
    exec(failure["replay"], names)
    return names["case"]


@pytest.mark.slow
@pytest.mark.parametrize(("source", "target", "file", "known"), KARPS)
def test_karps_two_faults_are_found(cli, source, target, file, known):
    reduction = f"{EXAMPLES / 'karp' / file}:published"
    done = cli(
        "audit", "--from", source, "--to", target, "--reduction", reduction, "--json", code=1
    )
    found, problem = counterexample(json.loads(done.stdout), "sound"), built_in(source)
    assert instances.size(problem, found) <= instances.size(problem, known)


@pytest.mark.slow
@pytest.mark.parametrize(("source", "target", "file", "known"), KARPS)
def test_their_corrections_pass(source, target, file, known):
    corrected = runpy.run_path(str(EXAMPLES / "karp" / file))["corrected"]
    assert audit_reduction(corrected, source, target, effort=0.1)


@pytest.mark.parametrize("selectors", ["k", "min(k, len(graph))"])
def test_selectors_with_no_path_to_take_are_found(selectors):
    link = link_named("vertex-cover-to-hamiltonian-cycle")
    unguarded = with_fault(link, ("min(k, len(paths))", selectors))
    report = audit_reduction(unguarded, link.source, link.target)
    graph, k = counterexample(report.record(), "complete")
    assert (len(graph), graph.number_of_edges(), k) in [(2, 1, 3), (3, 1, 3)]


@pytest.mark.slow
def test_the_guarded_selectors_pass():
    assert audit_reduction("vertex-cover-to-hamiltonian-cycle", effort=0.1)


@pytest.mark.parametrize("file", sorted(EXAMPLES.glob("*.py")), ids=lambda file: file.stem)
def test_an_example_file_reduces_between_the_problems_that_it_names(file):
    source, target = map(built_in, file.stem.split("_to_"))
    case, _ = example(source)
    made = runpy.run_path(str(file))["reduce"](*case)
    solution = next(
        answers.solutions(target, instances.as_case(target, made.instance, made.target))
    )
    assert answers.flaw(source, case, made.decoded(solution)) is None
