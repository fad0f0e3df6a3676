"""What ``gadget verify`` and ``gadget find`` print."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from mwtm_reduce.gadgets.duals import GROUNDS
from mwtm_reduce.gadgets.gadget import Gadget
from mwtm_reduce.gadgets.verify import GadgetReport, Row
from mwtm_reduce.output.wording import columns, counted, plain

if TYPE_CHECKING:
    from mwtm_reduce.gadgets.finding.api import FoundGadget

_Remark = tuple[str, str]
_ALPHA = "\N{GREEK SMALL LETTER ALPHA}"
_MOST_ROWS = 81  # four variables of three values, as in a crossover
_LONGEST_WITNESS = 12


def report_text(name: str, report: GadgetReport) -> str:
    remarks = [("replaces", report.gadget.source_text), ("with", _size(report.gadget))]
    remarks += _consequences(report) if report.is_gadget else _faults(report)
    if report.rows and report.method != "enumeration":
        grounds = f"each witness was checked; that none is better rests on {report.method}"
        remarks.append(("grounds", grounds))
    labels = {False: "fault", None: "unchecked"}
    remarks += [
        (check.name if check.passed else labels[check.passed], check.text)
        for check in report.checks
    ]
    table = [_table(report)] if report.rows else []
    return "\n\n".join([plain(f"{name}: {_heading(report)}"), *table, columns(remarks)])


def found_text(found: FoundGadget) -> str:
    if found.is_optimal:
        heading = f"OPTIMAL, {_ALPHA} = {found.alpha}"
    elif found.exists:
        heading = f"FEASIBLE, {_ALPHA} = {found.alpha}, not proven optimal"
    elif found.exists is None:
        heading = "UNDECIDED, no gadget was found in time"
    else:
        heading = "INFEASIBLE, there is no gadget"
    parts = [plain(f"{found.source} using {found.family}: {heading}")]
    remarks = []
    if found.report:
        parts.append(columns([str(constraint)] for constraint in found.report.gadget.constraints))
        remarks += [("size", _size(found.report.gadget)), *_consequences(found.report)]
    if found.exists is False:
        remarks.append(("bound", "no gadget exists, of any size"))
    else:
        remarks.append(("bound", f"no gadget has {_ALPHA} below {found.least_alpha}"))
    if found.bound:
        remarks.append(("grounds", GROUNDS))
    return "\n\n".join([*parts, columns(remarks)])


def _heading(report: GadgetReport) -> str:
    if report.is_gadget is None:
        return "UNDECIDED, time ran out"
    if not report.is_gadget:
        return "INVALID, this is no gadget"
    alpha = f"{_ALPHA} = {report.alpha}"
    if not report.passed:
        check = next(check for check in report.checks if check.passed is report.passed)
        if check.passed is None:
            return f"UNDECIDED, a gadget with {alpha}, but its {check.name} is unchecked"
        return f"INVALID, a gadget with {alpha}, but its {check.name} is at fault"
    kinds = {
        "strict": report.is_strict,
        "exact": report.is_exact,
        "parsimonious": report.is_parsimonious,
    }
    return ", ".join(["VALID", alpha, *(kind for kind in kinds if kinds[kind])])


def _size(gadget: Gadget) -> str:
    constraints = counted(len(gadget.constraints), "constraint")
    fresh = counted(len(gadget.fresh), "fresh variable")
    return f"{constraints} of weight {gadget.whole_weight}, and {fresh}"


def _table(report: GadgetReport) -> str:
    """If it is long, only the first rows, with those at fault before the others."""
    gadget, faults = report.gadget, set(report.faults)
    rows = list(report.rows)
    if len(rows) > _MOST_ROWS:
        rows = sorted(rows, key=lambda row: row not in faults)[:_MOST_ROWS]
    fresh = gadget.fresh if len(gadget.fresh) <= _LONGEST_WITNESS else ()
    lines = [(" ".join(gadget.primary), "source", "best", " ".join(fresh), "")]
    for row in rows:
        assignment = _under(gadget.primary, row.assignment)
        witness = _under(fresh, row.witness[: len(fresh)])
        source = "holds" if row.satisfies else "fails"
        mark = "at fault" if row in faults else ""
        lines.append((assignment, source, str(row.best), witness, mark))
    text = columns(lines, right=[2])
    if left_out := len(report.rows) - len(rows):
        text += f"\n  and {left_out:,} more; --json has all"
    return text


def _under(names: Sequence[str], values: Sequence[int]) -> str:
    return " ".join(str(value).ljust(len(name)) for name, value in zip(names, values, strict=True))


def _faults(report: GadgetReport) -> list[_Remark]:
    def example(row: Row) -> str:
        pairs = zip(report.gadget.primary, row.assignment, strict=True)
        return ", ".join(f"{name} = {value}" for name, value in pairs)

    faults = []
    if short := next((row for row in report.faults if row.satisfies), None):
        cause = f"reaches only {short.best}, where another reaches {report.c}"
        faults.append(f"{example(short)} satisfies the source, but {cause}")
    if high := next((row for row in report.faults if not row.satisfies), None):
        cause = f"reaches {high.best}; it must stay below {report.c}"
        faults.append(f"{example(high)} violates the source, but {cause}")
    return [("fault", fault) for fault in faults]


def _consequences(report: GadgetReport) -> list[_Remark]:
    c, s = report.c, report.s
    condition = "instance is" if report.is_exact else f"optimum is {_times(c, 'm')}"
    optimum = _line(c, s) if report.is_strict else f"from {_line(c, report.least)} to {_line(c, s)}"
    remarks = [
        ("best", f"c = {c} where the source holds, and at most s = {s} where it fails"),
        ("so", "for every instance, of m constraints of which opt can hold at best:"),
        ("answer", f"it is satisfiable exactly when the new {condition}"),
        ("optimum", f"the new optimum is {optimum}"),
    ]
    if report.is_parsimonious:
        remarks.append(("count", "the two have equally many solutions"))
    return remarks


def _line(c: Fraction, other: Fraction) -> str:
    gain = _times(c - other, "opt")
    return f"{_times(other, 'm')} + {gain}" if other else gain


def _times(factor: Fraction, name: str) -> str:
    return name if factor == 1 else f"{factor} {name}"
