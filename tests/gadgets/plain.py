"""Random gadgets, and their meaning by plain enumeration. It shares no code with the library.

A constraint is (weight, name, terms). A term is "a", "-a" or a number.
"""

from collections import Counter
from fractions import Fraction
from itertools import product

from mwtm_reduce.errors import InputError
from mwtm_reduce.gadgets.gadget import Gadget
from tests.support import ROOT

SHIPPED = ROOT / "instances" / "gadgets"


def holds(name, terms, values):
    row = [t if type(t) is int else 1 - values[t[1:]] if t[0] == "-" else values[t] for t in terms]
    ones, most_alike = row.count(1), max(Counter(row).values())
    return {
        "or": ones > 0,
        "and": ones == len(row),
        "odd": ones & 1 == 1,
        "even": ones & 1 == 0,
        "one": ones == 1,
        "eq": most_alike == len(row),
        "nae": most_alike < len(row),
        "neq": most_alike == 1,
    }[name]


def score(constraints, values):
    return sum(weight for weight, name, terms in constraints if holds(name, terms, values))


def assignments(names, values):
    return (dict(zip(names, row, strict=True)) for row in product(range(values), repeat=len(names)))


def plain_form(constraints):
    def term(t):
        return t if type(t) is int else str(t)

    return [(each.weight, each.test, list(map(term, each.terms))) for each in constraints]


def scores(gadget):
    """For each primary assignment, the score of each of its extensions."""
    body = plain_form(gadget.constraints)
    return [
        [score(body, primary | fresh) for fresh in assignments(gadget.fresh, gadget.values)]
        for primary in assignments(gadget.primary, gadget.values)
    ]


def random_gadget(rng, values, primary="ab", fresh="xy", most=4, weights=(1, 1, 2, Fraction(1, 3))):
    """Mostly no gadget for its source."""

    def line(names, weight):
        name = rng.choice(
            ["eq", "neq", "nae", "or", "and", "odd", "even", "one"][: 3 if values > 2 else 8]
        )
        terms = [
            *names,
            *names,
            *([f"-{n}" for n in names] if values == 2 else names),
            0,
            values - 1,
        ]
        width = 2 if name == "neq" else rng.randint(2, 3)
        return f"{weight} {name}({', '.join(map(str, rng.choices(terms, k=width)))})"

    while True:
        source = [line(primary, 1) for _ in range(rng.randint(1, 2))]
        body = [line(primary + fresh, rng.choice(weights)) for _ in range(rng.randint(1, most))]
        try:
            return Gadget(source, body, values)
        except InputError:  # the source always holds, or never
            continue
