"""Audit labelled reductions with the command, as a teacher would, and count the right verdicts.

The folder has a table of the columns ``file``, ``from``, ``to``, ``flags`` and ``expected``, which
is ``right`` or ``wrong``. A file's function is ``reduce``, unless it is named as in ``a.py:f``.
"""

import argparse
import csv
import os
import re
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from statistics import mean

from benchmarks.timing import heading, ours, row

_VERDICTS = {True: "passed", False: "failed", None: "undecided"}
_WANTED = {"right": True, "wrong": False}


def audited(entry, seed):
    name = entry["file"] if ":" in entry["file"] else f"{entry['file']}:reduce"
    problems = ["--from", entry["from"], "--to", entry["to"], *entry["flags"].split()]
    return ours("audit", "--reduction", name, *problems, "--seed", seed, "--json")


@contextmanager
def busy_process():
    with subprocess.Popen([sys.executable, "-c", "while True: pass"]) as process:
        try:
            yield
        finally:
            process.kill()


def measure(entry, seed, again):
    """Print a row. Returns the seconds, and whether all is as it should be."""
    done = audited(entry, seed)
    (record,) = done.records
    is_right, repeated = record["passed"] is _WANTED[entry["expected"]], ""
    if again:
        with busy_process():
            (second,) = audited(entry, seed).records
        is_same = all(second[key] == record[key] for key in ("passed", "coverage"))
        is_right, repeated = is_right and is_same, "the same" if is_same else "DIFFERENT"
    failed = ", ".join(check["name"] for check in record["checks"] if check["problem"])
    verdict = f"{_VERDICTS[record['passed']]} {failed}".strip()
    row(entry["file"], seed, verdict, done, repeated, "yes" if is_right else "NO")
    return done.seconds, is_right


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--match", default="", help="a pattern that picks among the files")
    parser.add_argument("--only", nargs="+", choices=list(_WANTED), default=list(_WANTED))
    parser.add_argument("--seeds", type=int, nargs="+", default=range(5))
    parser.add_argument("--again", action="store_true", help="compare the counts of a busy run")
    arguments = parser.parse_args()
    os.chdir(arguments.folder)
    table = min(Path().glob("*.tsv")).read_text().splitlines()
    entries = [
        e for e in csv.DictReader(table, delimiter="\t") if re.search(arguments.match, e["file"])
    ]
    all_right = True
    for label in arguments.only:
        heading(f"Labelled {label}", "seed", "verdict", "s", "beside a busy process", "as wanted")
        own = [entry for entry in entries if entry["expected"] == label]
        runs = [measure(e, seed, arguments.again) for seed in arguments.seeds for e in own]
        if runs:
            seconds, right = zip(*runs, strict=True)
            print(f"\n{sum(right)} of {len(runs)} as wanted", end=", ")
            print(f"in {mean(seconds):.1f} s on average and {max(seconds):.1f} s at most")
            all_right &= all(right)
    sys.exit(not all_right)


if __name__ == "__main__":
    main()
