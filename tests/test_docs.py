"""The examples in the docs run, in order, and print what the docs say."""

import doctest
import inspect
import os
import re
import shutil
import subprocess
import sys

import pytest

from mwtm_reduce import read_instance
from tests import api_page
from tests.support import BIN, ROOT, tool

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
RUNNABLE = re.compile(r"^```(console|pycon|json)$", re.MULTILINE)
# A block that follows "... as `NAME`:" is saved under that name.
BLOCK = re.compile(r"(?:as `(\S+)`:\n\n)?^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def name_of(page):
    return str(page.relative_to(ROOT))


def run_console(block):
    path = {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"}
    for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, _, expected = step.partition("\n")
        done = subprocess.run(
            command, shell=True, capture_output=True, text=True, env=os.environ | path
        )
        assert done.returncode == bool(re.search("FAILED|INVALID|MISMATCH", expected)), done.stderr
        assert doctest.OutputChecker().check_output(expected, done.stdout, doctest.ELLIPSIS), (
            done.stdout
        )


MANY_AUDITS = dict.fromkeys(["claims.md", "own-reduction.md", "tutorial.md"], pytest.mark.long)
WITH_EXAMPLES = [
    pytest.param(page, marks=MANY_AUDITS.get(page.name, ()))
    for page in PAGES
    if RUNNABLE.search(page.read_text())
]


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=name_of)
@pytest.mark.slow
def test_examples(page, tmp_path, monkeypatch, write, coq_cache):
    shutil.copytree(ROOT / "instances", tmp_path / "instances")
    monkeypatch.chdir(tmp_path)
    blocks = BLOCK.findall(page.read_text())
    if page.name == "coq.md":
        tool("coqc")
        monkeypatch.setenv("XDG_CACHE_HOME", str(coq_cache))
    for name, language, block in blocks:
        if name:
            write(name, block)
        elif language == "console":
            run_console(block)
        elif language == "json":
            assert read_instance(write("example.json", block), strict=True).tasks
    session = "\n".join(block for _, language, block in blocks if language == "pycon")
    examples = doctest.DocTestParser().get_doctest(session, {}, page.name, None, 0)
    assert doctest.DocTestRunner().run(examples).failed == 0


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / (file or page.name)
        assert target.exists()
        if anchor:
            titles = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", t).lower().replace(" ", "-") for t in titles]


def test_ci_runs_the_readmes_test_command():
    (command,) = [line for line in PAGES[0].read_text().splitlines() if "bin/pytest" in line]
    assert command in (ROOT / ".ci" / "run").read_text()


@pytest.mark.slow
def test_the_bundled_instances_have_their_listed_answers():
    command = [sys.executable, "-m", "benchmarks.answers", "instances"]
    assert subprocess.check_output(command, cwd=ROOT, text=True) == "7 right\n"


def test_the_api_page_is_current():
    assert api_page.PAGE.read_text() == api_page.page(), "run python -m tests.api_page"


@pytest.mark.parametrize(("name", "thing"), dict(api_page.public()).items())
def test_everything_public_is_documented(name, thing):
    sections = api_page.sections(thing)
    assert ">>>" in sections["Example"]
    entries = re.findall(r"(?m)^(\w[\w, ]*):", sections.get("Args", ""))
    documented = [name for entry in entries for name in entry.split(", ")]
    assert documented == [parameter.name for parameter in api_page.parameters(thing) or ()]
    if inspect.isroutine(thing) and inspect.signature(thing).return_annotation != "None":
        assert "Returns" in sections
