import json
import os
import resource
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from mwtm_reduce import generate_instance, write_formula, write_instance
from tests.support import COMMAND, FORMULAS, INSTANCES, pigeons, wait_until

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
