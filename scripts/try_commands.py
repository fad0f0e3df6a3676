"""Try the installed commands on this system, as a user would: python scripts/try_commands.py

The test suite needs Linux. This needs only the package and psutil, and takes a few minutes.
It prints a line for each trial, and exits with 1 if any fails.
"""

import platform
import shutil
import subprocess
import sys
import tempfile
import time
from itertools import combinations
from pathlib import Path

import psutil

INSTANCES = Path(__file__).resolve().parent.parent / "instances"
COMMAND = [sys.executable, "-P", "-m", "mwtm_cli"]
LIMIT = 3
"""The --time-limit, in seconds, for work that would take far longer."""
GRACE = 7
"""Seconds more, for starting and ending on a slow or busy machine."""
LOOPING = "def reduce(formula):\n    while True:\n        pass\n"
AUDIT = "audit --from e3sat --to independent-set --reduction"

# Each has its command, the exit codes that are right, and a text that must be printed.
ANSWERS = [
    ("check formulas/paper-example.cnf", {0}, "AGREE, satisfiable"),
    ("check formulas/pigeons.cnf --certificate unsat --report p.html", {0}, "AGREE, unsatisfiable"),
    ("verify unsat --require-proof", {0}, "VALID"),
    ("check pigeons-8.cnf --certificate long", {0}, "AGREE, unsatisfiable"),
    ("verify long --require-proof", {0}, "VALID"),  # so long that the checker is compiled
    ("check formulas/vertex-cover.wcnf --max --certificate cover", {0}, "AGREE, optimum cost"),
    ("verify cover --require-proof", {0}, "VALID"),
    ("generate e3sat --variables 45 --clauses 500 -o random.cnf", {0}, ""),
    ("check random.cnf --max --certificate branches", {0}, "AGREE, optimum cost"),
    ("verify branches --require-proof", {0}, "VALID"),
    ("solve mwtm/org.csv --certificate org", {0}, "OPTIMAL, weight 2410"),
    ("verify org --require-proof", {0}, "VALID"),
    ("solve cities.csv", {0}, "Łódź"),
    ("solve Łódź.csv", {2}, "Łódź.csv"),
    ("check one/Same.cnf two/same.cnf --jobs 1 --certificate both", {0}, "2 agree"),
    ("verify both/same-2", {0}, "unsatisfiable"),
    ("draw formulas/paper-example.cnf -o tree.svg", {0}, ""),
    ("draw mwtm/org.csv -o tree.png", {0}, ""),
    (f"{AUDIT} reductions/e3sat_to_independent_set.py:reduce", {0}, "PASSED"),
    (f"{AUDIT} looping.py:reduce", {1}, "does not return"),
]
TIME_LIMITS = [
    ("check pigeons-14.cnf", {3}, "UNDECIDED"),
    ("check pigeons-14.cnf --max", {3}, "UNDECIDED"),
    ("solve team.npz -q", {0, 3}, "team.npz"),
    ("verify slow", {3}, "time ran out"),
]


def pigeons(holes):
    """One pigeon more than there are holes, in DIMACS."""
    rows = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    apart = [[-a[hole], -b[hole]] for a, b in combinations(rows, 2) for hole in range(holes)]
    lines = [" ".join(map(str, [*clause, 0])) for clause in rows + apart]
    return "\n".join([f"p cnf {len(rows) * holes} {len(lines)}", *lines, ""])


def write_inputs(folder):
    # Wine 8 lacks the call that the default way of copying makes.
    shutil.copytree(INSTANCES, folder, dirs_exist_ok=True, copy_function=shutil.copyfile)
    texts = {
        "pigeons-8.cnf": pigeons(8),
        "pigeons-14.cnf": pigeons(14),
        "one/Same.cnf": "p cnf 1 1\n1 0\n",
        "two/same.cnf": pigeons(2),
        "cities.csv": "id,parent,depot\nPoland,,1\nŁódź,Poland,5\n",
        "looping.py": LOOPING,
    }
    for name, text in texts.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    run(folder, "generate team --nodes 4000 --tasks 1000 -o team.npz")
    # A proof with no hints, of many steps that hold but lead nowhere, takes long to refuse.
    run(folder, "check formulas/pigeons.cnf --certificate slow")
    (folder / "slow" / "formula.lrat").unlink()
    (folder / "slow" / "formula.drat").write_bytes(b"1 -1 2 0\n" * 10_000_000)


def run(folder, arguments):
    """Returns the exit code, and all that was printed."""
    done = subprocess.run(
        [*COMMAND, *arguments.split()],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        timeout=600,
    )
    return done.returncode, (done.stdout + done.stderr).decode("utf-8", "replace")


def answers(folder, arguments, codes, text, most_seconds=float("inf")):
    start = time.monotonic()
    code, printed = run(folder, arguments)
    seconds = time.monotonic() - start
    is_right = code in codes and text in printed and "Traceback" not in printed
    has_passed = is_right and seconds <= most_seconds
    return reported(has_passed, f"{arguments} ({seconds:.1f} s)", f"exit code {code}\n{printed}")


def audits_in_time(folder):
    """No limit cuts short the loading of its libraries, which takes ten seconds under Wine."""
    arguments = f"{AUDIT} looping.py:reduce --time-limit {5 * LIMIT}"
    return answers(folder, arguments, {1, 3}, "looping.py", 5 * LIMIT + GRACE)


def draws_in_time(folder):
    """The limit of ``draw`` is for solving. The picture takes its own time."""
    arguments, start = "draw pigeons-14.cnf -o hard.svg", time.monotonic()
    run(folder, f"{arguments} --no-solve")
    most = time.monotonic() - start + LIMIT + GRACE
    return answers(folder, f"{arguments} --time-limit {LIMIT}", {0, 3}, "", most)


def leaves_no_worker(folder):
    with psutil.Popen([*COMMAND, "check", "pigeons-14.cnf"], cwd=folder) as command:
        time.sleep(GRACE)
        workers = command.children(recursive=True)
        command.kill()
    _, left = psutil.wait_procs(workers, timeout=GRACE)
    left = [worker for worker in left if worker.status() != psutil.STATUS_ZOMBIE]
    for worker in left:
        worker.kill()
    return reported(bool(workers) and not left, "no worker outlives check", f"{left} of {workers}")


def reported(has_passed, trial, details):
    print(f"ok      {trial}" if has_passed else f"FAILED  {trial}\n{details}", flush=True)
    return has_passed


def main():
    sys.stdout.reconfigure(encoding="utf-8")
    print(f"Python {platform.python_version()} on {sys.platform}", flush=True)
    with tempfile.TemporaryDirectory() as name:
        write_inputs(folder := Path(name))
        results = [answers(folder, *trial) for trial in ANSWERS]
        for arguments, codes, text in TIME_LIMITS:
            limited = f"{arguments} --time-limit {LIMIT}"
            results.append(answers(folder, limited, codes, text, LIMIT + GRACE))
        results += [audits_in_time(folder), draws_in_time(folder), leaves_no_worker(folder)]
    print(f"{sum(results)} of {len(results)} passed")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
