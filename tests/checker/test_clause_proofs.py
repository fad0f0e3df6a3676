"""LRAT, DRAT and cores: real proofs are accepted, and none is for a formula that has a model."""

import gzip
import json
import random
import shutil
from contextlib import suppress
from itertools import product

import numpy as np
import pytest
from pysat.solvers import Solver

from mwtm_reduce import Formula, generate_formula, limits, verify_certificate
from mwtm_reduce.checker.cores import Cost, cheaper_clauses
from mwtm_reduce.checker.drat import check_drat
from mwtm_reduce.checker.faults import FaultError
from mwtm_reduce.checker.lrat import check_lrat
from mwtm_reduce.checker.target import target_clauses
from mwtm_reduce.cross_check.oll import prove_cost
from mwtm_reduce.formats.clause_proofs import binary_lrat, from_varints, read_drat, to_varints
from mwtm_reduce.model.plain_formula import plain_formula
from mwtm_reduce.runtime.compiling import runner
from tests.cases import optimum
from tests.checker.plain import plain
from tests.support import FIXTURES, least_cost, pigeons, refute


def quiet(_):
    pass


def accepts(check, *arguments):
    try:
        check(*arguments)
    except FaultError:
        return False
    return True


def small_formula(rng, count, weights=None):
    literals = [x for x in range(-5, 6) if x]
    clauses = [rng.choices(literals, k=rng.choice([1, 2, 2, 2, 3, 3, 3])) for _ in range(count)]
    return Formula(clauses, 5, weights=weights and rng.choices(weights, k=count))


def has_model(formula):
    with Solver("minisat22", bootstrap_with=list(formula)) as solver:
        return solver.solve()


def test_varints():
    numbers = np.array([0, 1, 127, 128, 258, 16383, 16387, 2**55])
    assert to_varints(numbers[:5]) == bytes([0, 1, 0x7F, 0x80, 1, 0x82, 2])
    assert from_varints(to_varints(numbers)).tolist() == numbers.tolist()


def test_cadical_writes_lrat_whatever_it_simplifies_while_loading():
    """Units, repeats and tautologies shift its clause numbers. This guards the private calls."""
    rng, formulas = random.Random(0), [pigeons(6), generate_formula(90, 500)]
    formulas += [small_formula(rng, 25) for _ in range(100)]
    refuted = [formula for formula in formulas if not has_model(formula)]
    for formula in refuted:
        check_lrat(formula, refute(formula))
    assert len(refuted) > 50


def test_text_lrat_with_deletions():
    formula = Formula([[1, 2], [-1, 2], [-2]])
    check_lrat(formula, binary_lrat(b"4 2 0 1 2 0\n4 d 1 2 0\n5 0 4 3 0\n", quiet))
    for text in (b"4 d 1 0\n4 2 0 1 2 0\n5 0 4 3 0\n", b"4 2 0 1 0\n5 0 4 3 0\n", b"4 2 0 1 2 0\n"):
        assert not accepts(check_lrat, formula, binary_lrat(text, quiet))


RUNNERS = [runner(0), pytest.param(runner(2**30), marks=pytest.mark.slow)]


@pytest.mark.parametrize("run", RUNNERS)
@pytest.mark.long
def test_lrat_with_rat_steps(run):
    """x3 is new, so it may be defined. A resolvent needs its hints, unless it holds already."""
    formula = Formula([[1, 2], [-1, 2], [1, -2], [-1, -2]])
    ending = " 9 1 0 1 3 0 10 0 9 2 4 0"

    def holds(steps):
        return accepts(check_lrat, formula, binary_lrat((steps + ending).encode(), quiet), run)

    assert holds("5 3 -1 0 0 6 -3 1 0 0")
    assert holds("5 3 1 0 0 6 -3 0 -5 1 3 0")
    assert not holds("5 3 1 0 0 6 -3 0 0")
    assert not holds("5 3 1 0 0 6 -3 0 -5 1 0")
    assert holds("5 3 1 0 0 5 d 5 0 6 -3 0 0")
    assert holds("5 3 1 0 0 5 2 0 1 2 0 6000000000 -3 0 0")


@pytest.mark.parametrize("run", RUNNERS)
def test_no_random_rat_step_loses_the_last_model(run):
    rng, taken = random.Random(6), 0
    for _ in range(60):
        formula, text = small_formula(rng, 7), ""
        clauses = formula.clauses
        for _ in range(150 * has_model(formula)):
            clause = rng.choices([x for x in range(-6, 7) if x], k=rng.randint(1, 2))
            hints = rng.choices(range(-len(clauses), len(clauses) + 1), k=rng.randint(0, 4))
            step = " ".join(map(str, [len(clauses) + 1, *clause, 0, *filter(None, hints), 0, ""]))
            with pytest.raises(FaultError) as fault:
                check_lrat(formula, binary_lrat((text + step).encode(), quiet), run)
            if "does not reach" in str(fault.value):
                text, clauses, taken = text + step, [*clauses, clause], taken + 1
                assert has_model(clauses)
                if len(clauses) > 14:
                    break
    assert taken > 100


@pytest.mark.slow
def test_compiled_loops_write_and_replay_a_large_proof():
    proof = refute(formula := pigeons(9))
    assert len(proof) > 1_000_000
    check_lrat(formula, proof, runner(len(proof)))
    assert not accepts(check_lrat, Formula(formula.clauses[::-1]), proof, runner(len(proof)))


def test_no_lrat_proof_refutes_a_formula_that_has_a_model():
    rng, tried = random.Random(1), 0
    for _ in range(400):
        if has_model(formula := small_formula(rng, 16)):
            continue
        steps = refute(formula)
        for at in range(len(formula)):
            clauses = formula.clauses
            clauses[at] = rng.choice([[*clauses[at], rng.choice([-1, 1]) * rng.randint(1, 5)], [6]])
            if has_model(weaker := Formula(clauses)):
                tried += 1
                assert not accepts(check_lrat, weaker, steps)
                last_hints = steps.rindex(0, 0, -1) + 1
                altered = steps[:last_hints] + bytes(rng.choices(range(2, 50), k=6)) + b"\0"
                assert not accepts(check_lrat, weaker, altered)
    assert tried > 200


def test_no_drat_proof_refutes_a_formula_that_has_a_model():
    """Each step that the checker takes is kept, so proofs grow long, with RAT and deletions."""
    rng, seen = random.Random(2), set()
    for _ in range(60):
        formula, steps = small_formula(rng, 12), []
        for _ in range(40):
            known = formula.clauses + [literals for _, literals in steps]
            step = (False, rng.choices([x for x in range(-7, 8) if x], k=rng.randint(1, 2)))
            step = (True, rng.choice(known)) if rng.random() < 0.15 else step
            with pytest.raises(FaultError) as refusal:
                check_drat(formula, [*steps, step])
            steps += [step] * ("does not reach" in str(refusal.value))
        is_refuted = accepts(check_drat, formula, [*steps, (False, [])])
        assert not (is_refuted and has_model(formula))
        seen.add((is_refuted, has_model(formula)))
    assert seen >= {(True, False), (False, True)}


def test_drat_from_a_solver_and_a_forged_one():
    with Solver("cadical195", bootstrap_with=pigeons(5).clauses, with_proof=True) as solver:
        assert not solver.solve()
        text = "\n".join([*solver.get_proof(), "0"]).encode()
    check_drat(pigeons(5), read_drat(text, quiet))
    forged = b"42 0\n41 -42 0\nd 41 -42 0\n-41 0\n0\n"
    assert not accepts(check_drat, Formula([[1]]), read_drat(forged, quiet))
    assert accepts(check_drat, pigeons(5), read_drat(b"99 -1 0\n" + text, quiet))


def as_binary(text):
    data = b""
    for words in map(str.split, text.decode().splitlines()):
        literals = np.array([int(word) for word in words if word != "d"])
        data += (b"d" if "d" in words else b"a") + to_varints(2 * abs(literals) + (literals < 0))
    return data


@pytest.mark.parametrize(
    ("suffix", "change"),
    [
        ("", as_binary),
        ("", gzip.compress),
        (".gz", lambda text: gzip.compress(as_binary(text))),
        ("", lambda text: text + b"d 1 2 0\n"),
        ("", lambda text: b"c a comment\r\n" + text.replace(b"\n", b"\r\n")),
    ],
)
def test_released_drat_in_any_form(suffix, change, tmp_path):
    folder = shutil.copytree(FIXTURES / "v1" / "certificate-unsat", tmp_path / "c")
    for path in list(folder.glob("*.drat")):
        text = path.read_bytes()
        path.unlink()
        path.with_name(path.name + suffix).write_bytes(change(text))
    assert verify_certificate(folder).complete


def changed_cores(rng, steps):
    steps = [dict(step) for step in steps]
    step, move = rng.choice(steps), rng.randrange(6)
    if move == 0:
        steps.append(step)
    elif move == 1:
        step["literals"] = rng.choices(step["literals"], k=rng.randint(1, 3))
    elif move == 2:
        step["step"] = "harden"
    elif move < 5 and step["step"] == "core":
        step[rng.choice(["least", "weight"])] += rng.choice([-1, 1, 1])
    return steps


def test_cores_prove_the_least_cost_and_no_changed_ones_prove_more():
    rng, seen = random.Random(3), set()
    for _ in range(120):
        formula = small_formula(rng, 22, weights=[None, *[1, 1, 2, 3, 7] * 2])
        if not (cost := least_cost(formula)):
            continue
        cores, refutation = prove_cost(formula, cost)
        steps = [json.loads(line) for line in cores.splitlines()[1:]]
        check_lrat(
            cheaper_clauses(plain_formula(formula), cost, steps), binary_lrat(refutation, quiet)
        )
        for _ in range(25):
            try:
                clauses = cheaper_clauses(
                    plain_formula(formula), cost + 1, changed_cores(rng, steps)
                )
            except FaultError:
                seen.add("refused")
                continue
            assert has_model(clauses)  # so no refutation of them exists
            seen.add("satisfiable")
    assert seen == {"refused", "satisfiable"}


def test_whatever_cores_are_claimed_a_cheaper_assignment_satisfies_the_clauses():
    """Steps are drawn from the terms at hand, so they are well-formed, and most are false."""
    rng, reached = random.Random(4), 0
    for _ in range(300):
        formula = small_formula(rng, rng.choice([4, 10]), weights=[None, *[0, 1, 1, 2, 3] * 3])
        if (least := least_cost(formula)) is None:
            continue
        cost = Cost(plain_formula(formula), least + 1)
        for _ in range(rng.randint(0, 6)):
            if not (terms := [term for term, weight in cost.terms.items() if weight]):
                break
            literals = rng.sample(terms, rng.randint(1, min(len(terms), 5)))
            if rng.random() < 0.3:
                with suppress(FaultError):
                    cost.harden(literals[:1])
                continue
            weight = min(cost.terms[literal] for literal in literals)
            cost.core(literals, rng.randint(1, 1 + len(literals) // 2), weight)
        assert has_model(cost.finished())
        reached += cost.lower > least
    assert reached > 50


@pytest.mark.parametrize("size", [2, 3, 5])
def test_a_counter_is_forced_exactly_when_so_many_are_true(size):
    for count in range(1, size + 1):
        cost = Cost(plain_formula(Formula([], size)), 1)
        counter = cost.at_least(tuple(range(1, size + 1)), count)
        for values in product(*((x, -x) for x in range(1, size + 1))):
            clauses = Formula([*cost.clauses, *([x] for x in values), [-counter]])
            assert has_model(clauses) == (sum(x > 0 for x in values) < count)


@pytest.mark.parametrize(
    ("step", "fault"),
    [
        ({"step": "core", "literals": [2], "least": 1, "weight": 1}, "more than a term has"),
        ({"step": "core", "literals": [-1, -1], "least": 1, "weight": 2}, "more than a term has"),
        ({"step": "core", "literals": [-1], "least": 1, "weight": 0}, "bad weight or count"),
        ({"step": "core", "literals": [-1], "least": 0, "weight": 1}, "bad weight or count"),
        ({"step": "core", "literals": [-1], "least": 2, "weight": 1}, "bad weight or count"),
        ({"step": "harden", "literals": [-1]}, "too light"),
        ({"step": "harden", "literals": [2]}, "too light"),
    ],
)
def test_a_step_cannot_take_what_is_not_there(step, fault):
    with pytest.raises(FaultError, match=fault):
        cheaper_clauses(plain_formula(Formula([[1]], 2, weights=[2])), 3, [step])


def test_a_huge_core_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "CORE_WORK", 10**5)
    core = {"step": "core", "literals": [-1] * 6000, "least": 3000, "weight": 1}
    with pytest.raises(FaultError, match="too large"):
        cheaper_clauses(plain_formula(Formula([[1]], weights=[6000])), 1, [core])


def test_saved_cores_keep_their_numbering():
    assert verify_certificate(FIXTURES / "v2" / "certificate-cores").complete


@pytest.mark.parametrize("version", [1, 2, 3])
def test_target_clauses_hold_if_every_task_can_have_its_best(version):
    rng, seen = random.Random(5), set()
    for _ in range(400):
        parents = [rng.randrange(-1, node) for node in range(7)]
        rows = [rng.choices([0, 1], [5, 1], k=3) for _ in parents]
        for task in range(3):
            rng.choice(rows)[task] = 1
        if len(set(range(7)) - set(parents)) < 3:
            continue
        is_reached = optimum(parents, rows) == 3
        holds = has_model(target_clauses(plain(parents, rows), version))
        assert holds >= is_reached if version > 1 else holds == is_reached  # later ones ask less
        seen.add(holds)
    assert seen == {False, True}


def test_target_clauses_are_numbered_as_the_format_says():
    """Node 1 has two pairs, so they keep their variables. Node 2's lone pair has none."""
    rows = [[1, 0, 0], [0, 1, 1], [0, 1, 0], [1, 0, 0]]
    exclusions = [[-1, -2], [-1, -3], [-2, -3]]
    compact = target_clauses(plain([-1, 0, 0, -1], rows), 2)
    assert (compact.variables, list(compact)) == (4, [[1, 4], [2, -1], [3], *exclusions])
    full = target_clauses(plain([-1, 0, 0, -1], rows), 1)
    assert list(full) == [[1, 5], [2, 4], [3], *exclusions, [-1, -4]]
    twins = target_clauses(plain([-1, 0, 0, -1], rows))
    assert (twins.variables, list(twins)) == (3, [[-1, 1], [2, 1], [3], [1, -2], [1, -3], [-2, -3]])


@pytest.mark.parametrize(("rows", "optional_tasks"), [([[1]], True), ([[None]], False)])
def test_target_clauses_need_each_task_on_a_best_node(rows, optional_tasks):
    with pytest.raises(FaultError, match="only for instances"):
        target_clauses(plain([-1], rows, optional_tasks=optional_tasks))


@pytest.mark.parametrize("bound", [0, 1])
def test_only_a_term_can_be_hardened(bound):
    with pytest.raises(FaultError, match="too light"):
        Cost(plain_formula(Formula([[1]], 2)), bound).harden([2])


def test_cores_that_just_reach_the_bound_are_refutable():
    core = {"step": "core", "literals": [-1, 1], "least": 1, "weight": 1}
    assert not has_model(cheaper_clauses(plain_formula(Formula([[1], [-1]])), 1, [core]))


@pytest.mark.parametrize(
    ("clauses", "steps", "last_holds"),
    [
        (
            [[1], [-1, 2]],
            [[2, 3]],
            True,
        ),  # a clause that is unit when it is added forces its literal
        ([[1], [-1, 2], [-2, -3]], [[-3, 4], [3]], False),
        ([[-1, 2], [3, 4]], [[1, -2]], True),  # RAT looks only at clauses with the pivot
        ([[-1, 2]], [[1]], False),
        ([[-1, 2]], ["d", [1]], True),  # a deleted clause no longer stands in the way
        ([[3], [-1, 2, 3]], ["d", [-3, 1]], False),
        ([[-1, 2, 3], [3]], ["d", [1]], True),
        ([[-1, 2, 3], [-2], [-3]], ["d", [1]], False),  # it forced a literal, so it stays
        ([[1, 2, 3], [-1], [-2], [-3, 4], [-3, -4]], [[-1, -2]], True),
    ],
)
def test_single_drat_steps(clauses, steps, last_holds):
    steps = [(True, clauses[0]) if step == "d" else (False, step) for step in steps]
    with pytest.raises(FaultError, match="not reach" if last_holds else f"step {len(steps)} does"):
        check_drat(Formula(clauses), steps)


def test_drat_propagates_a_clause_that_is_unit_when_added():
    check_drat(Formula([[1], [-1, 2], [-1, -2]]), [(False, [])])


def test_drat_keeps_the_reason_for_a_forced_literal():
    """Without (1 or 2), the unit (-2) would pass as RAT, and contradict the forced 2."""
    with pytest.raises(FaultError, match="step 2 does"):
        check_drat(Formula([[-1], [1, 2]]), [(True, [1, 2]), (False, [-2]), (False, [])])
