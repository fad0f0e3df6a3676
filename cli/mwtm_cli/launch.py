"""The program's entry. On small inputs most time goes into starting and ending."""

import gc
import sys

from mwtm_reduce.runtime.memory import collect_rarely


def main() -> None:
    collect_rarely()
    if _wants_the_default_solver(sys.argv[1:]):
        from mwtm_reduce.runtime.workers.worker import warm_up
        from mwtm_reduce.solvers.portfolio import SOLVERS

        warm_up(SOLVERS["auto"].function)  # it loads its libraries while Typer loads
    from mwtm_cli.app import app

    try:
        app(prog_name="mwtm-reduce")
    finally:
        gc.freeze()  # or Python searches every loaded module for cycles as it exits


def _wants_the_default_solver(arguments: list[str]) -> bool:
    """A guess. If it is wrong, one worker starts in vain."""
    names = {argument.partition("=")[0] for argument in arguments}
    return arguments[:1] == ["solve"] and not names & {"--solver", "--help", "-h"}
