import json
import os
import signal
import subprocess
from subprocess import PIPE

import pytest

from mwtm_reduce import check, generate_formula, verify_certificate, write_formula
from tests.support import BIN, COMMAND, wait_until


@pytest.fixture
def cluster(tmp_path_factory):
    """A scheduler's address and two workers, whose folder holds none of the test's files."""
    home, started = tmp_path_factory.mktemp("cluster"), []
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]

    def start(*arguments):
        command = [BIN / "dask", *arguments, *local]
        started.append(subprocess.Popen(command, cwd=home, stderr=subprocess.DEVNULL))

    try:
        start("scheduler", "--port", "0", "--scheduler-file", (file := home / "scheduler.json"))
        text = wait_until(lambda: file.exists() and file.read_text().endswith("}") and file)
        address = json.loads(text.read_text())["address"]
        for _ in range(2):
            start("worker", address, "--nthreads", "1", "--no-nanny")
        import distributed

        with distributed.Client(address) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, started[1:]
    finally:
        for process in started:
            process.kill()
            process.wait()


def verdicts(lines):
    return [(r["file"], r["verdict"], r["satisfiable"]) for r in map(json.loads, lines)]


@pytest.mark.slow
@pytest.mark.long
def test_killing_a_worker_mid_batch_changes_no_verdict(cluster, cli, tmp_path):
    address, workers = cluster
    for seed in range(80):
        write_formula(generate_formula(30, 135, seed=seed), tmp_path / f"{seed:02}.cnf")
    (tmp_path / "bad.cnf").write_text("nonsense")
    expected = verdicts(cli("check", ".", "--json", "--jobs", 2, code=2).stdout.splitlines())
    assert {verdict[1:] for verdict in expected} == {
        ("agree", True),
        ("agree", False),
        ("error", None),
    }

    command = [COMMAND, "check", ".", "--json", "--scheduler", address]
    with subprocess.Popen(command, cwd=tmp_path, stdout=PIPE, text=True) as batch:
        lines = [batch.stdout.readline() for _ in range(5)]
        os.kill(workers[0].pid, signal.SIGKILL)
        assert batch.poll() is None
        lines += batch.stdout
    assert (verdicts(lines), batch.returncode) == (expected, 2)


@pytest.mark.slow
@pytest.mark.long
def test_one_formula_is_spread_over_the_cluster_and_survives_a_worker(cluster, tmp_path):
    import distributed

    address, workers = cluster
    # Its search takes seconds on any machine, so both workers get subtrees.
    write_formula(formula := generate_formula(70, 760, seed=1), tmp_path / "f.cnf")
    expected = check(formula, maximize=True).cost
    command = [COMMAND, "check", "f.cnf", "--max", "--json", "--scheduler", address]
    with (
        distributed.Client(address) as client,
        subprocess.Popen([*command, "--certificate", "c"], cwd=tmp_path, stdout=PIPE) as running,
    ):
        wait_until(lambda: all(client.processing().values()))  # each worker has a subtree
        os.kill(workers[0].pid, signal.SIGKILL)
        record = json.loads(running.stdout.read())
    assert (record["verdict"], record["grounds"], record["cost"]) == ("agree", "proof", expected)
    assert verify_certificate(tmp_path / "c").complete
