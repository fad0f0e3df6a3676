"""``solve`` against HiGHS, on odd trees crossed with odd weights."""

import argparse
import itertools
import json
from collections import defaultdict

import numpy as np

from benchmarks.timing import baseline, heading, main, ours, row

_HIGHS_SECONDS, _ALLOWANCE = 5, 1.5


def caterpillar(rng, leaves):
    spine = leaves // int(rng.integers(1, 5))
    return [*range(-1, spine - 1), *rng.integers(spine, size=leaves - 1), spine - 1]


def broom(rng, leaves):
    parents = []
    for _ in range(brooms := int(rng.integers(1, 6))):
        start, handle = len(parents), leaves // brooms // 2
        parents += [-1, *range(start, start + handle)] + [start + handle] * (leaves // brooms + 1)
    return parents


def spider(rng, leaves):
    parents = [-1]
    for length in rng.integers(1, 5, size=leaves):
        parents += [0, *range(len(parents), len(parents) + length - 1)]
    return parents


def wide(rng, leaves):
    groups = leaves // int(rng.integers(2, 12))
    return [-1] + [0] * groups + [1 + at % groups for at in range(leaves)]


def flat(_, leaves):
    return [-1] + [0] * leaves


def _pairs(rng, nodes, tasks, each):
    return {(int(n), task) for task in range(tasks) for n in rng.integers(nodes, size=each)}


def covering(rng, nodes, tasks):
    """No node has a choice of tasks, and a task's pairs weigh the same. Some others are barred."""
    earns = rng.integers(1, 30, size=tasks)
    barred = dict.fromkeys(_pairs(rng, nodes, tasks, int(rng.integers(3))))
    return barred | {
        (n, t): int(earns[t]) for n, t in enumerate(rng.integers(tasks, size=nodes))
    }, 0


def ties(rng, nodes, tasks):
    return {pair: int(rng.integers(1, 3)) for pair in _pairs(rng, nodes, tasks, 15)}, None


def defaults(rng, nodes, tasks):
    return {pair: int(rng.integers(-20, 60)) for pair in _pairs(rng, nodes, tasks, 8)}, 10


def forbidden(rng, nodes, tasks):
    return {pair: int(rng.integers(1000)) for pair in _pairs(rng, nodes, tasks, 8)}, None


def nearly_infeasible(rng, nodes, tasks):
    """It gets just as many leaves as tasks, or a few more."""
    return {pair: int(rng.integers(100)) for pair in _pairs(rng, nodes, tasks, 14)}, None


def drawn(tree, weights, tasks, seed):
    rng = np.random.default_rng(seed)
    spare = int(rng.integers(4)) if weights is nearly_infeasible else int(rng.integers(5, tasks))
    parents = tree(rng, tasks + spare)
    entries, default = weights(rng, len(parents), tasks)
    return {
        "format": "mwtm",
        "version": 1,
        "nodes": [
            {"id": f"n{n}", "parent": None if p < 0 else f"n{p}"} for n, p in enumerate(parents)
        ],
        "tasks": [f"t{task}" for task in range(tasks)],
        "entries": [[f"n{n}", f"t{t}", weight] for (n, t), weight in sorted(entries.items())],
        "default_weight": default,
    }


def odd(arguments, scratch):
    trees = caterpillar, broom, spider, wide, flat
    kinds = covering, ties, defaults, forbidden, nearly_infeasible
    file, behind = scratch / "odd.json", defaultdict(list)
    for seed, kind, tree, tasks in itertools.product(arguments.seeds, kinds, trees, (50, 400)):
        file.write_text(json.dumps(drawn(tree, kind, tasks, seed)))
        theirs = baseline("listed", "loads", file, limit=_HIGHS_SECONDS)
        if theirs.output is None:
            continue
        mine = ours("solve", file, "--json", "-q", "--time-limit", 2 * _HIGHS_SECONDS)
        (record,), (optimum,) = mine.records, theirs.records
        if record["status"] in ("optimal", "infeasible"):
            assert record["weight"] == (None if optimum is None else round(optimum))
        behind[kind.__name__].append(mine.seconds - theirs.seconds)
        if mine.seconds > theirs.seconds + _ALLOWANCE:
            print(f"behind: {kind.__name__}, {tree.__name__}, {tasks}, {seed}: {mine} and {theirs}")
    heading("Weights", "settled by HiGHS", f"and within {_ALLOWANCE} s of it", "most behind, s")
    for name, gaps in behind.items():
        row(name, len(gaps), sum(gap <= _ALLOWANCE for gap in gaps), f"{max(gaps):.2f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs="+", default=range(6), help="50 instances each")
    main(parser, {"odd": odd})
