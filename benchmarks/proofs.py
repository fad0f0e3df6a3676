"""What a proof adds to a run, its size, and how long ``verify`` takes beside that run."""

import argparse
import shutil
from pathlib import Path

from benchmarks.timing import heading, listed, main, ours, row, short
from mwtm_reduce import generate_instance, write_instance

_COLUMNS = "plain, s", "with proof, s", "verify, s", "ratio", "worst ratio", "largest proof, MB"
_PROOFS = ".lrat", ".jsonl", ".bin"


def _measure(title, commands, scratch):
    """Times are totals. The ratio is that of verifying to the run that made the certificate."""
    folder, times, sizes = scratch / "proof", [], []
    for command in commands:
        shutil.rmtree(folder, ignore_errors=True)
        plain, made = ours(*command, "-q"), ours(*command, "-q", "--certificate", folder)
        verified = ours("verify", folder, "--require-proof", "--json")
        assert verified.records[0]["valid"], command
        assert verified.records[0]["complete"], command
        times.append((plain.seconds, made.seconds, verified.seconds))
        sizes.append(sum(f.stat().st_size for f in folder.iterdir() if f.suffix in _PROOFS))
        if verified.seconds > 2 * made.seconds + (made.seconds < 2):
            row(f"slow: {short(command[1])}", plain, made, verified, "", "", "")
    totals = [sum(column) for column in zip(*times, strict=True)]
    worst = max(verifying / making for _, making, verifying in times)
    figures = [*totals, totals[2] / totals[1], worst, max(sizes) / 1e6]
    row(f"{title} ({len(times)})", *(f"{figure:.2f}" for figure in figures))


def instances(arguments, scratch):
    def generated(family):
        for seed in range(1, 6):
            write_instance(generate_instance(family, 512, 128, seed=seed), scratch / "i.json")
            yield "solve", scratch / "i.json"

    heading("`solve`", *_COLUMNS)
    for folder in arguments.instances:
        _measure(folder.name, (("solve", file) for file, _ in listed(folder)), scratch)
    for family in ("team", "skills"):
        _measure(f"{family}, 512 x 128", generated(family), scratch)


def formulas(arguments, scratch):
    heading("`check`", *_COLUMNS)
    files = list(listed(arguments.formulas))
    for kind in ("SAT", "UNSAT", "optimum"):
        flags = ["--max"] if kind == "optimum" else []
        commands = (("check", file, *flags) for file, answer in files if answer.startswith(kind))
        _measure(f"industrial, {'MaxSAT' if flags else kind}", commands, scratch)
    if arguments.corpus:
        random = sorted(arguments.corpus.rglob("uuf250-*.cnf"))
        _measure("uuf250", (("check", file) for file in random), scratch)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--instances", type=Path, nargs="*", default=[], help="with their optima")
    parser.add_argument("--formulas", type=Path, help="industrial formulas, with ANSWERS.tsv")
    parser.add_argument("--corpus", type=Path, help="holds uuf250 files")
    main(parser, {part.__name__: part for part in (instances, formulas)})
