"""Plain data for the checker, made straight from a test's own rows and not by the library."""

import math
from collections import Counter
from fractions import Fraction

import numpy as np

from mwtm_reduce.checker.formula import Clauses, PlainFormula
from mwtm_reduce.checker.instance import PlainInstance
from mwtm_reduce.checker.weights import Matrix, PairList

FORMS = ["matrix", "list"]


def values(weights):
    """Floats, if each weight prints as one, and otherwise fractions."""
    given = [w for w in weights if w is not None]
    if all(Fraction(str(w)) == Fraction(repr(float(w))) for w in given):
        return np.array([-math.inf if w is None else w for w in weights], dtype=float)
    return np.array([-math.inf if w is None else Fraction(str(w)) for w in weights], dtype=object)


def plain(parents, rows, form="matrix", default="commonest", **variant):
    shape, cells = (len(rows), len(rows[0])), [weight for row in rows for weight in row]
    weights = Matrix(values(cells).reshape(shape))
    if form == "list":
        default = (
            Counter([*cells, None]).most_common(1)[0][0] if default == "commonest" else default
        )
        listed = np.array([at for at, weight in enumerate(cells) if weight != default], dtype=int)
        every = values([*(cells[at] for at in listed), default])
        weights = PairList(shape, *np.divmod(listed, shape[1] or 1), every[:-1], every[-1:])
    nodes, tasks = ([f"{kind}{at}" for at in range(n)] for kind, n in zip("nt", shape, strict=True))
    return PlainInstance(np.array(parents), weights, nodes, tasks, **variant)


def clauses(lists, variables=9):
    return Clauses.of(variables, lists)


def weighted(lists, weights, variables=9):
    return PlainFormula(clauses(lists, variables), weights)
