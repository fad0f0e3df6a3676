"""The answers to ``--why-not`` and ``--alternatives``, in words."""

from __future__ import annotations

from mwtm_reduce.model.result import Result, Status, WhyNot
from mwtm_reduce.output.wording import columns, counted, numeral, plain

_LEFT_OUT = "(left out)"
_MOST_MOVES = 6  # for each alternative; --json has them all


def _loss(best: Result, other: Result) -> str:
    loss, rival = best.loss_to(other), "optimum" if best.status is Status.OPTIMAL else "plan above"
    if not loss:
        return f"a tie with the {rival}"
    return f"{numeral(loss).lstrip('-')} {'worse' if loss > 0 else 'better'} than the {rival}"


def why_not_line(why_not: WhyNot) -> str:
    best, other = why_not.best, why_not.result
    opening = plain("Why not {}={}?".format(*why_not.names))
    if other.status is Status.INFEASIBLE:
        return f"{opening} No plan has it: {plain(other.reason or '')}."
    if other.weight is None or best.weight is None:
        return f"{opening} Time ran out before there were two plans to compare."
    if not why_not.moves:
        return f"{opening} The plan above has it."
    which = "The best plan with it" if other.status is Status.OPTIMAL else "The best found with it"
    return f"{opening} {which} weighs {numeral(other.weight)}, {_loss(best, other)}."


def why_not_text(why_not: WhyNot, width: int | None) -> list[str]:
    instance = why_not.best.instance
    rows = [("task", "from", "to", "weight")]
    for task, *nodes in why_not.moves:
        old, new = (numeral(0 if v is None else instance.weight(v, task)) for v in nodes)
        rows.append((task, nodes[0] or _LEFT_OUT, nodes[1] or _LEFT_OUT, f"{old} -> {new}"))
    return [why_not_line(why_not), *[columns(rows, width=width)] * (len(rows) > 1)]


def alternative_rows(best: Result, others: tuple[Result, ...]) -> list[tuple[str, str, str, str]]:
    rows = [("plan", "weight", "loss", "what moves")]
    for number, other in enumerate(others, 2):
        moves = [f"{task} to {node or _LEFT_OUT}" for task, _, node in best.moves_to(other)]
        rest = f"; and {len(moves) - _MOST_MOVES} more" * (len(moves) > _MOST_MOVES)
        loss = numeral(best.loss_to(other) or "tie")
        rows.append(
            (str(number), numeral(other.weight), loss, "; ".join(moves[:_MOST_MOVES]) + rest)
        )
    return rows


def alternatives_line(best: Result, others: tuple[Result, ...]) -> str:
    if not best.is_ranked:
        count = counted(len(others), "other plan")
        return f"{count}. The search was cut short, so better ones may be missing."
    return f"The next best {counted(len(others), 'plan')}:" if others else "There is no other plan."


def alternatives_text(best: Result, others: tuple[Result, ...], width: int | None) -> list[str]:
    table = columns(alternative_rows(best, others), right={0, 1, 2}, width=width)
    return [alternatives_line(best, others), *[table] * bool(others)]
