"""What the tool is compared with. Each runs as its own process, and prints its answer."""

import json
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


def _program(model, path):
    from mwtm_reduce import read_instance
    from mwtm_reduce.models import ilp, pairs

    instance = read_instance(path)
    if model == "paper":
        return ilp.paper_program(instance)
    return ilp.compact_program(instance.tree, pairs.list_pairs(instance))


def highs(model, path, kind="ilp"):
    from mwtm_reduce.solvers.paper_ilp import solve_program

    program = _program(model, path)
    return round(program.gain @ solve_program(program, integral=kind == "ilp"), 3)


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
