"""A gadget as a reduction, against enumeration of both instances."""

from itertools import combinations, product
from random import Random

import networkx as nx
import pytest

from mwtm_reduce.errors import InputError
from mwtm_reduce.gadgets.applying import GadgetReduction
from mwtm_reduce.gadgets.gadget import Gadget, read_gadget
from mwtm_reduce.model.formula import Formula
from tests.gadgets.plain import SHIPPED

OR_BY_CUT = ["neq(a, b)", "neq(a, 0)", "neq(b, 0)"]
CASES = [
    ("split-clause", "sat", "3sat", range(5)),
    ("pad-two", "3sat", "e3sat", range(4)),
    ("3sat-to-nae", "3sat", "nae-sat", range(4)),
    ("3sat-to-one-in-three", "3sat", "one-in-three-sat", range(4)),
    ("3sat-to-max-2sat", "e3sat", "max-2sat", [3]),
    ("3sat-to-max-2sat-best", "max-e3sat", "max-2sat", [3]),
    ("nae-to-max-cut", "nae-sat", "max-cut", range(4)),
    (Gadget("or(a, b)", OR_BY_CUT), "max-2sat", "max-cut", range(3)),
    (Gadget("or(a, b)", ["or(a, b, 0)", "or(a, 1, 0)"]), "max-2sat", "max-e3sat", [2]),
    (
        Gadget("one(a, b, c)", ["or(a, b, c), or(-a, -b), or(-a, -c), or(-b, -c)"]),
        "one-in-three-sat",
        "sat",
        [3],
    ),
    (Gadget("neq(a, b)", ["or(a, b)", "or(-a, -b)"]), "max-cut", "max-2sat", None),
    (
        Gadget("neq(a, b)", ["neq(a, b)", "neq(y, 0)", "neq(y, 2)"], 3),
        "3-colouring",
        "3-colouring",
        None,
    ),
]


def value(problem, instance, solution):
    """The weight that holds, and the whole weight."""
    if isinstance(instance, Formula):
        true = [[literal in solution for literal in clause] for clause in instance]
        tests = {
            "nae-sat": lambda t: any(t) and not all(t),
            "one-in-three-sat": lambda t: sum(t) == 1,
        }
        return sum(map(tests.get(problem, any), true)), len(true)
    side = solution.get if problem == "3-colouring" else solution.__contains__
    edges = list(instance.edges(data="weight", default=1))
    return sum(w for u, v, w in edges if side(u) != side(v)), sum(w for _, _, w in edges)


def solutions(problem, instance):
    if isinstance(instance, Formula):
        return product(*[(v, -v) for v in range(1, instance.variables + 1)])
    if problem == "max-cut":
        return (
            set(side) for size in range(len(instance) + 1) for side in combinations(instance, size)
        )
    return (
        dict(zip(instance, row, strict=True)) for row in product(range(3), repeat=len(instance))
    )


def random_instance(rng, problem, widths):
    if widths:
        clauses = [
            rng.choices([1, -1, 2, -2], k=rng.choice(widths)) for _ in range(rng.randint(0, 2))
        ]
        return Formula(clauses, 2)
    graph = nx.gnm_random_graph(3, rng.randint(0, 3 if problem == "max-cut" else 1), rng)
    if problem == "max-cut":
        nx.set_edge_attributes(graph, {edge: rng.randint(0, 3) for edge in graph.edges}, "weight")
    return nx.relabel_nodes(graph, dict(enumerate("pqr")))


@pytest.mark.parametrize(("gadget", "source", "target", "widths"), CASES, ids=lambda x: str(x)[:22])
def test_answers_and_solutions_carry_over(gadget, source, target, widths):
    gadget = read_gadget(SHIPPED / f"{gadget}.gadget") if isinstance(gadget, str) else gadget
    reduction, rng = GadgetReduction(gadget, source, target), Random(0)
    instances = [
        random_instance(rng, source, widths) for _ in range(3 if "colour" in source else 12)
    ]
    if widths:
        instances.append(Formula([[1] * widths[-1], [-1] * widths[-1]]))
    for instance in instances:
        values = [value(source, instance, each) for each in solutions(source, instance)]
        opt, whole = max(values)
        for k in (opt, opt + 1) if source.startswith("max") else (whole,):
            new, number, decode = reduction(instance, k)
            if isinstance(new, Formula):
                assert all(map(reduction.target.has_width, new.widths))
            scored = [(*value(target, new, each), each) for each in solutions(target, new)]
            good = [
                each
                for held, total, each in scored
                if held >= (total if number is None else number)
            ]
            assert bool(good) == (opt >= k)
            assert all(value(source, instance, decode(each))[0] >= k for each in good)


def test_each_claim_gets_its_kind_of_target():
    gadget, formula = read_gadget(SHIPPED / "3sat-to-max-2sat.gadget"), Formula([[1, 2, 3]] * 2)

    def target(claim, *k):
        return GadgetReduction(gadget, "max-e3sat", "max-2sat", claim)(formula, *k)[1]

    assert (target("answer", 1), target("gap", 2), target("L:8,1")) == (13, (14, 13), None)
    assert target("optimum")(2) == 14


@pytest.mark.parametrize(
    ("gadget", "source", "target", "cause"),
    [
        (
            "pad-two-misprinted",
            "3sat",
            "e3sat",
            r":3: or\(a, b, d1, d2\) is no constraint of e3sat",
        ),
        ("split-clause", "sat", "clique", "not 'clique'"),
        ("split-clause", "nae-sat", "sat", "one constraint of nae-sat"),
        ("split-clause", "max-sat", "sat", "no number"),
        ("split-clause", "sat", "3sat", "has one of 5"),
        ("crossover", "3-colouring", "3-colouring", "one constraint of 3-colouring"),
        ("3sat-to-max-2sat", "3sat", "sat", "not exact"),
        (Gadget("or(a, b)", ["or(a)"]), "sat", "sat", "no gadget"),
    ],
)
def test_a_gadget_that_does_not_fit_is_refused(gadget, source, target, cause):
    gadget = read_gadget(SHIPPED / f"{gadget}.gadget") if isinstance(gadget, str) else gadget
    with pytest.raises(InputError, match=cause):
        GadgetReduction(gadget, source, target)(Formula([[1, 2, 3, 4, 5]]))
