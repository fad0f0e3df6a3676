"""The proof that no gadget is better: its replay by the checker, and its file."""

from __future__ import annotations

import json
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from mwtm_reduce.checker.gadget_dual import Dual, least_alpha
from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.text import PathLike, blaming, read_source
from mwtm_reduce.gadgets.families import Family
from mwtm_reduce.gadgets.gadget import Gadget

MOST_WITNESSES = 5
"""The dual has a variable for each of their 2**5 columns."""
GROUNDS = "the dual was replayed exactly; the step to all sizes rests on the lemma about columns"
_FORMAT, _VERSION = "mwtm-gadget-dual", 1


@dataclass(frozen=True)
class Bound:
    """No gadget from the family has a smaller alpha. It is infinite if there is no gadget."""

    family: Family
    dual: Dual
    alpha: Fraction | float

    def __str__(self) -> str:
        """The text of its file."""

        def rows(pairs: Any) -> list[list[Any]]:
            return [[multiplier, "".join(map(str, bits))] for multiplier, bits in pairs]

        record = {"format": _FORMAT, "version": _VERSION, "family": self.family.name}
        record |= {
            "witnesses": rows(self.dual.witnesses),
            "assignments": rows(self.dual.assignments),
        }
        return json.dumps(record) + "\n"


def replayed(gadget: Gadget, family: Family, dual: Dual) -> Bound:
    """What the dual proves about the gadget's source. Raises ``FaultError`` if it does not hold."""
    if gadget.values != 2:
        raise InputError("a dual is about variables with two values", gadget.file)
    satisfying = {row for row, satisfies in gadget.source_table.items() if satisfies}
    return Bound(family, dual, least_alpha(satisfying, family.allowed(), dual))


def read_dual(path: PathLike) -> tuple[Family, Dual]:
    file = read_source(path)
    try:
        record = json.loads(file.text)
    except (ValueError, RecursionError) as error:
        raise file.error("this is not valid JSON", getattr(error, "lineno", None)) from None
    with blaming(file.name):
        match record:
            case {"format": name, "version": int(version), "family": str(family)} if (
                name == _FORMAT
            ):
                if version > _VERSION:
                    raise InputError(f"version {version} needs a newer release of mwtm-reduce")
                dual = Dual(_rows(record, "witnesses"), _rows(record, "assignments"))
                if len(dual.witnesses) > MOST_WITNESSES:
                    raise InputError(f"a dual may have {MOST_WITNESSES} witnesses at most")
                return Family(family), dual
        raise InputError("this is not a dual, as 'gadget find --dual' writes one")


def _rows(record: dict[str, Any], key: str) -> list[tuple[int, tuple[int, ...]]]:
    listed, rows = record.get(key), []
    for row in listed if isinstance(listed, list) else [None]:
        match row:
            case [int(multiplier), str(bits)] if set(bits) <= {"0", "1"}:
                rows.append((multiplier, tuple(map(int, bits))))
            case _:
                raise InputError(f'"{key}" must list pairs such as [3, "0110"]')
    return rows
