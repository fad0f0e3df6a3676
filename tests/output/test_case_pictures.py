"""The pictures of each kind of instance. Most tests read the shapes, which is quick."""

import pickle
import shutil
import subprocess
from dataclasses import replace
from itertools import combinations, pairwise
from random import Random
from xml.etree import ElementTree

import networkx as nx
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from mwtm_reduce import (
    Digits,
    Formula,
    InputError,
    Problem,
    Reduction,
    check_case,
    draw,
    reduce_case,
)
from mwtm_reduce.output.chain_page import chain_page
from mwtm_reduce.output.figures import plain_text
from mwtm_reduce.output.pictures import colours
from mwtm_reduce.output.pictures.cases import case_picture
from mwtm_reduce.output.pictures.folding import Kind
from mwtm_reduce.output.pictures.formats import as_figure, render
from mwtm_reduce.output.pictures.sheet import Box, Line, Text
from mwtm_reduce.output.pictures.tree_scene import COLOURS
from mwtm_reduce.problems import answers, instances
from mwtm_reduce.problems.catalogue import PROBLEMS, built_in
from tests.support import AWKWARD_NAMES

FORMULA = Formula([[1, 2, 3], [-1, -2, 3], [1, -2, -3]])
DIMACS = "p cnf 3 3\n1 2 3 0\n-1 -2 3 0\n1 -2 -3 0\n"
TEX_NAMES = ["a_b^c", "50%", "#1&2", "{~}", r"\input{x}", "a--b", "<|>", "Straße"]
NAMES = [*AWKWARD_NAMES, *TEX_NAMES, "λ", "中文", "WWWWMMMM"]


def picture(problem, case, solution=None):
    return case_picture(built_in(problem) if isinstance(problem, str) else problem, case, solution)


def of_type(sheet, kind):
    return [shape for shape in sheet.shapes if isinstance(shape, kind)]


def words(sheet):
    return [text.text for text in of_type(sheet, Text)]


def place(sheet, word):
    return next(text.place for text in of_type(sheet, Text) if text.text == word)


def fill_under(sheet, point):
    spot = Box(point, 0, None).bounds
    fills = [box.fill for box in of_type(sheet, Box) if box.fill and box.bounds.meets(spot)]
    return fills[-1] if fills else None


def marked(sheet):
    texts = of_type(sheet, Text)
    return [text.text for text in texts if fill_under(sheet, text.place) == colours.CHOSEN]


def rows(sheet):
    lines = {}
    for text in of_type(sheet, Text):
        lines.setdefault(round(text.place.imag), []).append(text.text)
    return [" ".join(line) for line in lines.values()]


def marked_edges(sheet, vertices):
    """The pairs of vertices that the thick lines join, but for the legend's."""

    def nearest(point):
        return min(vertices, key=lambda v: abs(place(sheet, str(v)) - point))

    thick = [line for line in of_type(sheet, Line) if line.thickness > 2][:-1]
    return {(nearest(line.points[0]), nearest(line.points[-1])) for line in thick}


def assert_no_labels_overlap(sheet):
    for one, other in combinations(of_type(sheet, Text), 2):
        assert not one.bounds.meets(other.bounds), (one, other)


def svg_words(svg):
    return [text.text for text in ElementTree.fromstring(svg).findall(".//{*}text")]


@pytest.mark.parametrize("name", PROBLEMS)
def test_every_problem_has_a_picture_in_which_its_solution_is_marked(name):
    problem, rng = built_in(name), Random(0)
    for _ in range(200):
        data = problem.instance_kind.sample(rng, 6)
        case = (*data, None) if problem.objective else data
        if not instances.fault(problem, case):
            solution = next(answers.solutions(problem, case), None)
            if solution:
                break
    sheet = picture(problem, case, solution)
    assert solution
    painted = {shape.fill for shape in of_type(sheet, Box)} | {
        s.colour for s in of_type(sheet, Line)
    }
    marks = {colours.CHOSEN, colours.CHOSEN_LINE, *colours.fills(1), COLOURS[Kind.ASSIGNED][0]}
    assert painted & marks or "In the solution's order." in words(sheet)
    assert not any(word.startswith("Solution:") for word in words(sheet))
    assert pickle.loads(pickle.dumps(sheet)) == sheet
    assert_no_labels_overlap(sheet)


@pytest.mark.parametrize("target", ["independent-set", "3-colouring", "hamiltonian-cycle"])
def test_each_gadget_is_named_and_no_edge_passes_over_a_vertex(target):
    made = reduce_case(FORMULA, "e3sat", target)
    case = (made.instance, 3)[: len(built_in(target).arguments)]
    sheet = picture(target, case, next(answers.solutions(built_in(target), case)))
    assert set(nx.get_node_attributes(made.instance, "gadget").values()) <= set(words(sheet))
    assert_no_labels_overlap(sheet)
    circles = [box for box in of_type(sheet, Box) if box.outline == colours.INK]
    assert len(circles) == len(made.instance)
    for line in of_type(sheet, Line):
        points = [] if line.fill else line.along(30)[1:-1]
        assert all(abs(point - own.place) > own.radius - 1 for point in points for own in circles)


def test_a_solution_is_marked_at_both_ends():
    sheet = draw(
        FORMULA, source="e3sat", target="subset-sum", solution={0, 3, 5, 6, 7, 8, 9, 10}
    ).sheet
    literals = [word for word in marked(sheet) if "x" in word]
    assert literals == ["x1", "¬x2", "x1", "¬x2", "¬x3", *["x1", "¬x2", "¬x3"]]
    assert {"x1 1 0 0 1 0 1", "total 1 1 1 4 4 4"} <= set(rows(sheet))
    assert_no_labels_overlap(sheet)


def test_what_is_no_solution_is_refused():
    with pytest.raises(InputError, match="no solution of subset-sum"):
        draw(FORMULA, source="e3sat", target="subset-sum", solution={0})


def test_a_wrong_decoder_is_named_in_the_picture():
    def wrong(graph, k):
        return Reduction(graph, len(graph) - k, set)

    ends = {"source": "independent-set", "target": "vertex-cover"}
    drawn = draw((nx.path_graph(3), 2), reduction=wrong, solution={1}, **ends)
    assert "the decoder of wrong gives no solution" in " ".join(words(drawn.sheet))
    assert drawn.warnings
    assert marked(drawn.sheet) == ["1"]


@pytest.mark.parametrize("count", [3, 8, 9, 30])
def test_there_are_as_many_fills_as_colours_and_each_has_a_key(count):
    graph = nx.empty_graph(f"v{at}" for at in range(count))
    sheet = picture("colouring", (graph, count), {v: at for at, v in enumerate(graph)})
    fills = [fill_under(sheet, place(sheet, v)) for v in graph]
    assert len(set(fills) - {colours.WHITE}) == count
    assert fills == [fill_under(sheet, place(sheet, f"colour {at}") - 12) for at in range(count)]


def test_only_a_tour_is_closed():
    graph, order = nx.complete_graph("abcd", nx.DiGraph), list("acbd")
    path = set(pairwise(order))
    assert marked_edges(picture("hamiltonian-path", (graph,), order), graph) == path
    assert marked_edges(picture("hamiltonian-cycle", (graph,), order), graph) == {*path, ("d", "a")}


def test_edges_weights_and_terminals():
    graph = nx.Graph([("a", "b", {"weight": 71}), ("b", "c"), ("a", "c", {"weight": 73})])
    sheet = picture("steiner-tree", (graph, {"a", "b"}, 80), {("b", "a")})
    assert marked_edges(sheet, graph) == {("a", "b")}
    assert {"71", "1", "73", "terminal", "budget = 80"} <= set(words(sheet))


def test_given_positions_are_kept_whatever_their_scale_and_the_rest_are_found():
    graph = nx.cycle_graph("abcdef")
    given = {"a": (0, 0), "b": [1e6, 0], "c": "0,2e6", "d": (0, 0), "e": "here"}
    nx.set_node_attributes(graph, given, "pos")
    sheet = picture("3-colouring", (graph,))
    a, b, c = (place(sheet, v) for v in "abc")
    assert (c - a) / (b - a) == pytest.approx(-2j)
    assert_no_labels_overlap(sheet)


def test_gadgets_without_positions_keep_together():
    graph = reduce_case(FORMULA, "e3sat", "independent-set").instance
    for v in graph:
        del graph.nodes[v]["pos"], graph.nodes[v]["label"]
    sheet = picture("independent-set", (graph, 3))
    gaps = {True: [], False: []}
    for u, v in combinations(graph, 2):
        gaps[u[0] == v[0]].append(abs(place(sheet, str(u)) - place(sheet, str(v))))
    assert max(gaps[True]) < min(gaps[False])


def test_sets_are_rows_and_elements_are_columns():
    sets = [{"a", "b"}, {"b", "c"}]
    assert marked(picture("set-cover", (set("abc"), sets, 2), {1})) == ["S1", "●", "●"]
    assert marked(picture("hitting-set", (sets, 1), {"b"})) == ["b", "●", "●"]


def test_digits_are_in_the_base_of_the_reduction():
    numbers = [int(digits, 4) for digits in ("10011", "01011", "00111")]
    found = rows(picture("subset-sum", (numbers, int("11022", 4))))
    assert {"#0 1 0 0 1 1", "#2 1 1 1", "total 1 1 0 2 2"} <= set(found)
    named = Digits([12, 1], base=12, rows="pq", columns="xy")
    assert {"x y", "p 1 0", "q 0 1", "total 1 1"} <= set(rows(picture("subset-sum", (named, 13))))


def test_a_circuit_shows_the_value_of_each_gate():
    circuit = {"a": ("input",), "b": ("input",), "n": ("not", "b"), "o": ("and", "b", "n")}
    assert marked(picture("circuit-sat", (circuit,), {"a"})) == ["a", "n: NOT"]


def test_a_problem_with_no_kinds_is_drawn_by_its_arguments():
    problem = Problem("own", lambda thing: 1, print, print, print)
    assert marked(picture(problem, (nx.path_graph("abc"),), {"b"})) == ["b"]
    assert marked(picture(problem, (Formula([[1, -2]]),), [-1, -2])) == ["¬x2"]
    assert {"'text'", "Solution: 7"} <= set(words(picture(problem, ("text",), 7)))


@pytest.mark.parametrize("attempt", [5, "ab", [[{}]], {0: []}, {"stranger"}, [0, 0, 9], {0: 1}, []])
def test_a_counterexample_may_hold_anything(attempt):
    assert "0" in words(picture("hamiltonian-cycle", (nx.path_graph(3),), attempt))
    assert "#0" in words(picture("partition", ([1, 2],), attempt))
    assert "C1" in words(picture("sat", (FORMULA,), attempt))


def test_what_is_too_large_is_cut_and_says_so():
    formula = Formula([[x] for x in range(1, 201)])
    assert "first 150 of 200 clauses" in " ".join(words(picture("sat", (formula,))))
    sheet = picture("subset-sum", ([10**70, *range(99)], 7))
    assert "21 of the 101 rows are left out" in " ".join(words(sheet))
    assert "total" in words(sheet)
    cities = nx.complete_graph(60)
    nx.set_edge_attributes(cities, 2, "weight")
    assert "Only a solution's edges" in " ".join(words(picture("tsp", (cities, 200), list(cities))))


def test_a_graph_that_is_too_large_is_refused():
    assert picture("3-colouring", (nx.path_graph(301),)) is None
    with pytest.raises(InputError, match="301 vertices and 300 edges is too large"):
        draw(nx.path_graph(301), source="3-colouring", target="sat")


@pytest.fixture(scope="module")
def named():
    return picture("3-colouring", (nx.path_graph(NAMES),), dict.fromkeys(NAMES, "$#"))


def test_names_stay_text_in_svg(named):
    assert {*NAMES, "colour $#"} <= set(svg_words(render(named, "svg")))


def test_the_printed_labels_keep_within_their_boxes(named):
    """So where the boxes do not overlap, nor do the labels."""
    texts = [text for text in of_type(named, Text) if text.text != "中文"]  # its font varies
    with plain_text():
        figure = as_figure(replace(named, shapes=tuple(texts)))
        renderer = FigureCanvasAgg(figure).get_renderer()
        for text, printed in zip(texts, figure.texts, strict=True):
            assert printed.get_window_extent(renderer).width * 72 / figure.dpi < text.width + 3
    assert_no_labels_overlap(named)


def test_tikz_has_no_command_of_a_user(named):
    assert rb"\input" not in render(named, "tikz")


@pytest.mark.slow
@pytest.mark.skipif(not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="no TeX")
def test_tikz_compiles_and_names_stay_text(named, tmp_path):
    (tmp_path / "names.tex").write_bytes(render(named, "tex"))
    subprocess.run(["pdflatex", "-halt-on-error", "names"], cwd=tmp_path, check=True, input=b"")
    printed = subprocess.check_output(["pdftotext", "-raw", "names.pdf", "-"], cwd=tmp_path)
    for name in [*TEX_NAMES, "$a^$", "</svg><script>", "[U+4E2D]"]:
        assert name in printed.decode().replace(" ", "")


@pytest.mark.slow
def test_the_command_solves_and_draws_both_ends(cli, write):
    flags = write("f.cnf", DIMACS), "--from", "e3sat", "--to", "3-colouring"
    assert {"true literal", "clause 3", "colour 2"} <= set(svg_words(cli("draw", *flags).stdout))
    assert "DOT is only for a tree" in cli("draw", *flags, "-o", "f.dot", code=2).stderr


@pytest.mark.slow
def test_a_check_has_a_page_with_its_picture():
    page = chain_page(check_case((nx.path_graph(["<b>", "c"]), 1), "clique", "clique"), "<f>")
    assert ">AGREE, yes</p>" in page
    assert ">&lt;b&gt;</text>" in page
    assert "<f>" not in page


@pytest.mark.slow
def test_no_solution_and_a_mismatch_are_said():
    ends = {"source": "clique", "target": "clique", "time_limit": None}
    case = nx.path_graph(3), 3
    assert "There is no solution." in words(draw(case, **ends).sheet)
    wrong = draw(case, reduction=lambda graph, k: Reduction(graph, k - 1), **ends)
    assert wrong.warnings == ("Mismatch: clique says no, but clique says yes.",)
