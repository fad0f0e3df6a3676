"""Workers are told their function by its name, which no tool follows when a module moves."""

import inspect
import re
from pkgutil import resolve_name

import pytest

import mwtm_reduce
from tests.support import ROOT

NAMES = sorted(
    {
        name
        for package in ("mwtm_reduce", "cli")
        for file in (ROOT / package).rglob("*.py")
        for name in re.findall(r'"(mwtm_reduce\.[\w.]+(?::\w+)?)"', file.read_text())
    }
)


@pytest.mark.parametrize("name", NAMES)
def test_a_name_in_a_string_resolves(name):
    assert inspect.ismodule(resolve_name(name)) == (":" not in name)


def test_the_names_were_found():
    assert "mwtm_reduce.solvers.mwtm.auto.driver:solve" in NAMES


def test_no_public_name_is_also_a_submodule():
    submodules = {path.stem for path in (ROOT / "mwtm_reduce").iterdir()}
    assert not submodules & set(mwtm_reduce.__all__)
