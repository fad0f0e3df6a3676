"""Reading and writing DIMACS CNF, and WCNF in its old and its 2022 form."""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.errors import quoted
from mwtm_reduce.formats.dimacs_tokens import Header, Tokens
from mwtm_reduce.formats.files import write_text
from mwtm_reduce.formats.text import (
    LENIENT,
    PathLike,
    Source,
    blaming,
    decode,
    display_name,
    read_bytes,
    suffix_of,
)
from mwtm_reduce.problem.formula import Formula


def read_formula(path: PathLike, *, strict: bool = False, ignore_header: bool = False) -> Formula:
    """Read a CNF or WCNF file, plain or compressed. ``-`` is standard input.

    ``strict`` makes every warning an error. ``ignore_header`` accepts fewer clauses than declared.
    """
    data = read_bytes(path)
    return parse_formula(data, display_name(path), strict=strict, ignore_header=ignore_header)


def parse_formula(
    data: bytes, name: str, *, strict: bool = False, ignore_header: bool = False
) -> Formula:
    source = decode(data, name, encoding=LENIENT, strict=strict)
    tokens = Tokens(source)
    header = tokens.header
    weighted = header.weighted if header else tokens.has_hard_marks or suffix_of(name) == ".wcnf"
    with blaming(name):
        clauses = _scan(source, tokens, weighted)
        literals = np.array(clauses.literals, dtype=np.int64)
        widths = np.asarray(np.diff(np.array(clauses.ends), prepend=0), dtype=np.int64)
        limits.require_within(len(literals), limits.LITERALS, "literals")
        variables = int(np.abs(literals).max(initial=0))
        if header:
            _compare_with_header(source, header, variables, len(widths), ignore_header)
            variables = max(variables, header.variables)
        elif not len(widths):
            raise source.error("found no header and no clauses, only comments or other text", 1)
        elif not weighted:
            source.warn("there is no 'p cnf' header, so the counts were not checked", 1)
        weights = clauses.weights if weighted else None
        return Formula.from_arrays(literals, widths, variables, weights, source.warnings)


@dataclass
class _Clauses:
    literals: array[int] = field(default_factory=lambda: array("i"))
    ends: array[int] = field(default_factory=lambda: array("i"))
    weights: list[int | None] = field(default_factory=list)


def _scan(source: Source, tokens: Tokens, weighted: bool) -> _Clauses:
    clauses = _Clauses()
    literals, ends = clauses.literals, clauses.ends
    declared = tokens.header.clauses if tokens.header else limits.CLAUSES + 1
    top = tokens.header.top if tokens.header else None
    stray_zero, is_open, index = None, False, 0
    for index, token in enumerate(chain.from_iterable(tokens.batches(weighted))):
        if not is_open:
            if token == 0 and len(ends) >= declared and not weighted:
                stray_zero = index if stray_zero is None else stray_zero
                continue
            limits.require_within(len(ends) + 1, limits.CLAUSES, "clauses")
            is_open = True
            if weighted:
                if token is not None and (problem := _weight_problem(token, top)):
                    raise source.error(problem, tokens.line_of(index))
                hard = token is None or (top is not None and token >= top)
                clauses.weights.append(None if hard else token)
                continue
        if token == 0:
            ends.append(len(literals))
            is_open = False
        elif token is None:
            raise source.error("found h inside a clause; is a 0 missing?", tokens.line_of(index))
        elif -limits.VARIABLES <= token <= limits.VARIABLES:
            literals.append(token)
        else:
            message = f"the literal {quoted(token)} is past the limit of {limits.VARIABLES:,}"
            raise source.error(f"{message} variables", tokens.line_of(index))
    if is_open and len(literals) == (ends[-1] if ends else 0):
        # Only WCNF gets here: a last weight with no clause, which a lone 0 also looks like.
        if clauses.weights.pop() != 0:
            raise source.error("the last weight has no clause after it", tokens.line_of(index))
        stray_zero = index
    elif is_open:
        source.warn("the last clause has no closing 0", tokens.line_of(index))
        ends.append(len(literals))
    if stray_zero is not None:
        source.warn("ignored a lone 0 after the declared clauses", tokens.line_of(stray_zero))
    return clauses


def _weight_problem(weight: int, top: int | None) -> str | None:
    if weight < 0:
        return f"the weight {weight} is negative; weights are whole numbers of 0 or more"
    if weight > limits.TOTAL_WEIGHT and (top is None or weight < top):
        return f"the weight {quoted(weight)} is too large for exact arithmetic; scale it down"
    return None


def _compare_with_header(
    source: Source, header: Header, variables: int, clauses: int, ignore_header: bool
) -> None:
    counts = f"the header declares {header.clauses} clauses, but the file has {clauses}"
    if clauses < header.clauses and not ignore_header:
        advice = "it may be cut off; --ignore-header reads it anyway"
        raise source.error(f"{counts}; {advice}", header.line)
    if clauses != header.clauses:
        source.warn(counts, header.line)
    if variables > header.variables:
        message = f"the header declares {header.variables} variables, but the file has {variables}"
        source.warn(message, header.line)


def write_formula(formula: Formula, path: PathLike, *, comments: Iterable[str] = ()) -> None:
    """Write DIMACS CNF, or WCNF with a header if the formula has weights."""
    write_text(path, format_formula(formula, comments))


def format_formula(formula: Formula, comments: Iterable[str] = ()) -> str:
    lines = [f"c {line}" for comment in comments for line in comment.splitlines()]
    rows = formula.clauses
    if (weights := formula.weights) is None:
        lines.append(f"p cnf {formula.variables} {len(formula)}")
    else:
        top = sum(weight or 0 for weight in weights) + 1
        lines.append(f"p wcnf {formula.variables} {len(formula)} {top}")
        rows = [[top if w is None else w, *row] for w, row in zip(weights, rows, strict=True)]
    lines.extend(" ".join(map(str, [*row, 0])) for row in rows)
    return "\n".join(lines) + "\n"


def format_model(model: Iterable[int], per_line: int = 20) -> str:
    """A truth assignment as DIMACS ``v`` lines."""
    words = [*map(str, model), "0"]
    starts = range(0, len(words), per_line)
    return "".join(f"v {' '.join(words[at : at + per_line])}\n" for at in starts)
