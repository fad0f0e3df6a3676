"""What the nodes and tasks of a formula's reduction stand for."""

from mwtm_reduce.output.wording import literal_text
from mwtm_reduce.problem.formula import Formula


class Roles:
    def __init__(self, encoded: Formula) -> None:
        self._formula, self._clause_of = encoded, encoded.clause_of_literal()

    def node(self, node: int) -> str:
        if (at := node - 2 * self._formula.variables - 1) < 0:
            return literal_text((node + 1) // 2 * (1 if node % 2 else -1)) if node else "root"
        if at >= len(self._clause_of):
            return "dummy"
        return f"{literal_text(int(self._formula.literals[at]))} in C{self._clause_of[at] + 1}"

    def task(self, task: int) -> str:
        clauses = len(self._formula)
        return f"C{task + 1}" if task < clauses else f"x{task - clauses + 1}"
