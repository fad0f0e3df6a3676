import re
import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ortools.linear_solver.python import model_builder

from mwtm_reduce import Instance
from mwtm_reduce.formats.mip_files import write_program
from tests.strategies import WEIGHTS, tables
from tests.support import AWKWARD_NAMES, best_weight, tool

TABLES = st.sampled_from(["decimal", "forbidden", "sparse"]).flatmap(lambda k: tables(WEIGHTS[k]))


def glpk(path):
    report, flag = path.with_suffix(".txt"), "--lp" if path.suffix == ".lp" else "--freemps"
    subprocess.run([tool("glpsol"), flag, path, "-o", report], check=True, capture_output=True)
    text = report.read_text()
    return float(re.search(r"weight = (\S+)", text)[1]) if "OPTIMAL" in text else None


def scip(path):
    model, solver = model_builder.Model(), model_builder.Solver("scip")
    assert model.import_from_mps_file(str(path))
    solved = solver.solve(model) == model_builder.SolveStatus.OPTIMAL
    return solver.objective_value if solved else None


@pytest.mark.slow
@pytest.mark.parametrize("model", ["compact", "paper"])
@pytest.mark.parametrize(("kind", "reader"), [("lp", glpk), ("mps", glpk), ("mps", scip)])
@settings(max_examples=60)
@given(TABLES, st.booleans(), st.booleans())
def test_another_solver_gets_the_optimum(tmp_path, model, kind, reader, table, minimize, optional):
    names = {"nodes": AWKWARD_NAMES[: len(table[0])], "tasks": ["\nEnd", "*", "\\", "é"]}
    names["tasks"] = names["tasks"][: len(table[1][0])]
    negate, path = (kind, reader) == ("mps", glpk) and not minimize, tmp_path / f"p.{kind}"
    variant = {"minimize": minimize, "optional_tasks": optional}
    instance = Instance.from_table(*table, **names)
    write_program(instance, path, kind, model=model, negate=negate, **variant)
    best = best_weight(*table, **variant)
    assert reader(path) == (best and pytest.approx(float(-best if negate else best)))
