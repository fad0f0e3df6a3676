"""Making clauses shorter and fewer, by rules that look only at their structure.

Forced literals and those whose negation never occurs are set. A *link*, a variable that occurs
once in each sign, is resolved away. Satisfiability is kept, and a model can be mapped back.

Arrays that are indexed by literals have two slots a variable: ``~i`` counts from the end.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from mwtm_reduce.model.arrays import Bools, Ints
from mwtm_reduce.solvers.mwtm.clausal.clauses import ClauseArrays, truth_of, variable_of

_WORTH_A_ROUND = 0.02  # the share of the literals that the round before must have removed


@dataclass(frozen=True, eq=False)
class Folded:
    clauses: ClauseArrays
    """What is left to solve, over the variables ``kept``, numbered afresh."""
    kept: Ints
    settled: Bools
    """The values of the variables that were set."""
    linked: ClauseArrays
    """The clauses before the links were resolved."""
    is_link: Bools

    def unfold(self, values: Bools) -> Bools:
        """A model of the original clauses. Each clause that is still false gets a link."""
        model = self.settled.copy()
        model[self.kept] = values
        linked = self.linked
        holds = linked.holding(truth_of(linked.literals, model) & ~self.is_link)
        offers = linked.where(self.is_link & ~holds[linked.owners])
        taken = np.array(_matched(offers.owners.tolist(), offers.literals.tolist()), dtype=np.int64)
        model[variable_of(taken)] = taken >= 0
        return model


def _matched(owners: list[int], literals: list[int]) -> list[int]:
    """A link's literal for each of these clauses, no two of them opposite.

    A literal is safe to take if its clause has no other, or if no clause needs its negation. When
    none is, the clauses that are left lie on cycles, and any will do.
    """
    needs: dict[int, set[int]] = {}
    for clause, literal in zip(owners, literals, strict=True):
        needs.setdefault(clause, set()).add(literal)
    owner = dict(zip(literals, owners, strict=True))
    safe = [x for x in literals if ~x not in owner or len(needs[owner[x]]) == 1]
    waiting, taken = literals + safe, []
    while waiting:
        literal = waiting.pop()
        if literal not in needs.get(owner[literal], ()):
            continue
        taken.append(literal)
        waiting += [~other for other in needs.pop(owner[literal]) if ~other in owner]
        if ~literal in owner and (left := needs.get(owner[~literal])):
            left.discard(~literal)
            waiting += left if len(left) == 1 else ()
    return taken


def fold(clauses: ClauseArrays) -> Folded | None:
    """None if the forced literals already contradict the clauses."""
    true = np.zeros(2 * clauses.variables, dtype=bool)
    true[_forced_by_triples(clauses)] = True
    while True:
        before = len(clauses.literals)
        true[clauses.literals[clauses.widths() == 1]] = True
        occurs = np.zeros_like(true)
        occurs[clauses.literals] = True
        true |= occurs & ~occurs[::-1] & ~true[::-1]
        satisfied = clauses.holding(true[clauses.literals])[clauses.owners]
        possible = ~true[~clauses.literals]
        if (true & true[::-1]).any() or not clauses.holding(possible)[clauses.owners].all():
            return None
        clauses = clauses.where(possible & ~satisfied)
        if len(clauses.literals) >= (1 - _WORTH_A_ROUND) * before:
            break
    once = np.bincount(clauses.literals % len(true), minlength=len(true)) == 1
    is_link = (once & once[::-1])[clauses.literals]
    kept, left = _resolved(clauses, is_link).renumbered()
    return Folded(left, kept, true[: clauses.variables], clauses, is_link)


def _forced_by_triples(clauses: ClauseArrays) -> Ints:
    """The literals that stand in clauses of three with all four sign patterns of the other two."""
    rows = clauses.literals[clauses.widths() == 3].reshape(-1, 3)
    # Counting by a hash first spares the sorting of nearly all clauses.
    hashes = (variable_of(rows).astype(np.uint32) ** 2).sum(axis=1, dtype=np.int64) % (
        2 * len(rows) + 1
    )
    rows = rows[np.bincount(hashes)[hashes] >= 4]
    if not len(rows):
        return np.zeros(0, dtype=np.int64)
    codes = np.sort(2 * variable_of(rows) + (rows < 0), axis=1)
    variables, patterns = codes >> 1, (codes & 1) @ np.array([1, 2, 4])
    first_two = variables[:, 0].astype(np.int64) * clauses.variables + variables[:, 1]
    order = np.lexsort((variables[:, 2], first_two))
    variables = variables[order]
    starts = np.flatnonzero(np.diff(variables, axis=0, prepend=-1).any(axis=1))
    seen = np.bitwise_or.reduceat(1 << patterns[order], starts)
    forced = []
    for place in range(3):
        for negated in (0, 1):
            needed = sum(1 << pattern for pattern in range(8) if pattern >> place & 1 == negated)
            found = variables[starts[seen & needed == needed], place]
            forced.append(~found if negated else found)
    return np.concatenate(forced)


def _resolved(clauses: ClauseArrays, is_link: Bools) -> ClauseArrays:
    """Clauses that links join in a tree become one. With a cycle, their links satisfy them all.

    A tree with no other literal cannot be satisfied, and is left for the solver to say so.
    """
    if not is_link.any():
        return clauses
    links, slots = clauses.where(is_link), clauses.slots
    ends = links.owners[np.argsort(variable_of(links.literals), kind="stable")].reshape(-1, 2)
    count, group = _components(ends, slots)
    is_tree = np.bincount(group[ends[:, 0]], minlength=count) < np.bincount(group)
    groups = group[clauses.owners].astype(np.int64)
    is_bare = (np.bincount(groups[~is_link], minlength=count) == 0)[groups]
    keep = is_tree[groups] & (is_bare | ~is_link)
    owners = np.where(is_bare, count + clauses.owners, groups)
    return ClauseArrays.gathered(clauses.variables, owners[keep], clauses.literals[keep])


def _components(edges: Ints, size: int) -> tuple[int, Ints]:
    """Their number, and each vertex's. SciPy's function takes longer to load than this to run."""
    root = np.arange(size)
    while len(edges := edges[edges[:, 0] != edges[:, 1]]):
        np.minimum.at(root, edges.max(axis=1), edges.min(axis=1))
        while (root != (higher := root[root])).any():
            root = higher
        edges = root[edges]
    is_root = root == np.arange(size)
    return int(is_root.sum()), (np.cumsum(is_root) - 1)[root]
