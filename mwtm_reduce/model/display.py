"""The rich display of an object in a notebook."""

from pkgutil import resolve_name

# Named, and not imported, since what it shows comes from layers below its own.
_AS_HTML = "mwtm_reduce.output.notebook:as_html"


class Displayed:
    def _repr_html_(self) -> str:
        html: str = resolve_name(_AS_HTML)(self)
        return html
