"""An audit's findings, as Python and a notebook show them."""

from __future__ import annotations

from mwtm_reduce.audit.findings import Findings
from mwtm_reduce.audit.text import audit_text


class AuditReport(Findings):
    def __bool__(self) -> bool:
        return self.passed is True

    def __repr__(self) -> str:
        """The whole report, which is then what a failed ``assert`` shows."""
        return audit_text(self, "audit")

    def _repr_html_(self) -> str:
        from mwtm_reduce.audit.page import in_a_notebook

        return in_a_notebook(self)
