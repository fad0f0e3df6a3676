"""The answers to ``--why-not`` and ``--alternatives``, in words."""

from __future__ import annotations

from mwtm_reduce.model.result import Result, Status, WhyNot
from mwtm_reduce.output.wording import columns, counted, numeral, plain

_LEFT_OUT = "(left out)"
_MOST_MOVES = 6  # for each alternative; --json has them all


def _fewer_tasks(best: Result, other: Result) -> int:
    """How many tasks the other leaves out beyond the best one's, where that counts first."""
    return len(best.assignment) - len(other.assignment) if best.most_tasks else 0


def _loss(best: Result, other: Result) -> str:
    loss, rival = best.loss_to(other), "optimum" if best.status is Status.OPTIMAL else "plan above"
    if (fewer := _fewer_tasks(best, other)) > 0:
        return f"and places {counted(fewer, 'task')} fewer than the {rival}"
    if not loss:
        return f"a tie with the {rival}"
    return f"{numeral(loss).lstrip('-')} {'worse' if loss > 0 else 'better'} than the {rival}"


def why_not_line(why_not: WhyNot) -> str:
    best, other = why_not.best, why_not.result
    task, node = why_not.names
    opening, has_it, with_it = plain(f"Why not {task}={node}?"), "has it", "with it"
    if node is None:
        opening, has_it, with_it = (
            plain(f"Why not leave out {task}?"),
            "leaves it out",
            "without it",
        )
    if other.status is Status.INFEASIBLE:
        return f"{opening} No plan {has_it}: {plain(other.reason or '')}."
    if other.weight is None or best.status is Status.UNKNOWN:
        return f"{opening} Time ran out before there were two plans to compare."
    which = "The best plan" if other.status is Status.OPTIMAL else "The best found"
    answer = f"{opening} {which} {with_it} weighs {numeral(other.weight)}"
    if best.weight is None:
        return f"{answer}."
    if not why_not.moves:
        return f"{opening} The plan above {has_it}."
    return f"{answer}, {_loss(best, other)}."


def why_not_text(why_not: WhyNot, width: int | None) -> list[str]:
    instance = why_not.best.instance
    rows = [("task", "from", "to", "weight")]
    moves = why_not.moves
    if why_not.best.weight is None:  # only without that task is there a plan, so all of it is new
        moves = [(task, None, node) for task, node in why_not.result.assignment.items()]
    for task, *nodes in moves:
        old, new = (numeral(0 if v is None else instance.weight(v, task)) for v in nodes)
        rows.append((task, nodes[0] or _LEFT_OUT, nodes[1] or _LEFT_OUT, f"{old} -> {new}"))
    line = why_not_line(why_not)
    return [line, columns(rows, width=width)] if moves else [line]


def alternative_rows(best: Result, others: tuple[Result, ...]) -> list[tuple[str, str, str, str]]:
    rows = [("plan", "weight", "loss", "what moves")]
    for number, other in enumerate(others, 2):
        moves = [f"{task} to {node or _LEFT_OUT}" for task, _, node in best.moves_to(other)]
        if len(moves) > _MOST_MOVES:
            moves[_MOST_MOVES:] = [f"and {len(moves) - _MOST_MOVES} more"]
        loss = numeral(best.loss_to(other) or "tie")
        if (fewer := _fewer_tasks(best, other)) > 0:
            loss = counted(fewer, "task")
        rows.append((str(number), numeral(other.weight), loss, "; ".join(moves)))
    return rows


def alternatives_line(best: Result, others: tuple[Result, ...]) -> str:
    if not best.is_ranked:
        count = counted(len(others), "other plan")
        return f"{count}. The search was cut short, so better ones may be missing."
    return f"The next best {counted(len(others), 'plan')}:" if others else "There is no other plan."


def alternatives_text(best: Result, others: tuple[Result, ...], width: int | None) -> list[str]:
    blocks = [alternatives_line(best, others)]
    if others:
        blocks.append(columns(alternative_rows(best, others), right={0, 1, 2}, width=width))
    return blocks
