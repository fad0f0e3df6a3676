import json
import os
import resource
import shutil
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from mwtm_reduce import generate_formula, generate_instance, write_formula, write_instance
from tests.support import COMMAND, FIXTURES, FORMULAS, INSTANCES, ROOT, pigeons, wait_until

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's signals and devices"),
]


def cpu_seconds(process):
    with suppress(psutil.Error):
        return process.cpu_times().user
    return 0


def is_gone(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


@pytest.fixture
def busy(tmp_path):
    """Start a command on input that it will not finish, and return once its solvers are at work."""
    write_formula(pigeons(14), tmp_path / "hard.cnf")
    write_instance(generate_instance("team", 4000, 1000), tmp_path / "hard.npz")
    started = []

    def start(*arguments):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        pipes["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
        started.append(command := psutil.Popen([COMMAND, *arguments], cwd=tmp_path, **pipes))
        wait_until(lambda: max(map(cpu_seconds, command.children(True)), default=0) > 2)
        return command, command.children(recursive=True)

    yield start
    for command in started:
        with suppress(psutil.NoSuchProcess):
            command.kill()


@pytest.mark.parametrize("arguments", [["hard.cnf"], ["hard.cnf", "hard.cnf", "-j", "2"]])
def test_no_solver_outlives_kill_9(arguments, busy):
    command, solvers = busy("check", *arguments)
    command.kill()
    assert wait_until(lambda: all(map(is_gone, solvers)), 20)


@pytest.mark.parametrize("ending", ["SIGTERM", "time limit"])
def test_coq_ends_with_verify(ending, write, tmp_path):
    """A stand-in for Coq that never finishes."""
    write("rocq", "#!/bin/sh\necho $$ > pid.part; mv pid.part pid; exec sleep 600\n").chmod(0o755)
    arguments = [COMMAND, "verify", FIXTURES / "v2" / "certificate-solve", "--coq", tmp_path]
    if ending == "time limit":
        arguments += ["--time-limit", "4"]
    path = {"PATH": f"{tmp_path}:{os.environ['PATH']}"}
    with subprocess.Popen(arguments, env=os.environ | path) as command:
        wait_until((tmp_path / "pid").exists, 30)
        coq = psutil.Process(int((tmp_path / "pid").read_text()))
        if ending == "SIGTERM":
            command.terminate()
    assert command.returncode == (3 if ending == "time limit" else -signal.SIGTERM)
    assert wait_until(lambda: is_gone(coq), 20)


INTERRUPTED_AUDITS = """
import os, signal, subprocess
from mwtm_reduce import audit_reduction
from mwtm_reduce.solvers.sat.python_sat import new_solver
from tests.support import pigeons

signal.signal(signal.SIGINT, signal.default_int_handler)

def reduce(formula):  # so that Ctrl-C comes while python-sat is at work
    with new_solver("glucose4") as solver:
        solver.append_formula(pigeons(14).clauses)
        subprocess.Popen(["sh", "-c", f"sleep 0.05; kill -INT {os.getpid()}"])
        while True:
            solver.conf_budget(3000)
            solver.solve_limited()

for _ in range(3):
    try:
        audit_reduction(reduce, "e3sat", "colouring")
    except KeyboardInterrupt:
        print("interrupted")
"""


def test_each_ctrl_c_in_the_library_is_a_keyboard_interrupt():
    done = subprocess.run(
        [sys.executable, "-c", INTERRUPTED_AUDITS], cwd=ROOT, capture_output=True, text=True
    )
    assert (done.returncode, done.stdout) == (0, "interrupted\n" * 3), done.stderr


def test_ctrl_c_prints_the_check_so_far(busy):
    command, solvers = busy("check", "hard.cnf")
    command.send_signal(signal.SIGINT)
    assert command.communicate(timeout=60)[0].startswith("hard.cnf: UNDECIDED")
    assert command.returncode == 130
    assert all(map(is_gone, solvers))


def test_ctrl_c_keeps_the_best_solution(busy, cli):
    command, _ = busy("solve", "hard.npz", "--json", "-o", "s.json")
    command.send_signal(signal.SIGINT)
    assert json.loads(command.communicate(timeout=60)[0])["status"] == "feasible"
    assert command.returncode == 130
    cli("verify", "hard.npz", "s.json")


def test_a_crashed_solver_gives_no_verdict(busy):
    command, solvers = busy("check", "hard.cnf")
    max(solvers, key=cpu_seconds).kill()
    printed, complaint = command.communicate(timeout=60)
    assert (command.returncode, printed) == (70, "")
    assert "may have run out of memory" in complaint


def test_a_failed_write_keeps_the_old_file(cli, write, tmp_path):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    old = write("i.json", "precious")
    done = cli("convert", INSTANCES / "org.csv", "-o", old, code=2, preexec_fn=small_disk)
    assert "i.json: cannot be written" in done.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["precious"]


def test_a_disk_too_full_for_the_proof_keeps_the_verdict(cli, tmp_path):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    write_formula(generate_formula(180, 900, seed=0), tmp_path / "f.cnf")
    done = cli("check", "f.cnf", "--certificate", "c", code=2, preexec_fn=small_disk)
    assert "unsatisfiable" in done.stdout.splitlines()[0]
    assert "cannot be written" in done.stderr
    assert not (tmp_path / "c").exists()


def test_an_earlier_certificate_that_stays_is_pointed_out(cli, tmp_path):
    shutil.copytree(FIXTURES / "v2" / "certificate-sat", tmp_path / "c")
    write_formula(pigeons(14), tmp_path / "hard.cnf")
    done = cli("check", "hard.cnf", "--certificate", "c", "--time-limit", 0.3, code=3)
    assert "c still holds the certificate of an earlier run" in done.stderr


def test_piped_output_is_utf_8_whatever_the_locale(cli, write):
    write("t.csv", "id,parent,depot\nPoland,,1\nŁódź,Poland,5\n")
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert "Łódź" in cli("solve", "t.csv", env=os.environ | ascii_only, encoding="utf-8").stdout


def test_names_that_differ_only_in_case_or_in_the_form_of_an_accent(cli, write, tmp_path):
    names = [write(f"{stem}.cnf", "p cnf 1 1\n1 0\n") for stem in ("é", "É", "e\u0301")]
    cli("check", *names, "--jobs", 1, "--certificate", "c")
    assert set(os.listdir(tmp_path / "c")) == {"é", "É-2", "e\u0301-3"}


@pytest.mark.parametrize("arguments", [["generate", "team"], ["solve", INSTANCES / "org.csv"]])
def test_a_full_or_closed_standard_output(arguments, cli):
    with Path("/dev/full").open("w") as full:
        assert "No space left" in cli(*arguments, code=2, stdout=full).stderr
    reader, writer = os.pipe()
    os.close(reader)
    assert cli(*arguments, code=141, stdout=writer).stderr == ""
    os.close(writer)


@pytest.mark.parametrize(
    ("package", "source", "flags", "fix"),
    [
        ("pysat", "", [], "pip uninstall -y pysat"),
        ("distributed", "raise ImportError", ["--scheduler", "unused"], '".[dask]"'),
    ],
)
def test_a_wrong_or_missing_package_names_the_fix(package, source, flags, fix, cli, write):
    path = {"PYTHONPATH": str(write(f"{package}.py", source).parent)}
    assert (
        fix in cli("check", FORMULAS / "pigeons.cnf", *flags, code=2, env=os.environ | path).stderr
    )
