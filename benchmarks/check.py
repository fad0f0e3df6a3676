"""The speed of ``check``, against the SAT and MaxSAT solvers alone."""

import argparse
import json
import math
import os
import random
import re
import sys
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

from benchmarks.timing import (
    baseline,
    heading,
    listed,
    main,
    median_run,
    ours,
    row,
    run,
    short,
    span,
)
from mwtm_reduce import Formula, generate_formula, read_formula, write_formula

_IMPORTS = "import ortools.sat.python.cp_model, scipy.optimize, pysat.solvers"
_MAXSAT_SIZES = [(40, 330), (50, 350), (60, 380), (70, 410), (90, 480), (110, 560)]


def _files(arguments, prefix):
    if not arguments.corpus or not (files := sorted(arguments.corpus.rglob(f"{prefix}-*.cnf"))):
        sys.exit(f"this part needs a corpus folder with SATLIB's {prefix} files")
    return files


def _agreed(done):
    assert {record["verdict"] for record in done.records} == {"agree"}, done.output
    assert all(r["oracle"]["solver"] != r["mwtm"]["solver"] for r in done.records), done.output
    return done


def _compare(title, pairs):
    heading(title, "check, s", "alone, s", "ratio", "on the tree")
    totals = [0, 0]
    for name, mine, theirs in pairs:
        ratio = f"{mine.seconds / theirs.seconds:.2f}"
        row(name, mine, theirs, ratio, mine.records[0]["mwtm"]["solver"])
        totals = [totals[0] + mine.seconds, totals[1] + theirs.seconds]
    row("total", f"{totals[0]:.2f}", f"{totals[1]:.2f}", f"{totals[0] / totals[1]:.2f}", "")


def sat(arguments, _):
    def pairs():
        for file in _files(arguments, "uuf250"):
            yield file.name, _agreed(ours("check", file, "--json")), baseline("cadical", file)

    _compare("Against CaDiCaL 1.9.5", pairs())


def _scrambled(file, seed, scratch):
    """The same formula, with its variables renamed and its clauses shuffled."""
    formula, rng = read_formula(file), random.Random(seed)
    new = [0, *rng.sample(range(1, formula.variables + 1), formula.variables)]
    clauses = [[new[x] if x > 0 else -new[-x] for x in clause] for clause in formula]
    rng.shuffle(clauses)
    write_formula(Formula.from_lists(clauses, formula.variables), scratch / "scrambled.cnf")
    return scratch / "scrambled.cnf"


def real(arguments, scratch):
    def pairs(seed):
        for given, answer in listed(arguments.formulas):
            if answer in ("SAT", "UNSAT"):
                file = _scrambled(given, seed, scratch) if seed else given
                mine, theirs = _agreed(ours("check", file, "--json")), baseline("cadical", file)
                assert mine.records[0]["satisfiable"] == theirs.records[0] == (answer == "SAT")
                yield short(given), mine, theirs

    for seed in arguments.copies:
        _compare(f"Scrambled, seed {seed}" if seed else "Industrial, against CaDiCaL", pairs(seed))


def _hard_files(arguments):
    files = listed(arguments.hard)
    return [(file, answer) for file, answer in files if re.search(arguments.match, file.name)]


def hard(arguments, scratch):
    """The replay of the proof is part of ``check``. ``verify`` then does it again."""
    unit = baseline("cadical", _files(arguments, "uuf250")[0])
    print(f"\nCaDiCaL takes {unit} s on the first uuf250 file.")
    heading("MaxSAT Evaluations", "optimum", "check, s", "verify, s", "proof, MB", "peak GB")
    for file, answer in _hard_files(arguments):
        flags = ["--max", "--json", "--certificate", scratch, "--time-limit", arguments.limit]
        mine = ours("check", file, *flags, memory=True)
        verified = ours("verify", scratch, "--require-proof", memory=True)
        (record,) = mine.records
        assert "VALID" in verified.output.split()
        assert record["verdict"] != "agree" or str(record["cost"]) in answer.split()
        cost = record["cost"]
        cost = cost if record["verdict"] == "agree" else f"{record['cost_bound']} to {cost}"
        size = f"{(scratch / 'branches.bin').stat().st_size / 1e6:.0f}"
        peak = f"{max(mine.peak_bytes, verified.peak_bytes) / 1e9:.2f}"
        row(short(file), cost, mine, verified, size, peak)


def cores(arguments, _):
    """Linux only, since the command is held to some of the cores."""
    heading("`check --max`", "one core, s", "all cores, s", "ratio")
    every = os.sched_getaffinity(0)
    for file, _ in _hard_files(arguments):
        runs = []
        for allowed in ({min(every)}, every):
            os.sched_setaffinity(0, allowed)
            runs.append(_agreed(ours("check", file, "--max", "--json")))
        row(short(file), *runs, f"{runs[0].seconds / runs[1].seconds:.2f}")


def split(arguments, _):
    """The search is cut breadth first into 64 subtrees, and the nodes of each are counted."""
    from mwtm_reduce.solvers.sat.maxsat import subtrees
    from mwtm_reduce.solvers.sat.oracle.run import clauses_of

    heading("64 subtrees", "nodes", "in the largest", "share")
    for file, answer in _hard_files(arguments):
        clauses, optimum = clauses_of(read_formula(file), True), int(answer.split()[2])
        task = subtrees.Task(clauses, [], optimum, 0.0, float(optimum))
        waiting = [subtrees.Subtree.whole(clauses)]
        with patch.object(subtrees, "_CLAUSES_PER_LOOK", 0):  # so that a job visits one node
            while 0 < len(waiting) < 64:
                first = replace(task, subtrees=[waiting.pop(0)])
                waiting += subtrees.search_subtrees(first).still_open
        nodes = []
        for subtree in waiting:
            done = subtrees.search_subtrees(replace(task, subtrees=[subtree], seconds=math.inf))
            task = replace(task, probing_reach=done.probing_reach)
            nodes.append(done.nodes)
        row(short(file), f"{sum(nodes):,}", f"{max(nodes):,}", f"{max(nodes) / sum(nodes):.1%}")


def enforcement(arguments, _):
    heading("`check --max`", "paper, s", "tight, s")
    for file, answer in listed(arguments.formulas):
        if answer.startswith("optimum cost"):
            flags = ["--max", "--json", "--time-limit", 120, "--enforcement"]
            runs = [_agreed(ours("check", file, *flags, kind)) for kind in ("paper", "tight")]
            assert {done.records[0]["cost"] for done in runs} == {int(answer.split()[2])}
            row(short(file), *runs)


def maxsat(_, scratch):
    """Only the formulas that take RC2 from 1 to 20 seconds count."""

    def pairs():
        for seed, (variables, clauses) in enumerate(2 * _MAXSAT_SIZES):
            write_formula(generate_formula(variables, clauses, seed=seed), scratch / "f.cnf")
            theirs = baseline("rc2", scratch / "f.cnf", limit=20)
            if theirs.output and theirs.seconds >= 1:
                mine = _agreed(ours("check", scratch / "f.cnf", "--max", "--json"))
                assert mine.records[0]["cost"] == theirs.records[0]
                yield f"{variables} variables, {clauses} clauses, seed {seed}", mine, theirs

    _compare("Against RC2", pairs())


def start(arguments, _):
    file = _files(arguments, "uf20")[0]
    imports = median_run(lambda: run([sys.executable, "-c", _IMPORTS]))
    heading("Start-up, median of 5", "s", "ratio")
    for name, done in (
        ("importing CP-SAT, SciPy and python-sat", imports),
        (f"`check {file.name}`", median_run(lambda: _agreed(ours("check", file, "--json")))),
        ("`--help`", median_run(lambda: ours("--help"))),
    ):
        row(name, done, f"{done.seconds / imports.seconds:.2f}")


def shuffled(arguments, scratch):
    """Industrial formulas get their tasks shuffled, and SATLIB's their nodes and names too."""
    heading("`solve --target` on a reduction", "as saved, s", "shuffled, s", "ratio")
    files = [(file, False) for file in _files(arguments, "uuf150")] if arguments.corpus else []
    if arguments.formulas:
        files += [(file, True) for file, answer in listed(arguments.formulas) if "SAT" in answer]
    for file, only_tasks in files:
        if not re.search(arguments.match, file.name):
            continue
        (sizes,) = ours("reduce", file, "-o", scratch / "a.json", "--json").records
        record, rng = json.loads((scratch / "a.json").read_text()), random.Random(0)
        rng.shuffle(record["tasks"])
        if not only_tasks:
            _shuffle_and_rename(record, rng)
        (scratch / "b.json").write_text(json.dumps(record))
        flags = ["--target", sizes["target"], "--json"]
        first, second = (ours("solve", scratch / name, *flags) for name in ("a.json", "b.json"))
        assert first.records[0]["reached"] is second.records[0]["reached"] is not None
        row(short(file), first, second, f"{second.seconds / first.seconds:.2f}")


def _shuffle_and_rename(record, rng):
    names = [node["id"] for node in record["nodes"]] + record["tasks"]
    new = {None: None} | {name: f"{rng.getrandbits(64):x}" for name in names}
    record["nodes"] = [{key: new[name] for key, name in n.items()} for n in record["nodes"]]
    record["tasks"] = [new[task] for task in record["tasks"]]
    record["entries"] = [[new[node], new[task], w] for node, task, w in record["entries"]]
    rng.shuffle(record["nodes"])
    rng.shuffle(record["entries"])


def batch(_, scratch):
    for seed in range(1000):
        write_formula(generate_formula(20, 91, seed=seed), scratch / f"{seed}.cnf")
    one = median_run(lambda: _agreed(ours("check", scratch / "0.cnf", "--json")))
    every = _agreed(ours("check", scratch, "--json", "-q"))
    heading("20 variables, 91 clauses", "one, s", "1,000, s", "ratio")
    row(f"{len(every.records):,} agree", one, every, f"{every.seconds / one.seconds:.1f}")


def scale(arguments, scratch):
    """Planted formulas of two and of three clauses a variable, which are easy at any size."""
    heading("A million clauses", "check, s", "CaDiCaL, s", "worst ratio", "peak GB")
    for variables in (500_000, 333_333):
        mine, theirs, file = [], [], scratch / "f.cnf"
        for seed in range(1, arguments.seeds + 1):
            write_formula(generate_formula(variables, 10**6, planted=True, seed=seed), file)
            mine.append(_agreed(ours("check", file, "--json", memory=True)))
            theirs.append(baseline("cadical", file))
        ratio = max(a.seconds / b.seconds for a, b in zip(mine, theirs, strict=True))
        peak = max(done.peak_bytes for done in mine) / 1e9
        row(f"{variables:,} variables", span(mine), span(theirs), f"{ratio:.2f}", f"{peak:.2f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, nargs="?", help="holds uf20, uuf150 and uuf250 files")
    parser.add_argument("--formulas", type=Path, help="industrial formulas, with ANSWERS.tsv")
    parser.add_argument("--copies", type=int, nargs="+", default=range(6),
                        help="the seeds of scrambled copies; 0 is the file itself")  # fmt: skip
    parser.add_argument("--hard", type=Path, help="random MaxSAT formulas, with ANSWERS.tsv")
    parser.add_argument("--limit", type=float, default=120, help="seconds for each of those")
    parser.add_argument("--match", default="", help="a pattern that picks among the files")
    parser.add_argument("--seeds", type=int, default=5, help="formulas of a million clauses")
    parts = (real, sat, hard, cores, split, start, shuffled, maxsat, enforcement, batch, scale)
    main(parser, {part.__name__: part for part in parts})
