from random import Random

import pytest

from mwtm_reduce.errors import InputError
from mwtm_reduce.gadgets.gadget import read_gadget
from tests.gadgets import plain


def many(count, letter="v"):
    return ", ".join(f"{letter}{at}" for at in range(count))


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", 1, "empty"),
        ("# nothing\n", 1, "no 'for' line"),
        ("for or(a)\n", 1, "no constraint after"),
        ("or(a)\n", 1, "must first say"),
        ("for\nor(a)", 1, "expected one constraint"),
        ("for or(a)\nfor or(b)", 2, "one 'for' line"),
        ("for 2 or(a)\nor(a)", 1, "takes no weight"),
        ("for or(a, -a)\nor(a)", 1, "always holds"),
        ("for or(a), or(-a)\nor(a)", 1, "never holds"),
        ("for or(1)\nor(a)", 1, "no variable"),
        ("for or(a)\n\nxor(a, b)", 3, "no constraint 'xor'"),
        ("for or(a)\nor(a, b", 2, "expected one constraint"),
        ("for or(a)\nor(a), or(b)", 2, "expected one constraint"),
        ("for or(a)\nor()", 2, "at least one"),
        ("for or(a)\nor(a b)", 2, "commas between"),
        ("for or(a)\nor(a,)", 2, "not a variable"),
        ("for or(a)\nor(a, -1)", 2, "not a variable"),
        ("for or(a)\nor(a, 2)", 2, "constant 2"),
        ("for or(a)\n1/0 or(a)", 2, "not a number"),
        ("for or(a)\n1e999999999 or(a)", 2, "not a number"),
        ("for or(a)\n-1 or(a)", 2, "more than 0"),
        ("for or(a)\n0 or(a)", 2, "more than 0"),
        ("for or(a)\neq(a)", 2, "two terms"),
        ("for or(a)\nneq(a, b, c)", 2, "write nae"),
        ("for or(a)\nvalues 3", 2, "before the 'for'"),
        ("values 1\nfor eq(a, b)", 1, "from 2 to"),
        ("values 3\nfor eq(a, b)\nor(a, b)", 3, "needs two values"),
        ("values 3\nfor eq(a, b)\neq(a, -b)", 3, "no meaning"),
        ("# gadget format 2\nfor or(a)\nor(a)", 1, "newer release"),
        (
            f"for or({many(17)})\nor(v0)",
            1,
            "too many primary variables: 17 is past the limit of 16",
        ),
        (f"for or(a)\nor({many(40)})", 2, "too many variables in one constraint"),
        (f"for or(a)\nor({many(1001)})", None, "too many fresh variables"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_malformed_file_is_refused_by_line(write, text, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read_gadget(path := write("bad.gadget", text))
    assert (caught.value.file, caught.value.line) == (str(path), line)


def test_a_file_may_be_typed_loosely(write):
    text = "\ufeffFOR  Or (a,b) # why\r\n\r\n\t.5\tOR( \N{MINUS SIGN}y' , b )\r\n2/4 or(a,y')"
    expected = "# gadget format 1\nfor or(a, b)\n1/2 or(-y', b)\n1/2 or(a, y')\n"
    assert str(read_gadget(write("loose.gadget", text))) == expected


@pytest.mark.parametrize("values", [2, 3])
def test_what_is_written_reads_back(write, values):
    rng = Random(0)
    for _ in range(20):
        gadget = plain.random_gadget(rng, values)
        read = read_gadget(write("random.gadget", str(gadget)))
        assert (read.values, read.source, read.constraints) == (
            values,
            gadget.source,
            gadget.constraints,
        )
