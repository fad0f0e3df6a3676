import json

from tests.gadgets.plain import SHIPPED


def test_verify(cli, write):
    record = json.loads(
        cli("gadget", "verify", SHIPPED / "3sat-to-max-2sat-best.gadget", "--json").stdout
    )
    keys = "alpha", "is_strict", "is_exact", "is_parsimonious"
    assert [record[key] for key in keys] == ["7/2", True, False, False]
    write("no.gadget", "for or(a, b)\nor(a, y)\nor(y, b)")
    assert "a = 0, b = 0 violates the source" in cli("gadget", "verify", "no.gadget", code=1).stdout


def test_what_find_saves_is_verified_and_a_forged_dual_is_not(cli, tmp_path):
    found = cli("gadget", "find", "neq(a,b)", "--using", "2sat", "-o", "g", "--dual", "d", "--json")
    assert [json.loads(found.stdout)[key] for key in ("alpha", "is_optimal")] == ["2", True]
    assert "no gadget from 2sat beats 2" in cli("gadget", "verify", "g", "--dual", "d").stdout
    dual = json.loads((tmp_path / "d").read_text())
    dual["witnesses"][0][0] += 1
    (tmp_path / "d").write_text(json.dumps(dual))
    assert "the dual is refused" in cli("gadget", "verify", "g", "--dual", "d", code=1).stdout
