"""Where an engine is chosen. ``LINEUPS`` lists the engines that race on a formula or a tree.

``side.py`` runs a lineup. Any other problem gets a pair of engines, from ``for_source_model`` and
``for_target_model``.

The engines are named and not imported, so that only a worker pays for loading their libraries.
"""

from __future__ import annotations

from enum import Enum, auto
from string import digits
from typing import NamedTuple


class Engine(NamedTuple):
    name: str
    function: str
    """A worker calls it with the problem, the ``options``, and a ``report`` callback."""
    options: tuple[object, ...] = ()
    is_parallel: bool = False
    """Whether it fills all the cores that it is given."""


# On a formula.
CADICAL = Engine("CaDiCaL", "mwtm_reduce.solvers.sat.sat:decide")
RC2 = Engine("RC2", "mwtm_reduce.solvers.sat.rc2:optimise")
REPLAYED_SEARCH = Engine(
    "branch and bound", "mwtm_reduce.cross_check.replaying:search_formula", is_parallel=True
)
"""It runs only with a user's own reduction, or ``--solver cpsat``. Otherwise ``BRANCH_AND_BOUND``
takes its place, and that one search, on the tree, is replayed on the formula."""

# On a tree. Each is a function ``(instance, goal, report) -> Outcome``.
_BY_SAT = "mwtm_reduce.solvers.mwtm.clausal.sat:solve"
DEFAULT_SOLVER = Engine("the default solver", "mwtm_reduce.solvers.mwtm.auto.driver:solve")
CP_SAT = Engine("CP-SAT", "mwtm_reduce.solvers.mwtm.cpsat.search:solve")
BOA = Engine("BOA", "mwtm_reduce.solvers.mwtm.baselines.boa:solve")  # the paper's heuristic
KISSAT = Engine("Kissat", _BY_SAT, ("kissat404",))
CADICAL_ON_TREE = Engine("CaDiCaL", _BY_SAT, ("cadical195",))
RC2_ON_TREE = Engine("RC2", "mwtm_reduce.solvers.mwtm.clausal.maxsat:by_cores")
BRANCH_AND_BOUND = Engine(
    "branch and bound", "mwtm_reduce.solvers.mwtm.clausal.maxsat:by_branching", is_parallel=True
)

# On the model of any other problem, at either end of a chain of reductions.
_ON_A_MODEL = "mwtm_reduce.cross_check.chains.engines"
CADICAL_ON_MODEL = CADICAL_ON_TREE._replace(function=f"{_ON_A_MODEL}:by_clauses")
KISSAT_ON_MODEL = KISSAT._replace(function=f"{_ON_A_MODEL}:by_clauses")
MINISAT_ON_MODEL = Engine("MiniSat", f"{_ON_A_MODEL}:by_cores")
CP_SAT_ON_MODEL = Engine("CP-SAT", f"{_ON_A_MODEL}:by_cp_sat")

SOLVERS = {"auto": DEFAULT_SOLVER, "cpsat": CP_SAT, "boa": BOA}
"""The choices of ``solve --solver``."""

# These run alone, once the answer is known, to prove or explain it.
REFUTE = "mwtm_reduce.solvers.sat.sat:refute"
MINIMAL_CORE = "mwtm_reduce.solvers.sat.minimal:minimal_core"
PROVE = "mwtm_reduce.solvers.mwtm.auto.driver:prove"
SHRINK_CONFLICT = "mwtm_reduce.solvers.mwtm.cpsat.conflict:shrink_conflict"


class Role(Enum):
    """When an engine joins the race."""

    FIRST = auto()
    """At once."""
    RIVAL = auto()
    """Once the first has searched for half a second."""
    RESERVE = auto()
    """Likewise, but it gets only a core that would be idle."""
    ON_CALL = auto()
    """When the first reports that the instance suits clauses."""
    FALLBACK = auto()
    """When all others have ended without an answer."""


Lineup = tuple[tuple[Engine, Role], ...]
"""The role says when an engine starts, and the order only breaks ties: the engine with the best
bound gets most of the time, and among equals the one that is listed earlier."""

LINEUPS: dict[str, Lineup] = {
    "formula, satisfiable?": ((CADICAL, Role.FIRST),),
    "formula, least cost": ((RC2, Role.FIRST), (REPLAYED_SEARCH, Role.RIVAL)),
    "small tree, target": (
        (CP_SAT, Role.FIRST),
        (KISSAT, Role.RESERVE),
        (DEFAULT_SOLVER, Role.FALLBACK),
    ),
    "medium tree, target": (
        (KISSAT, Role.RIVAL),
        (CP_SAT, Role.FIRST),
        (DEFAULT_SOLVER, Role.FALLBACK),
    ),
    "large tree, target": (
        (KISSAT, Role.FIRST),
        (CP_SAT, Role.RESERVE),
        (DEFAULT_SOLVER, Role.FALLBACK),
    ),
    "huge tree, target": (
        (KISSAT, Role.FIRST),
        (CP_SAT, Role.FALLBACK),
        (DEFAULT_SOLVER, Role.FALLBACK),
    ),
    "tree, optimum": (
        (CP_SAT, Role.FIRST),
        (BRANCH_AND_BOUND, Role.RIVAL),
        (DEFAULT_SOLVER, Role.FALLBACK),
    ),
    # CP-SAT rounds such weights, and so may end short of the optimum.
    "tree with weights past 53 bits, optimum": (
        (RC2_ON_TREE, Role.RIVAL),
        (CP_SAT, Role.FIRST),
        (BRANCH_AND_BOUND, Role.RIVAL),
        (DEFAULT_SOLVER, Role.FALLBACK),
    ),
    "solve --solver auto": (
        (KISSAT, Role.ON_CALL),
        (CP_SAT, Role.ON_CALL),
        (DEFAULT_SOLVER, Role.FIRST),
        (BRANCH_AND_BOUND, Role.ON_CALL),
        (CP_SAT, Role.FALLBACK),
    ),
    "solve --solver cpsat": ((CP_SAT, Role.FIRST),),
    "solve --solver boa": ((BOA, Role.FIRST),),
}

SMALL_TREE_TASKS = 2000
"""Up to here, CP-SAT decides a target about as quickly as Kissat. Past it, it is often 2 to 5 times
slower."""
MEDIUM_TREE_TASKS = 40_000
"""Past here, CP-SAT needs about a second just to load the clauses, so Kissat does not wait."""
LARGE_TREE_TASKS = 800_000
"""Past here, CP-SAT's own copy of the clauses takes half a gigabyte, and seconds to make."""


def for_solve(solver: str) -> Lineup:
    return LINEUPS[f"solve --solver {solver}"]


def for_formula(maximize: bool) -> Lineup:
    return LINEUPS["formula, least cost" if maximize else "formula, satisfiable?"]


def for_target(tasks: int, formula_engine: str) -> Lineup:
    """The tree of a SAT check. It never gets the engine that the formula has."""
    if tasks <= SMALL_TREE_TASKS:
        lineup = LINEUPS["small tree, target"]
    elif tasks <= MEDIUM_TREE_TASKS:
        lineup = LINEUPS["medium tree, target"]
    elif tasks <= LARGE_TREE_TASKS:
        lineup = LINEUPS["large tree, target"]
    else:
        lineup = LINEUPS["huge tree, target"]
    by_sat = CADICAL_ON_TREE if are_one_engine(formula_engine, KISSAT.name) else KISSAT
    return tuple((by_sat if engine is KISSAT else engine, role) for engine, role in lineup)


def for_optimum(has_long_weights: bool) -> Lineup:
    """The tree of a MaxSAT check."""
    if has_long_weights:
        return LINEUPS["tree with weights past 53 bits, optimum"]
    return LINEUPS["tree, optimum"]


def for_source_model(sat_solver: str | None) -> tuple[Engine, Engine]:
    """The first engine, and a rival that does better on a bound such as "at most k vertices"."""
    if sat_solver:
        return CADICAL_ON_MODEL._replace(name=sat_solver, options=(sat_solver,)), MINISAT_ON_MODEL
    return CADICAL_ON_MODEL, MINISAT_ON_MODEL


def for_target_model(source_engine: str) -> tuple[Engine, Engine]:
    """Likewise, with none that the source has."""
    first = CADICAL_ON_MODEL if are_one_engine(source_engine, KISSAT.name) else KISSAT_ON_MODEL
    return first, CP_SAT_ON_MODEL


def left_to_cp_sat(lineup: Lineup) -> Lineup:
    """For ``check --solver cpsat``. The others run only if CP-SAT ends without an answer."""
    return tuple(
        (engine, Role.FIRST if engine is CP_SAT else Role.FALLBACK) for engine, _ in lineup
    )


def are_one_engine(name: str, other: str) -> bool:
    """Two versions of a solver are one engine, since they may share a fault.

    >>> are_one_engine("CaDiCaL", "cadical153"), are_one_engine("Kissat", "glucose4")
    (True, False)
    """
    return name.lower().rstrip(digits) == other.lower().rstrip(digits)
