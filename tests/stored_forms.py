"""One answer, however an instance is stored. Run this file for many more cases than CI does."""

import argparse
import random
import tempfile
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from itertools import cycle, islice, product

from mwtm_reduce import Instance, solve, verify_certificate, write_certificate
from mwtm_reduce.model.units import difference
from tests.support import best_weight

NUMBERS = {
    "whole": lambda rng: rng.randint(1, 9),
    "large": lambda rng: rng.choice([10**15, 2**53, 10**18, 10**40]) + rng.randint(0, 3),
    "decimal": lambda rng: Decimal(rng.randint(1, 999)) / 10 ** rng.randint(1, 3),
    "long": lambda rng: Decimal(f"{rng.randint(1, 3)}.{rng.randint(1, 9):025}"),
    "float": lambda rng: rng.uniform(0, 3),
    "any float": lambda rng: rng.uniform(1, 9) * 10.0 ** rng.choice([-320, -300, -20, 0, 20, 307]),
    "tiny": lambda rng: Decimal(f"{rng.randint(490, 495)}e-{rng.choice([326, 326, 312, 30])}"),
}
FORMS = list(
    product(
        ["dense", "no default", "default above 0", "default below 0"],
        [*NUMBERS, "mixed"],
        [(1,), (-1,), (1, -1)],  # the signs of the weights
        *[(False, True)] * 3,  # forbidden pairs, minimising, optional tasks
    )
)


def draw(rng, storage, kind, signs, forbids):
    """Parents, rows, and the instance that stores them."""

    def number(kind, sign):
        size = NUMBERS[rng.choice(list(NUMBERS)) if kind == "mixed" else kind](rng)
        return size.copy_sign(sign) if isinstance(size, Decimal) else sign * size

    parents = [rng.choice([-1, rng.randrange(-1, node)]) for node in range(rng.randint(1, 7))]
    tasks, default = [f"t{task}" for task in range(rng.randint(1, 3))], None
    if storage.startswith("default"):
        default = number(rng.choice([kind, "whole", "decimal"]), 1 if "above" in storage else -1)
    unlisted = rng.choice([0, 0.3, 0.7]) if forbids or default else 0
    entries = {
        (node, task): None if forbids and rng.random() < 0.3 else number(kind, rng.choice(signs))
        for node, task in product(range(len(parents)), tasks)
        if rng.random() >= unlisted
    }
    rows = [[entries.get((node, task), default) for task in tasks] for node in range(len(parents))]
    if storage == "dense":
        return parents, rows, Instance.from_table(parents, rows)
    listed = [(f"n{node}", task, weight) for (node, task), weight in entries.items()]
    return parents, rows, Instance.from_entries(parents, tasks, listed, default_weight=default)


def cases(seed, count):
    """Each of the forms in turn, with its optimum by enumeration in fractions."""
    forms = random.Random(seed).sample(FORMS, len(FORMS))
    for at, (*form, minimize, optional_tasks) in enumerate(islice(cycle(forms), count)):
        parents, rows, instance = draw(random.Random(f"{seed} {at}"), *form)
        exact = [[w if w is None else Fraction(str(w)) for w in row] for row in rows]
        variant = {"minimize": minimize, "optional_tasks": optional_tasks}
        if not instance.warnings:  # a numeral of 17 digits is taken for a printed float
            yield instance, variant, best_weight(parents, exact, **variant), (parents, rows, form)


def _targets(optimum, minimize):
    """The optimum itself, and a number that is better by less than any weight."""
    return [
        (optimum, True),
        (difference(optimum, Decimal("1e-400" if minimize else "-1e-400")), False),
    ]


def agree(seed, count, folder):
    """Solve, certify and verify each case. Returns how many had each status."""
    statuses = Counter()
    for instance, variant, best, shown in cases(seed, count):
        result = solve(instance, proof=True, time_limit=20, threads=1, **variant)
        assert result.status == ("infeasible" if best is None else "optimal"), (shown, variant)
        assert (result.weight, result.unproven) == (best, None), (shown, variant)
        assert write_certificate(result, folder), (shown, variant)
        assert (found := verify_certificate(folder)).complete, (shown, variant, found)
        if best is not None and instance.doubles:
            for target, is_reached in _targets(result.weight, variant["minimize"]):
                asked = solve(instance, target=target, time_limit=20, threads=1, **variant)
                assert asked.reached is is_reached, (shown, variant, target)
        statuses[result.status.value] += 1
    return statuses


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=20_000)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        print(dict(agree(arguments.seed, arguments.count, scratch)))
