"""``verify FOLDER``: rebuild what a certificate's proofs speak of, and replay them against that."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from mwtm_reduce.certificates import layout
from mwtm_reduce.certificates.verify import replaying
from mwtm_reduce.certificates.verify.folder import Folder, OnProgress
from mwtm_reduce.certificates.verify.of_check import verify_check
from mwtm_reduce.checker import what_if
from mwtm_reduce.checker.faults import FaultError, require
from mwtm_reduce.checker.findings import Verification
from mwtm_reduce.checker.instance import PlainInstance
from mwtm_reduce.checker.search import Bound
from mwtm_reduce.checker.target import refuted_target_bound, target_clauses
from mwtm_reduce.errors import InputError
from mwtm_reduce.formats.json_text import Document
from mwtm_reduce.formats.text import PathLike, read_source

_ABOUT_A_FORMULA = {
    *("verdict", "satisfiable", "model", "cost", "cost_bound", "target", "weighted", "enforcement")
}


def verify_certificate(
    folder: PathLike,
    *,
    on_progress: OnProgress | None = None,
    minimize: bool = False,
    optional_tasks: bool = False,
    strict: bool = False,
    coq: PathLike | None = None,
) -> Verification:
    """Check a certificate folder, with no solver.

    Args:
        folder: From ``write_certificate`` or ``--certificate``.
        on_progress: Called with a proof's file name, and the share of it that is done.
        minimize: The folder says which variant it is about. With this, any other is a fault.
        optional_tasks: Likewise.
        strict: Make a warning about one of its files a fault.
        coq: A folder in which to write the answer as a Coq theorem, and compile it. The result is
            then valid only if Coq accepts it.

    Returns:
        What is certified, false or not proven. A missing or damaged part is a fault.

    Raises:
        InputError: The folder is no certificate, or is from a later release.

    Example:
        >>> from mwtm_reduce import generate_instance, solve, write_certificate
        >>> write_certificate(solve(generate_instance("skills", 64, 8), proof=True), "proof")
        True
        >>> verify_certificate("proof").complete
        True
    """
    path = Path(folder)
    if not (path / layout.MANIFEST).is_file():
        raise InputError(f"not a certificate folder: it has no {layout.MANIFEST}", str(path))
    manifest = Document(read_source(path / layout.MANIFEST), layout.FORMAT, layout.LATEST_VERSION)
    certificate = Folder(path, manifest, on_progress or (lambda proof, done: None), strict)
    try:
        if manifest.get(("mode",)) == "solve":
            certificate.found = _verify_solve(certificate, minimize, optional_tasks)
        else:
            _require_variant(certificate, minimize, optional_tasks)
            verify_check(certificate)
        certificate.name_unjudged()
    except (InputError, FaultError) as error:  # a missing or damaged part
        certificate.found.faults.append(str(error))
    if coq is not None:
        from mwtm_reduce.certificates.theorem.project import add_theorem

        add_theorem(certificate, Path(coq))
    return certificate.found


def _require_variant(folder: Folder, lacks_minimize: bool, lacks_optional_tasks: bool) -> None:
    """A flag that was asked for is never dropped. The manifest may not state a variant either."""
    require(not lacks_minimize, "--minimize was given, but this certifies a maximum")
    require(not lacks_optional_tasks, "--optional-tasks was given, but here no task is optional")
    for key in folder.manifest.root.keys() & {"minimize", "optional_tasks"}:
        raise folder.manifest.error((key,), f"this belongs in {layout.SOLUTION}")


def _verify_solve(folder: Folder, minimize: bool, optional_tasks: bool) -> Verification:
    folder.expect("mode", "solve")
    for key in folder.manifest.root.keys() & _ABOUT_A_FORMULA:
        folder.expect(key, None)  # nothing here could bear out a claim about a formula
    whole, claims = folder.solved()
    lacks = minimize and not claims.minimize, optional_tasks and not claims.optional_tasks
    _require_variant(folder, *lacks)
    ranker: what_if.Ranker | None = None
    of_cells: Iterator[Callable[[PlainInstance], Bound]] = iter(())
    if ranking := folder.find(layout.RANKING):
        if folder.manifest.version < 4:
            of_cells = replaying.search_proofs(ranking)
        else:
            ranker = partial(replaying.ranked_bound, ranking, folder.progress_of(ranking))

    def proven(part: str, plain: PlainInstance) -> Bound:
        if part == what_if.RANKING:
            return next(of_cells, lambda _: math.inf)(plain)
        search = folder.find(layout.SEARCH if part == what_if.SOLUTION else layout.WHY_NOT)
        bound = (
            replaying.searched_bound(plain, search, folder.progress_of(search))
            if search
            else math.inf
        )
        if part == what_if.SOLUTION and (refutation := folder.find("mwtm.lrat")):
            clauses = target_clauses(plain, max(2, folder.manifest.version))
            folder.expect_clauses("mwtm", clauses)
            replaying.check_refutation(clauses, refutation, folder.progress_of(refutation))
            bound = min(bound, refuted_target_bound(plain))
        return bound

    return what_if.judge_file(whole, claims, proven, ranker)
