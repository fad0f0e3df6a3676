"""What ``mwtm-reduce problems`` says: the catalogue, one problem, or one reduction.

Each is a record for ``--json``, and a text that is made from the record.
"""

from __future__ import annotations

import inspect
from textwrap import fill, indent
from typing import Any

from mwtm_reduce.output.catalogue_examples import example
from mwtm_reduce.output.wording import columns
from mwtm_reduce.problems import conditions, instances
from mwtm_reduce.problems.catalogue import PROBLEMS, built_in, description, proper_name
from mwtm_reduce.problems.kinds.sets import shown_set
from mwtm_reduce.reductions.textbook.link import Link
from mwtm_reduce.reductions.textbook.table import LINKS, link_named

Record = dict[str, Any]

_WIDTH = 78


def described(name: str | None) -> tuple[Record, str]:
    """The record and the text, for a problem's name, a reduction's, or none."""
    if name is None:
        record = catalogue_record()
        return record, _catalogue_text(record)
    if "-to-" in name:
        link = link_named(name)
        record = link_record(link) | {"code": inspect.getsource(link.module)}
        return record, _link_text(record)
    record = _full_record(proper_name(name))
    return record, _problem_text(record)


def catalogue_record() -> Record:
    return {
        "problems": [_problem_record(name) for name in PROBLEMS],
        "reductions": [link_record(link) for link in LINKS],
        "conditions": list(conditions.NAMES),
    }


def link_record(link: Link) -> Record:
    summary, _, details = (inspect.getdoc(link.module) or "").partition("\n\n")
    return {
        "name": link.name,
        "source": link.source,
        "target": link.target,
        "claims": ["answer", *link.claims],
        "assumes": list(link.assumes),
        "ensures": list(link.ensures),
        "is_from_model": link.is_from_model,
        "summary": summary,
        "details": details,
    }


def _problem_record(name: str) -> Record:
    problem, (question, solution) = built_in(name), description(name)
    return {
        "name": name,
        "arguments": list(problem.arguments),
        "question": question,
        "solution": solution.replace("``", "`"),
        "has_objective": bool(problem.objective),
    }


def _full_record(name: str) -> Record:
    problem = built_in(name)
    case, solution = example(problem)
    return _problem_record(name) | {
        "example": {
            "instance": instances.show(problem, case),
            "solution": shown_set(solution) if isinstance(solution, set) else repr(solution),
        },
        "reductions": [link_record(link) for link in LINKS if name in (link.source, link.target)],
    }


def _catalogue_text(record: Record) -> str:
    problems, links = record["problems"], record["reductions"]
    rows = [["problem", "arguments", "reduces to"]]
    for problem in problems:
        name = problem["name"]
        targets = dict.fromkeys(link["target"] for link in links if link["source"] == name)
        rows.append([name, ", ".join(problem["arguments"]), ", ".join(targets)])
    return "\n\n".join(
        [
            f"{len(problems)} problems and {len(links)} reductions",
            columns(rows),
            "`mwtm-reduce problems NAME` shows a problem, or a reduction such as sat-to-clique.",
        ]
    )


def _problem_text(record: Record) -> str:
    shown = f"{record['example']['instance']}\na solution: {record['example']['solution']}"
    return "\n\n".join(
        [
            f"{record['name']}({', '.join(record['arguments'])})",
            indent(fill(f"{record['question']} {record['solution']}", _WIDTH), "  "),
            "Example\n" + indent(shown, "  "),
            "Reductions\n" + columns([link["name"], _terms(link)] for link in record["reductions"]),
        ]
    )


def _link_text(record: Record) -> str:
    """It is a Python file."""
    return f"# {record['name']}: {_terms(record)}\n\n{record['code'].rstrip()}"


def _terms(link: Record) -> str:
    lists = {"keeps": link["claims"], "assumes": link["assumes"], "ensures": link["ensures"]}
    return "; ".join(f"{verb} {', '.join(names)}" for verb, names in lists.items() if names)
