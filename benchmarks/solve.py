"""The speed of the default solver, against general MIP solvers and a plain NumPy pass."""

import argparse
import sys
import timeit
from statistics import geometric_mean

import numpy as np

from benchmarks.timing import baseline, heading, main, ours, row, run, span
from mwtm_reduce import generate_instance, write_instance
from mwtm_reduce.model.tree import Tree
from mwtm_reduce.problems.generators.families import FAMILIES, team_sizes


def _instances(arguments, family, nodes, tasks, path):
    for seed in range(1, arguments.seeds + 1):
        write_instance(generate_instance(family, nodes, tasks, seed=seed), path)
        yield path


def _listed(values, form=""):
    return ", ".join(format(value, form) for value in values)


def _ratio(mine, theirs):
    """A baseline that was stopped counts as its limit, so the true ratio is higher."""
    ratio = geometric_mean(b.seconds / a.seconds for a, b in zip(mine, theirs, strict=True))
    return f"{'>' * any(done.output is None for done in theirs)}{ratio:.1f}"


def _within(path, gap, **options):
    done = ours("solve", path, "--json", "--gap", gap, **options)
    assert done.records[0]["gap"] <= gap
    return done


def proof(arguments, scratch):
    """The paper's ILP is slow, so it runs on the first seed alone."""
    columns = "compact ILP on HiGHS, s", "times faster", "paper's on HiGHS, s", "on CP-SAT, s"
    heading("512 x 128, proven", "default, s", *columns)
    every, limit = [], arguments.limit
    for family in arguments.families:
        mine, theirs, paper = [], [], []
        for path in _instances(arguments, family, 512, 128, scratch / "i.json"):
            mine.append(_within(path, 0))
            theirs.append(baseline("highs", "compact", path, limit=limit))
            if not paper:
                paper = [baseline(name, "paper", path, limit=limit) for name in ("highs", "cpsat")]
                assert all(p.records in ([], [mine[0].records[0]["weight"]]) for p in paper)
            assert theirs[-1].records in ([], [mine[-1].records[0]["weight"]])
        row(family, _listed(mine), _listed(theirs), _ratio(mine, theirs), *paper)
        every += zip(mine, theirs, strict=True)
    row("geometric mean", "", "", _ratio(*zip(*every, strict=True)), "", "")


def against(arguments, scratch):
    """Another installed version of the tool is the baseline."""
    if not arguments.other:
        sys.exit("this part needs --other; see --help")
    heading("512 x 128, proven", "this version, s", "the other, s", "times faster", "at worst")
    for family in arguments.families:
        mine, theirs = [], []
        for path in _instances(arguments, family, 512, 128, scratch / "i.json"):
            mine.append(_within(path, 0))
            theirs.append(run([arguments.other, "solve", path, "--json"]))
            assert theirs[-1].records[0]["weight"] == mine[-1].records[0]["weight"]
        worst = min(b.seconds / a.seconds for a, b in zip(mine, theirs, strict=True))
        row(family, span(mine), span(theirs), _ratio(mine, theirs), f"{worst:.1f}")


def medium(arguments, scratch):
    heading("2,048 x 512, to 0.25%", "default, s", "paper's LP on HiGHS, s", "times faster")
    for family in arguments.families:
        mine, theirs = [], []
        for path in _instances(arguments, family, 2048, 512, scratch / "i.json"):
            mine.append(_within(path, 0.0025))
            theirs.append(baseline("highs", "paper", path, "lp", limit=arguments.limit))
        row(family, _listed(mine), _listed(theirs), _ratio(mine, theirs))


def _pass_seconds(path):
    w = np.load(path)["weights"].astype(float)
    u = w.mean(axis=0)
    return min(timeit.repeat(lambda: (w - u).max(axis=1), number=1, repeat=3))


def large(arguments, scratch):
    heading("100,000 x 1,000, worst", "a pass, s", "to 1%, passes", "peak GB")
    for family in arguments.families:
        _passes(family, _instances(arguments, family, 100_000, 1000, scratch / "i.npz"))


def _narrow_trees(arguments, path):
    """Team weights. The top has nodes of one child, or is a spine with a few leaves beside it."""
    tops = [[-1, 0, 0, 1, 2, 3, 4, 4], list(range(-1, 30)), [-1, *np.repeat(range(0, 20, 2), 2)]]
    for seed in range(1, arguments.seeds + 1):
        rng, top = np.random.default_rng(seed), tops[seed % len(tops)]
        rest = np.repeat(np.arange(top[-1] + 1, 100_000), 1 + rng.poisson(1, 99_999 - top[-1]))
        parent = np.append(top, rest)[:100_000]
        weights = team_sizes(Tree(parent)) * rng.uniform(1, 100, (100_000, 1000))
        weights[0] = 0
        np.savez(path, parent=parent, weights=np.rint(weights).astype(np.int32))
        yield path


def narrow(arguments, scratch):
    heading("100,000 x 1,000, worst", "a pass, s", "to 1%, passes", "peak GB")
    _passes("team, narrow at the top", _narrow_trees(arguments, scratch / "i.npz"))


def _passes(title, paths):
    passes, runs = [], []
    for path in paths:
        passes.append(_pass_seconds(path))
        runs.append(_within(path, 0.01, memory=True))
    most = max(done.seconds / one for done, one in zip(runs, passes, strict=True))
    peak = max(done.peak_bytes for done in runs)
    row(f"{title} ({len(runs)})", f"{min(passes):.2f}", f"{most:.0f}", f"{peak / 1e9:.2f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--families", nargs="+", choices=list(FAMILIES), default=list(FAMILIES))
    parser.add_argument("--other", metavar="COMMAND", help="another installed mwtm-reduce")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--limit", type=float, default=60, help="seconds for each baseline")
    main(parser, {part.__name__: part for part in (proof, medium, large, narrow, against)})
