import html
import json
import os
import re
import subprocess

import pytest

from tests.support import FORMULAS, tool

FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --dump-dom""".split()  # noqa: SIM905
PROBE = """<script>document.documentElement.textContent = "PROBE" + JSON.stringify({
  name: document.querySelector("h1").textContent,
  verdict: document.querySelector("#verdict").textContent,
  sections: document.querySelectorAll("h2").length,
  strangers: document.querySelectorAll("b, link, [src], [href]").length,
  tree: document.querySelector("svg").getBoundingClientRect().height,
}) + "PROBE"</script>"""


@pytest.mark.parametrize(
    ("formula", "verdict"),
    [
        ("mixed-widths.cnf", "AGREE, satisfiable"),
        ("all-signs.cnf", "AGREE, unsatisfiable"),
        ("vertex-cover.wcnf", "AGREE, optimum cost 5"),
    ],
)
@pytest.mark.slow
def test_the_page_in_chromium(formula, verdict, write, cli, tmp_path):
    browser, name = tool("chromium", "chromium-browser"), '<b>$a^$"=1+1.cnf'
    write(name, (FORMULAS / formula).read_text())
    cli("check", name, "--report", "page.html")
    page = write("probed.html", (tmp_path / "page.html").read_text() + PROBE)
    flags = [*FLAGS, f"--user-data-dir={tmp_path / 'profile'}"]
    flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    dom = subprocess.check_output([browser, *flags, page.as_uri()], text=True, timeout=120)
    seen = json.loads(html.unescape(re.search("PROBE({.*})PROBE", dom)[1]))
    assert seen.pop("tree") > 100
    assert seen == {"name": name, "verdict": verdict, "sections": 5, "strangers": 0}
