"""An instance's integer program as an LP or MPS file, for other solvers.

Variables and rows are named by position, so no name can break the syntax. Comments at the top
give the user's name for each position.
"""

from __future__ import annotations

import json
from collections.abc import Iterator

from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.formats.files import write_text
from mwtm_reduce.formats.text import PathLike
from mwtm_reduce.model.formulations.ilp import Program, compact_program, paper_program
from mwtm_reduce.model.formulations.pairs import list_pairs
from mwtm_reduce.model.formulations.standard_form import standard_form
from mwtm_reduce.model.instance import Instance

FORMATS = ("lp", "mps")
_TERMS_PER_LINE = 6


def write_program(
    instance: Instance,
    path: PathLike,
    format: str,
    *,
    model: str = "compact",
    minimize: bool = False,
    optional_tasks: bool = False,
    negate: bool = False,
) -> None:
    """``negate`` flips the objective's sign and sense, for solvers that only minimise MPS."""
    standard = standard_form(instance, minimize, optional_tasks)
    if model == "paper":
        program = paper_program(standard)
    elif model == "compact":
        program = compact_program(standard.tree, list_pairs(standard))
    else:
        raise InputError(f"the model is 'paper' or 'compact', not {quoted(model)}")
    pairs = zip(program.pairs.nodes.tolist(), program.pairs.tasks.tolist(), strict=True)
    names = [f"x{node}_{task}" for node, task in pairs]
    names += [f"load{node}" for node in program.loaded] + [f"any{t}" for t in program.floating]
    minimize = minimize != negate
    sign = -1 if minimize else 1
    gains = [str(instance.number(sign * gain)) for gain in program.gain.tolist()]
    marker, body = ("\\", _lp) if format == "lp" else ("*", _mps)
    legend = (f"{marker} {line}" for line in _legend(instance))
    lines = (*legend, *body(program, names, gains, minimize))
    write_text(path, (f"{line}\n" for line in lines))


def _legend(instance: Instance) -> Iterator[str]:
    yield "mwtm-reduce program, version 1"
    yield "xI_J = 1 gives task J to node I; anyJ = 1 gives task J any free leaf"
    for kind, names in (("node", instance.nodes), ("task", instance.tasks)):
        yield from (f"{kind} {at} is {json.dumps(name)[:200]}" for at, name in enumerate(names))


def _sum(coefficients: list[str], names: list[str]) -> str:
    # Readers refuse an empty objective or row, so a column fixed at 0 stands in.
    terms = [
        f"{'-' if value.startswith('-') else '+'} {value.lstrip('-')} {name}"
        for value, name in zip(coefficients, names, strict=True)
    ] or ["0 zero"]
    starts = range(0, len(terms), _TERMS_PER_LINE)
    return "\n   ".join(" ".join(terms[at : at + _TERMS_PER_LINE]) for at in starts)


def _lp(program: Program, names: list[str], gains: list[str], minimize: bool) -> Iterator[str]:
    yield "Minimize" if minimize else "Maximize"
    yield f" weight: {_sum(gains, names)}"
    yield "Subject To"
    for row, (columns, values) in enumerate(program.by_row()):
        total = _sum(list(map(str, values)), [names[column] for column in columns])
        yield f" r{row}: {total} {'=' if row < program.equalities else '<='} {program.limit[row]}"
    yield " fix: zero = 0"
    yield "Binary"
    yield from (f" {name}" for name in [*names, "zero"])
    yield "End"


def _mps(program: Program, names: list[str], gains: list[str], minimize: bool) -> Iterator[str]:
    yield "NAME mwtm FREE"
    if not minimize:
        yield "* CBC ignores OBJSENSE and GLPK refuses it: for those, convert with --negate"
        yield from ("OBJSENSE", "    MAX")
    yield from ("ROWS", " N weight")
    rows = range(len(program.limit))
    yield from (f" {'E' if row < program.equalities else 'L'} r{row}" for row in rows)
    yield from ("COLUMNS", "    MARKER 'MARKER' 'INTORG'")
    for name, gain, (in_rows, values) in zip(names, gains, program.by_column(), strict=True):
        yield f"    {name} weight {gain}"
        yield from (
            f"    {name} r{row} {value}" for row, value in zip(in_rows, values, strict=True)
        )
    yield from ("    MARKER 'MARKER' 'INTEND'", "RHS")
    yield from (f"    RHS r{row} {program.limit[row]}" for row in rows if program.limit[row])
    yield "BOUNDS"
    yield from (f" UP BOUND {name} 1" for name in names)
    yield "ENDATA"
