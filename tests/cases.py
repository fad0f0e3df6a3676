"""Seeded instances that need branching, and their optima by a method of the tests' own."""

from collections import Counter
from fractions import Fraction

from mwtm_reduce import Instance

KINDS = {
    "team": lambda rng, size: size * rng.randint(1, 30),
    "alike": lambda rng, size: int(10 * size**0.8) + rng.randint(0, 2),
    "sparse": lambda rng, size: None if rng.random() < 0.7 else size * rng.randint(1, 9),
    "tight": lambda rng, size: None if rng.random() < 0.6 else rng.randint(-3, 3) + 2 * size,
    "default": lambda rng, size: rng.choice([2] * 15 + [None, -4] + [size * rng.randint(3, 9)] * 4),
    "floats": lambda rng, size: size * rng.random(),
    "near-ties": lambda rng, size: size * 0.1 + rng.choice([0.1 + 0.2, 0.3, 1 / 3, 1e-30]),
    "never": lambda rng, size: rng.choice([size * rng.random()] * 6 + [-1e6, -1e18, -1.7e308]),
    "offsets": lambda rng, size: 10**11 + size * rng.randint(1, 30) + rng.choice([0, 0, 0.5]),
    "long": lambda rng, size: rng.choice([size * rng.randint(1, 30), 10**18 + rng.randint(0, 9)]),
}


def knotty(rng, kind, nodes=16, tasks=5):
    """Large units earn more, but leave too few nodes for the other tasks."""
    parents = [-1] + [max(-1, rng.randint(at // 3 - 1, at // 2)) for at in range(nodes - 1)]
    sizes = [0] * nodes
    for node in reversed(range(nodes)):
        sizes[node] = sizes[node] or 1
        if parents[node] >= 0:
            sizes[parents[node]] += sizes[node]
    tasks = rng.randint(tasks - 1, tasks + 1)
    return parents, [[KINDS[kind](rng, size) for _ in range(tasks)] for size in sizes]


def as_instance(rng, parents, rows):
    """As a table, or as entries beside the commonest weight."""
    if rng.random() < 0.5:
        return Instance.from_table(parents, rows)
    default = Counter(weight for row in rows for weight in row).most_common(1)[0][0]
    pairs = ((f"n{i}", f"t{j}", w) for i, row in enumerate(rows) for j, w in enumerate(row))
    tasks = [f"t{task}" for task in range(len(rows[0]))]
    entries = [pair for pair in pairs if pair[2] != default]
    return Instance.from_entries(parents, tasks, entries, default_weight=default)


def optimum(parents, rows, optional_tasks=False):
    """The best weight of every set of tasks in every subtree. Parents must come first."""
    below = {}
    for node in reversed(range(len(parents))):
        table = below.pop(node, {0: 0})
        for task, weight in enumerate(rows[node]):
            if weight is not None:
                exact = weight if isinstance(weight, int) else Fraction(str(weight))
                table[1 << task] = max(exact, table.get(1 << task, exact))
        joined = {}
        for left, a in below.get(parents[node], {0: 0}).items():
            for right, b in table.items():
                if not left & right:
                    joined[left | right] = max(a + b, joined.get(left | right, a + b))
        below[parents[node]] = joined
    return max(below[-1].values()) if optional_tasks else below[-1].get(2 ** len(rows[0]) - 1)
