"""The API's page, made from the docstrings. Run this file to bring the page up to date."""

import inspect
import re
import textwrap

import mwtm_reduce
from tests.support import ROOT

PAGE = ROOT / "docs" / "reference" / "api.md"
OPENING = """# The Python API

These names are public, with the attributes and methods on this page, and will keep working.
Submodules are internal. [Using Python](../guides/python.md) shows them at work.

This page is made from the docstrings by `python -m tests.api_page`.
"""


def public():
    """Each name with its object. A method is public if it has an example."""
    for name in sorted(mwtm_reduce.__all__, key=lambda name: (name[0].isupper(), name)):
        yield name, (thing := getattr(mwtm_reduce, name))
        for method in vars(thing) if inspect.isclass(thing) else ():
            function = getattr(thing, method, None)
            if inspect.isroutine(function) and "Example:" in (function.__doc__ or ""):
                yield f"{name}.{method}", function


def sections(thing):
    """A docstring's opening under "", and each of its sections under its title."""
    pieces = re.split(r"(?m)^(\w+):\n", inspect.getdoc(thing))
    bodies = [textwrap.dedent(body).strip() for body in pieces[::2]]
    return dict(zip(["", *pieces[1::2]], bodies, strict=True))


def parameters(thing):
    """None for a class that users get, and do not build."""
    if inspect.isclass(thing) and "Args" not in sections(thing):
        return None
    given = inspect.signature(thing).parameters.values()
    # A function as a default would print its address.
    shown = (p.replace(default=...) if inspect.isfunction(p.default) else p for p in given)
    return [p.replace(annotation=p.empty) for p in shown if p.name != "self"]


def entry(name, thing):
    blocks = [f"{'###' if '.' in name else '##'} {name}"]
    if (given := parameters(thing)) is not None:
        call = textwrap.fill(f"{name}{inspect.Signature(given)}", 96, subsequent_indent="    ")
        blocks.append(f"```text\n{call.replace('=Ellipsis', '=...')}\n```")
    for title, body in sections(thing).items():
        prose = body.replace("``", "`")
        if title == "Example":
            blocks.append(f"```text\n{body}\n```")
        elif title in ("Args", "Attributes", "Raises"):
            items = re.sub(r"\n +", " ", prose)
            blocks += [
                f"{title}:".replace("Args", "Parameters"),
                re.sub(r"(?m)^(.+?):", r"- `\1`:", items),
            ]
        else:
            blocks.append(f"Returns: {prose}" if title else prose)
    return "\n\n".join(blocks)


def page():
    names = ", ".join(f"[{name}](#{name.lower()})" for name, _ in public() if "." not in name)
    return "\n\n".join([OPENING.strip(), names, *(entry(*pair) for pair in public())]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page())
