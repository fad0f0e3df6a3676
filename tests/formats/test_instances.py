import gzip
import io
import json
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mwtm_reduce import InputError, Instance, limits, read_instance, write_instance
from tests.strategies import WEIGHTS, tables
from tests.support import AWKWARD_NAMES, INSTANCES, table_of

EXAMPLE = (INSTANCES / "paper-example.json").read_text()


@pytest.mark.parametrize("kind", ["json", "csv", "npz"])
@given(st.sampled_from(list(WEIGHTS.values())).flatmap(tables))
def test_round_trip(tmp_path, kind, table):
    instance = Instance.from_table(*table)
    write_instance(instance, tmp_path / f"i.{kind}", origin="made, by a test")
    strict = kind != "csv"  # there, a node on its own gets a warning
    assert table_of(read_instance(tmp_path / f"i.{kind}", strict=strict)) == table_of(instance)


@pytest.mark.parametrize("kind", ["json", "csv"])
def test_awkward_names_come_back(kind, tmp_path):
    names = [*AWKWARD_NAMES, "-1", "'=x", "two\nlines", "id", "parent"]
    weights = np.arange(len(names) ** 2).reshape(len(names), -1)
    instance = Instance.from_table(range(-1, len(names) - 1), weights, nodes=names, tasks=names)
    write_instance(instance, tmp_path / f"i.{kind}")
    assert table_of(read_instance(tmp_path / f"i.{kind}")) == table_of(instance)


@pytest.mark.parametrize("code", ["utf-8-sig", "utf-16", "utf-32"])
def test_json_in_any_unicode_form_and_node_order(code, write):
    record = json.loads(EXAMPLE)
    record["nodes"].reverse()
    record["weights"].reverse()
    saved = write("i.json", json.dumps(record, indent=2, sort_keys=True).encode(code))
    assert table_of(read_instance(saved)) == table_of(read_instance(write("j.json", EXAMPLE)))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 2', ":1: version: this release reads version 1"),
        ('"parent": "n2"', '"parent": "n9"', ":7: .*'n9' of 'n4' is not a node"),
        ('"id": "n3"', '"id": "n2"', ":6: .*listed twice"),
        ("[6, 1, 4]", "[6, 1]", r":15: weights\[3\]: found 2 weights for 3 tasks"),
        ("[6, 1, 4]", '[6, "x", 4]', r":15: weights\[3\]\[1\]: .*not a number"),
        ("[6, 1, 4]", "[6, 1, 4", ":17: not valid JSON"),
        ("[6, 1, 4]", "[" * 10**5, ":1: .*nested past"),
    ],
    ids=lambda value: value[:20],
)
def test_json_errors_name_the_line(old, new, message, write):
    with pytest.raises(InputError, match=message):
        read_instance(write("i.json", EXAMPLE.replace(old, new, 1)))


def test_npz_is_never_unpickled(tmp_path):
    np.savez(tmp_path / "i.npz", parent=[-1], weights=np.array([[{}]], dtype=object))
    with pytest.raises(InputError, match="plain numbers"):
        read_instance(tmp_path / "i.npz")


def test_an_npz_header_past_the_limit_is_refused_before_its_data(tmp_path):
    header = io.BytesIO()
    huge = {"descr": "<f8", "fortran_order": False, "shape": (10**6, 10**6)}
    np.lib.format.write_array_header_1_0(header, huge)
    with zipfile.ZipFile(tmp_path / "i.npz", "w") as archive:
        archive.writestr("weights.npy", header.getvalue())
    with pytest.raises(InputError, match="past the limit"):
        read_instance(tmp_path / "i.npz")


def test_unpacking_stops_at_the_limit(write, monkeypatch):
    monkeypatch.setattr(limits, "TEXT_BYTES", 2**20)
    with pytest.raises(InputError, match="unpacked size is past 1 MiB"):
        read_instance(write("i.json.gz", gzip.compress(b" " * 2**23)))
