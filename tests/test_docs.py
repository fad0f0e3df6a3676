"""The examples in the docs run, in order, and print what the docs say."""

import doctest
import os
import re
import shutil
import subprocess
import sys

import pytest

from mwtm_reduce import read_instance
from tests.support import BIN, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
RUNNABLE = re.compile(r"^```(console|pycon|python|json)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def run_console(block):
    path = {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"}
    for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, _, expected = step.partition("\n")
        done = subprocess.run(
            command, shell=True, capture_output=True, text=True, env=os.environ | path
        )
        assert done.returncode == ("FAILED" in expected), done.stderr
        assert doctest.OutputChecker().check_output(expected, done.stdout, doctest.ELLIPSIS), (
            done.stdout
        )


@pytest.mark.parametrize(
    "page", [p for p in PAGES if RUNNABLE.search(p.read_text())], ids=lambda p: p.name
)
@pytest.mark.slow
def test_examples(page, tmp_path, monkeypatch, write):
    shutil.copytree(ROOT / "instances", tmp_path / "instances")
    monkeypatch.chdir(tmp_path)
    blocks = RUNNABLE.findall(page.read_text())
    for language, block in blocks:
        if language == "console":
            run_console(block)
        elif language == "python":
            write(block.split()[1], block)
        elif language == "json":
            assert read_instance(write("example.json", block), strict=True).tasks
    session = "\n".join(block for language, block in blocks if language == "pycon")
    examples = doctest.DocTestParser().get_doctest(session, {}, page.name, None, 0)
    assert doctest.DocTestRunner().run(examples).failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / (file or page.name)
        assert target.exists()
        if anchor:
            titles = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [title.lower().replace(" ", "-") for title in titles]


def test_ci_runs_the_readmes_test_command():
    (command,) = [line for line in PAGES[0].read_text().splitlines() if "bin/pytest" in line]
    assert command in (ROOT / ".ci" / "run").read_text()


@pytest.mark.slow
def test_the_bundled_instances_have_their_listed_answers():
    command = [sys.executable, "-m", "benchmarks.answers", "instances"]
    assert subprocess.check_output(command, cwd=ROOT, text=True) == "7 right\n"
