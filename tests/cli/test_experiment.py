import csv
import subprocess

import pytest

from tests.support import COMMAND, wait_until

pytestmark = pytest.mark.slow

SMALL = ["experiment", "-o", ".", "--families", "random,team", "--nodes", "16", "--degrees", "1.5"]


def rows(path):
    return list(csv.DictReader(path.read_text().splitlines()))


@pytest.mark.long
def test_a_killed_run_resumes_without_losing_or_repeating_rows(cli, tmp_path):
    results = tmp_path / "results.csv"
    with subprocess.Popen([COMMAND, *SMALL], cwd=tmp_path) as run:
        wait_until(lambda: results.exists() and results.read_text().count("\n") > 5)
        run.kill()
    before = rows(results)
    results.write_text(results.read_text() + "1,random,16,1.")
    assert f"120 of 120 instances, {len(before)} from before" in cli(*SMALL).stdout
    after = rows(results)
    assert len(before) < len(after) == len({row["seed"] for row in after}) == 120
    assert after[: len(before)] == before
    assert {row["status"] for row in after} == {"solved", "infeasible"}
    assert all(row["ilp_weight"] == row["auto_weight"] for row in after)
    assert (tmp_path / "results-tables.md").read_text().count("\n## ") == 3
    assert len(list(tmp_path.glob("results-*.png"))) == 4


@pytest.mark.long
def test_timeouts_are_marked(cli, tmp_path):
    cli(*SMALL, "--ratios", "1/8", "--instances", 1, "--time-limit", 0)
    assert {row["status"] for row in rows(tmp_path / "results.csv")} == {"timeout"}
    assert "timeout" in (tmp_path / "results-tables.md").read_text().partition("## Weight")[2]
