"""The examples in docstrings run as a user would run them in a clone, but in a scratch folder."""

from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def _scratch_clone(request):
    if isinstance(request.node, pytest.DoctestItem):
        folder = request.getfixturevalue("tmp_path")
        (folder / "instances").symlink_to(Path(__file__).parent / "instances")
        request.getfixturevalue("monkeypatch").chdir(folder)
