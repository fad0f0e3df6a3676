"""The speed of the default solver, against general MIP solvers and a plain NumPy pass."""

import argparse
import timeit
from statistics import geometric_mean

import numpy as np

from benchmarks.timing import baseline, heading, main, ours, row
from mwtm_reduce import generate_instance, write_instance
from mwtm_reduce.generators.families import FAMILIES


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
    heading("100,000 x 1,000", "a pass, s", "to 1%, passes", "to 0.1%, passes", "peak GB")
    for family in arguments.families:
        passes, runs = [], {0.01: [], 0.001: []}
        for path in _instances(arguments, family, 100_000, 1000, scratch / "i.npz"):
            passes.append(_pass_seconds(path))
            for gap, done in runs.items():
                done.append(_within(path, gap, memory=True))
        counts = ([d.seconds / p for d, p in zip(r, passes, strict=True)] for r in runs.values())
        peak = max(done.peak_bytes for group in runs.values() for done in group)
        row(family, f"{min(passes):.2f}", *(_listed(c, ".0f") for c in counts), f"{peak / 1e9:.2f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--families", nargs="+", choices=list(FAMILIES), default=list(FAMILIES))
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--limit", type=float, default=60, help="seconds for each baseline")
    main(parser, {part.__name__: part for part in (proof, medium, large)})
