"""What the tool is compared with. Each runs as its own process, and prints its answer."""

import json
import os
import sys


def _clauses(path):
    with open(path) as file:
        lines = [line for line in file.read().partition("%")[0].splitlines() if line.strip()]
    return [list(map(int, line.split()[:-1])) for line in lines if line[0] not in "cp"]


def cadical(path):
    from pysat.formula import CNF
    from pysat.solvers import Cadical195

    formula = CNF(from_file=path, comment_lead=["c", "%", "0"])  # SATLIB's files end in % and 0
    return Cadical195(bootstrap_with=formula.clauses).solve()


def rc2(path):
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    formula = WCNF()
    for clause in _clauses(path):
        formula.append(clause, weight=1)
    solver = RC2(formula)
    solver.compute()
    return solver.cost


def rc2_bound(path, seconds):
    """The cost that RC2 has proven when its time is up."""
    import threading

    from pysat.examples.rc2 import RC2, RC2Stratified
    from pysat.formula import CNF, WCNF

    formula = WCNF(from_file=path) if ".wcnf" in path else CNF(from_file=path).weighted()
    solver = (RC2Stratified if len(set(formula.wght)) > 1 else RC2)(formula)
    threading.Thread(target=solver.compute, args=(True,), daemon=True).start()
    threading.Event().wait(float(seconds))
    print(solver.cost, flush=True)
    os._exit(0)


def _program(model, path):
    from mwtm_reduce import read_instance
    from mwtm_reduce.model.formulations import ilp, pairs

    instance = read_instance(path)
    if model == "paper":
        return ilp.paper_program(instance)
    return ilp.compact_program(instance.tree, pairs.list_pairs(instance))


def highs(model, path, kind="ilp"):
    from mwtm_reduce.solvers.mwtm.baselines.paper_ilp import solve_program

    program = _program(model, path)
    return round(program.gain @ solve_program(program, integral=kind == "ilp"), 3)


def listed(rows, path, optional_tasks=""):
    """HiGHS on the listed pairs, with a row per ``paths`` to a leaf or with running ``loads``.

    It reads the file as a user of SciPy would, and imports nothing from the tool.
    """
    return optimum_by_highs(rows, read_pairs(path), optional_tasks)


def optimum_by_highs(rows, pairs, optional_tasks):
    import numpy as np
    from scipy import sparse
    from scipy.optimize import Bounds, LinearConstraint, milp

    parent, tasks, node, task, weight = pairs
    n, k = len(parent), len(node)
    on_node = sparse.csr_array((np.ones(k), (node, np.arange(k))), shape=(n, k))
    of_task = sparse.csr_array((np.ones(k), (task, np.arange(k))), shape=(tasks, k))
    child = np.flatnonzero(parent >= 0)
    step_up = sparse.csr_array((np.ones(len(child)), (child, parent[child])), shape=(n, n))
    if rows == "paths":
        on_path = level = sparse.eye_array(n, format="csr")[np.setdiff1d(np.arange(n), parent)]
        while (level := level @ step_up).nnz:
            on_path = on_path + level
        extra, tree_rows = 0, LinearConstraint(on_path @ on_node, ub=1)
    else:
        extra = n
        tree_rows = LinearConstraint(sparse.hstack([on_node, step_up - sparse.eye_array(n)]), 0, 0)
        of_task = sparse.hstack([of_task, sparse.csr_array((tasks, n))])
    solved = milp(
        np.append(-weight, np.zeros(extra)),
        constraints=[tree_rows, LinearConstraint(of_task, 0 if optional_tasks else 1, 1)],
        integrality=np.arange(k + extra) < k,
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0},
    )
    return None if solved.fun is None else -solved.fun


def plans_by_hand(pairs, optional_tasks):
    """The weights of the best plans in turn, by the model that an analyst would write.

    It has a row for each node that has a pair, and gains a cut for each plan that it finds.
    """
    import numpy as np
    from scipy import sparse
    from scipy.optimize import Bounds, LinearConstraint, milp

    parent, tasks, node, task, weight = pairs
    used, row_of_pair = np.unique(node, return_inverse=True)
    row_of = np.full(len(parent), -1)
    row_of[used] = rows = np.arange(len(used))
    lower, upper, at = [], [], used
    while len(at):  # each row's node climbs to its root, and notes the rows that it passes
        passes = row_of[at] >= 0
        lower.append(rows[passes])
        upper.append(row_of[at[passes]])
        climbs = parent[at] >= 0
        rows, at = rows[climbs], parent[at[climbs]]
    lower, upper, each = np.concatenate(lower), np.concatenate(upper), np.arange(len(node))
    on_path = sparse.csr_array((np.ones(len(lower)), (lower, upper)))
    on_node = sparse.csr_array((np.ones(len(node)), (row_of_pair, each)))
    of_task = sparse.csr_array((np.ones(len(node)), (task, each)), shape=(tasks, len(node)))
    constraints = [
        LinearConstraint(on_path @ on_node, ub=1),
        LinearConstraint(of_task, 0 if optional_tasks else 1, 1),
    ]
    while True:
        solved = milp(
            -weight,
            constraints=constraints,
            integrality=1,
            bounds=Bounds(0, 1),
            options={"mip_rel_gap": 0},
        )
        if solved.x is None:
            return
        is_taken = solved.x > 0.5
        yield weight[is_taken].sum()
        constraints.append(LinearConstraint(np.where(is_taken, 1, -1), ub=is_taken.sum() - 1))


def read_pairs(path, every_default=False):
    """A default weight is listed on the leaves, which is enough for the optimum, or everywhere."""
    import lzma

    import numpy as np

    if path.endswith(".npz"):
        arrays = np.load(path)
        table = arrays["weights"]
        node, task = np.nonzero(np.isfinite(table))
        return arrays["parent"], table.shape[1], node, task, table[node, task]
    with (lzma.open if path.endswith(".xz") else open)(path, "rb") as file:
        record = json.load(file)
    nodes = {node["id"]: at for at, node in enumerate(record["nodes"])} | {None: -1}
    tasks = {task: at for at, task in enumerate(record["tasks"])}
    weights = {(nodes[node], tasks[task]): weight for node, task, weight in record["entries"]}
    parent = np.array([nodes[node["parent"]] for node in record["nodes"]])
    if (default := record.get("default_weight")) is not None:
        places = np.setdiff1d(np.arange(len(parent)), [] if every_default else parent).tolist()
        weights = {(place, task): default for place in places for task in tasks.values()} | weights
    weights = {pair: weight for pair, weight in weights.items() if weight is not None}
    node, task = np.array(list(weights)).T
    return parent, len(tasks), node, task, np.array(list(weights.values()), dtype=float)


def cpsat(model, path):
    """Default parameters, on all cores."""
    from ortools.sat.python import cp_model

    program, problem = _program(model, path), cp_model.CpModel()
    x = [problem.new_bool_var("") for _ in program.gain]
    for at, (columns, _) in enumerate(program.by_row()):
        add = problem.add_exactly_one if at < program.equalities else problem.add_at_most_one
        add(x[column] for column in columns)
    problem.maximize(cp_model.LinearExpr.weighted_sum(x, program.gain.astype(int).tolist()))
    solver = cp_model.CpSolver()
    return solver.objective_value if solver.solve(problem) == cp_model.OPTIMAL else None


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:])))
