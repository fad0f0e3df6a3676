import html
import json
import os
import re
import subprocess
from fractions import Fraction

import pytest

from mwtm_reduce import (
    Instance,
    check,
    generate_formula,
    generate_instance,
    read_formula,
    reduce_e3sat,
    reduce_maxsat,
    solve,
    verify_solution,
)
from mwtm_reduce.output.page import check_page
from tests.support import AWKWARD_NAMES, FORMULAS, cost_of, tool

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
    name = '<b>$a^$"=1+1.cnf'
    write(name, (FORMULAS / formula).read_text())
    cli("check", name, "--report", "page.html")
    seen = probed(tmp_path / "page.html", PROBE)
    assert seen.pop("tree") > 100
    assert seen == {"name": name, "verdict": verdict, "sections": 5, "strangers": 0}


def probed(page, script):
    page.write_text(page.read_text() + script)
    flags = [*FLAGS, f"--user-data-dir={page.parent / 'profile'}"]
    flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = [tool("chromium", "chromium-browser"), *flags, page.as_uri()]
    dom = subprocess.check_output(command, text=True, timeout=120)
    return json.loads(html.unescape(re.search("PROBE({.*})PROBE", dom)[1]))


# A Gray code goes through every assignment, by clicks and by keys in turn.
PLAY = """<script>{
const buttons = [...document.querySelectorAll(".own button")], states = [];
for (let step = 1; step <= 2 ** buttons.length; step++) {
  const at = Math.min(Math.log2(step & -step), buttons.length - 1);
  if (step % 3) buttons[at].click();
  else document.dispatchEvent(new KeyboardEvent("keydown", {key: String(at + 1)}));
  states.push({
    model: buttons.map((b, x) => b.getAttribute("aria-pressed") === "true" ? x + 1 : -x - 1),
    pairs: [...document.querySelectorAll(".taken")].map((b) => [b.dataset.task, b.dataset.node]),
    total: document.querySelector("#total").textContent,
  });
}
document.documentElement.textContent = "PROBE" + JSON.stringify({states}) + "PROBE";
}</script>"""


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        (FORMULAS / "mixed-widths.cnf").read_text(),
        (FORMULAS / "all-signs.cnf").read_text(),
        "p wcnf 3 4 100\n100 1 2 0\n0.25 -1 0\n2 -2 0\n4.5 -1 3 0\n",
        f"p wcnf 2 3\n{2**60 + 1} 1 0\n{2**60} -1 0\n3 2 0\n",
    ],
)
def test_each_total_of_the_tree_to_play_with_is_the_checkers(text, write, cli, tmp_path):
    formula = read_formula(path := write("f.wcnf" if "wcnf" in text else "f.cnf", text))
    cli("check", path, "--report", "page.html")
    reduction = (reduce_maxsat if formula.is_weighted else reduce_e3sat)(formula)
    states = probed(tmp_path / "page.html", PLAY)["states"]
    assert len({tuple(state["model"]) for state in states}) == 2**formula.variables
    for state in states:
        found = verify_solution(reduction.instance, dict(state["pairs"]), optional_tasks=True)
        assert found.certified[-1] == f"its weight is {state['total']}"
        cost = cost_of(formula, state["model"])
        assert cost is None or Fraction(state["total"]) + cost == reduction.target


def test_the_table_names_the_literal_that_the_tree_uses():
    for seed in range(5):
        page = check_page(check(generate_formula(5, 8, planted=True, seed=seed)), "f.cnf")
        in_table = re.findall(r"<td>(C\d+)</td><td>[^<]*</td><td>true, by ([^<]+)", page)
        in_tree = re.findall(
            r">(\S+) in (C\d+)</text>\s*</g>\s*<g[^>]*>\s*<text[^>]*>task \2: 1", page
        )
        assert len(in_table) == 8
        assert set(in_table) == {(clause, literal) for literal, clause in in_tree}


def test_a_notebook_keeps_names_as_text_and_stays_short():
    count = len(AWKWARD_NAMES)
    awkward = Instance.from_table(
        [-1] * count, [[1] * count] * count, nodes=AWKWARD_NAMES, tasks=AWKWARD_NAMES
    )
    large, formula = generate_instance("team", 3000, 100), generate_formula(300, 600)
    things = [awkward, solve(awkward, alternatives=2), large, solve(large, gap=0.5), formula]
    for thing in [*things, reduce_e3sat(formula), check(formula)]:
        shown = thing._repr_html_()
        assert not re.search("<script|<b>|</svg", shown)
        assert len(shown) < 10_000
        assert len(repr(thing)) < 400
    assert "&lt;/svg&gt;&lt;script&gt;" in things[1]._repr_html_()
