"""A built-in problem's clauses against the same problem in CPMpy, on the audit's tiny cases."""

import time

import cpmpy as cp

from mwtm_reduce import Problem
from mwtm_reduce.problems import answers
from mwtm_reduce.problems.cases import Cases
from mwtm_reduce.problems.catalogue import built_in

IN_CPMPY = [
    Problem(
        "dominating-set",
        instance="graph",
        solution="subset",
        model=lambda graph, x: [cp.any([x[u] for u in [v, *graph[v]]]) for v in graph],
        minimize=lambda graph, x: sum(x.values()),
    ),
    Problem(
        "3-colouring",
        instance="graph",
        solution="labelling",
        labels=3,
        model=lambda graph, x: [x[u] != x[v] for u, v in graph.edges],
    ),
    Problem(
        "sat",
        instance="formula",
        solution="assignment",
        model=lambda formula, x: [cp.any([x[a] if a > 0 else ~x[-a] for a in c]) for c in formula],
    ),
]


def milliseconds_a_case(problem, cases):
    start = time.process_time()
    found = [answers.is_yes(problem, case) for case in cases]
    return 1000 * (time.process_time() - start) / len(cases), found


def main():
    print("| A tiny case | clauses, ms | CPMpy, ms | ratio |\n|---|--:|--:|--:|")
    for stated in IN_CPMPY:
        cases = list(Cases(built_in(stated.name)).tiny(thorough=False))
        ours, expected = milliseconds_a_case(built_in(stated.name), cases)
        theirs, found = milliseconds_a_case(stated, cases)
        assert found == expected
        print(f"| {stated.name} | {ours:.2f} | {theirs:.2f} | {theirs / ours:.1f} |")


if __name__ == "__main__":
    main()
