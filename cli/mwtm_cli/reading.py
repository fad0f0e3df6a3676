"""The flags that say how an instance is read, for every command that reads one."""

import inspect
import warnings
from collections.abc import Callable
from dataclasses import Field, fields
from functools import wraps
from typing import Annotated, Any

from typer import Option

from mwtm_cli.exits import Exit
from mwtm_reduce.errors import InputWarning
from mwtm_reduce.formats.options import ReadingOptions, flag_for

ReadingKeywords = dict[str, Any]
"""For ``read_instance``. It has only those that were given."""


def _parameter(option: Field[Any]) -> inspect.Parameter:
    takes, kind = option.metadata["value"], inspect.Parameter.KEYWORD_ONLY
    flag = Option(flag_for(option.name), metavar=takes, help=option.metadata["help"])
    if takes is None:
        return inspect.Parameter(option.name, kind, default=False, annotation=Annotated[bool, flag])
    return inspect.Parameter(
        option.name, kind, default=None, annotation=Annotated[str | None, flag]
    )


def reads_an_instance(command: Callable[..., Exit]) -> Callable[..., Exit]:
    """Put the flags in place of the command's argument ``reading``, and gather them into it."""
    added = list(map(_parameter, fields(ReadingOptions)))

    @wraps(command)
    def run(**options: Any) -> Exit:
        values = {flag.name: options.pop(flag.name) for flag in added}
        given = {name: value for name, value in values.items() if value not in (None, False)}
        # A command prints the instance's warnings itself.
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            return command(reading=given, **options)

    own = inspect.signature(command, eval_str=True).parameters.values()
    parameters = [parameter for parameter in own if parameter.name != "reading"] + added
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run
