"""The files that people have are read as they were meant, or with a word on what was not."""

import gzip
from itertools import combinations, product

import networkx as nx
import pytest

from mwtm_reduce import InputError, limits
from mwtm_reduce.problems.catalogue import built_in
from mwtm_reduce.problems.files.api import CaseOptions

PATH = {(1, 2), (2, 3)}
GRAPHML = """<?xml version="1.0" encoding="ISO-8859-1"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="w" for="edge" attr.name="Weight" attr.type="double"><default>2</default></key>
<graph edgedefault="{}"><node id="1"/><node id="2"/><node id="3"/>
<edge source="1" target="2"><data key="w">5.0</data></edge><edge source="2" target="{}"/>
</graph></graphml>"""
STP = "SECTION Graph\nNodes 3\nEdges 2\nE 1 2 5\nE 2 3 2\nEND\n"
TERMINALS = "SECTION Terminals\nTerminals 2\nT 1\nT 3\nEND\nEOF\n"
WEIGHTED_JSON = '{"arguments": {"graph": {"vertices": [1, 2], "edges": [[1, 2, 5]]}}}'
HCP = "TYPE : HCP\nDIMENSION : 3\nEDGE_DATA_FORMAT : {}\nEDGE_DATA_SECTION\n{}\n"


def parse(problem, text, name="f", **options):
    data = text.encode() if isinstance(text, str) else text
    return CaseOptions(needs_number=False, **options).parse(built_in(problem), data, name)


def edges_of(graph):
    return {edge if graph.is_directed() else tuple(sorted(edge)) for edge in graph.edges}


def tsplib(metric, body, cities=3, kind="TSP"):
    return f"NAME: t\nTYPE: {kind}\nDIMENSION: {cities}\nEDGE_WEIGHT_TYPE: {metric}\n{body}\nEOF\n"


@pytest.mark.parametrize(
    "text",
    [
        "c a path\np edge 3 2\ne 1 2\ne 2 3\n",
        "p col 3 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n",
        "p edge 3 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n",
        "p td 3 2\n1 2\nc between\n2 3",
        "p sp 3 4\na 1 2 1\na 2 1 1\na 2 3 1\na 3 2 1\n",
        gzip.compress(b"p edge 3 2\r\ne 1 2\r\ne 2 3\r\n"),
        "1 2\n2 3\n",
        "# FromNodeId\tToNodeId\n1\t2\n2 \t3\n",
        "1, 2\n2, 3\n",
        "target;source\n2;1\n3;2\n",
        "1 2 {}\n2 3 {'colour': 'red'}\n",
        "1.000e+00 2.000e+00\n2.000e+00 3.000e+00\n",
        "3 2\n1 2 1\n2 3 1\n",
        "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n",
        HCP.format("EDGE_LIST", "1 2\n2 3\n-1"),
        HCP.format("ADJ_LIST", "2 1 3 -1\n-1"),
        '{"arguments": {"graph": {"vertices": [1, 2, 3], "edges": [[1, 2], [3, 2]]}}}',
    ],
)
def test_a_path_in_each_format(text):
    (graph, k), warnings = parse("clique", text)
    assert (sorted(graph), edges_of(graph), k, warnings) == ([1, 2, 3], PATH, None, [])


@pytest.mark.parametrize(
    "text",
    [
        "p edge 3 2\ne 1 2 5\ne 2 1 5\ne 2 3 2\n",
        "weight,from,to\n5,1,2\n2.0,2,3\n",
        "1 2 {'weight': 5}\n2 3 {'weight': 2}\n",
        GRAPHML.format("undirected", 3),
        STP,
    ],
)
def test_weights(text):
    (graph, _), warnings = parse("max-cut", text)
    assert (list(graph.edges(data="weight")), warnings) == ([(1, 2, 5), (2, 3, 2)], [])


def test_lone_vertices_names_and_terminals():
    assert list(parse("clique", "p edge 4 1\ne 2 3\n").case[0]) == [1, 2, 3, 4]
    assert list(parse("clique", "1 2\n7\n").case[0]) == [1, 2, 7]
    assert list(parse("clique", '"New York" Łódź\nŁódź Rome\n').case[0])[:2] == ["New York", "Łódź"]
    assert parse("steiner-tree", STP + TERMINALS).case[1] == {1, 3}


@pytest.mark.parametrize("text", ["IheA@GUAo\n", ">>graph6<<IheA@GUAo", ":I`ES@obGkqegW~\n"])
def test_graph6(text):
    assert nx.is_isomorphic(parse("clique", text).case[0], nx.petersen_graph())


@pytest.mark.parametrize(
    ("problem", "text", "options"),
    [
        ("feedback-arc-set", "1 2\n2 3\n", {}),
        ("hamiltonian-path", "1 2\n2 3\n", {"format": "arcs"}),
        ("hamiltonian-path", "# Directed graph\n1 2\n2 3\n", {}),
        ("hamiltonian-path", "p arc 3 2\na 1 2\na 2 3\n", {}),
    ],
)
def test_directions(problem, text, options):
    (graph, *_), warnings = parse(problem, text, **options)
    assert (graph.is_directed(), edges_of(graph), warnings) == (True, PATH, [])


@pytest.mark.parametrize(
    ("metric", "cities", "distance"),
    [
        ("EUC_2D", "0 0; 1.5 2", 3),  # a half is rounded up
        ("EUC_3D", "0 0 0; 2 3 6.1", 7),
        ("CEIL_2D", "0 0; 3 4.01", 6),
        ("MAN_2D", "0 0; 3 -4", 7),
        ("MAN_3D", "0 0 0; 3 -4 1", 8),
        ("MAX_2D", "0 0; 3 -4", 4),
        ("MAX_3D", "0 0 0; 3 -4 5e0", 5),
        ("ATT", "0 0; 30 40", 16),  # the root of 250 is 15.8
        ("ATT", "0 0; 0 10", 4),  # that of 10 is 3.2
        ("GEO", "0 0; 0 1.30", 167),  # a degree and a half of the equator is 166.99 km
        ("GEO", "-0.30 10; 0.30 10", 112),
    ],
)
def test_distances(metric, cities, distance):
    lines = "".join(f"\n{at} {city}" for at, city in enumerate(cities.split(";"), 1))
    graph = parse("tsp", tsplib(metric, "NODE_COORD_SECTION" + lines, cities=2)).case[0]
    assert list(graph.edges(data="weight")) == [(1, 2, distance)]


@pytest.mark.parametrize(
    ("layout", "weights"),
    [
        ("FULL_MATRIX", "0 12 13 14 12 0 23 24\n13 23 0 34 14 24 34 0"),
        ("UPPER_ROW", "12 13 14 23 24 34"),
        ("LOWER_ROW", "12 13 23 14 24 34"),
        ("UPPER_DIAG_ROW", "0 12 13 14 0 23 24 0 34 0"),
        ("LOWER_DIAG_ROW", "0 12 0 13 23 0 14 24 34 0"),
        ("UPPER_COL", "12 13 23 14 24 34"),
        ("LOWER_COL", "12 13 14 23 24 34"),
        ("UPPER_DIAG_COL", "0 12 0 13 23 0 14 24 34 0"),
        ("LOWER_DIAG_COL", "0 12 13 14 0 23 24 0 34 0"),
    ],
)
def test_matrices(layout, weights):
    text = tsplib("EXPLICIT", f"EDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{weights}", 4)
    (graph, _), warnings = parse("tsp", text)
    expected = [(u, v, 10 * u + v) for u, v in combinations(range(1, 5), 2)]
    assert (sorted(graph.edges(data="weight")), warnings) == (expected, [])


def test_an_asymmetric_matrix_is_a_directed_graph_or_an_error():
    body = "EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n9 12 13\n21 9 23\n31 32 9"
    graph = parse("tsp", tsplib("EXPLICIT", body, kind="ATSP")).case[0]
    arcs = [(u, v, 10 * u + v) for u, v in product((1, 2, 3), repeat=2) if u != v]
    assert sorted(graph.edges(data="weight")) == arcs
    with pytest.raises(InputError, match="f:8: the edge 2 1 has the weight 21 here, and 12"):
        parse("tsp", tsplib("EXPLICIT", body))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (" 3 2\n 1 1\n 1\n 1\n 2 1\n 2\n 1 2\n", {}),
        ("3 2\n1 2 1 2\n1 2 2 3\n", {}),  # by column
        ("p hs 3 2\n1 2\n2 3\n", {}),
        ("{1, 2}\n{2, 3}\n", {}),
        ("1 2\n2 3\n", {"format": "sets"}),
    ],
)
def test_sets(text, options):
    assert parse("set-cover", text, **options) == (({1, 2, 3}, [{1, 2}, {2, 3}], None), [])


@pytest.mark.parametrize(
    ("problem", "text", "case"),
    [
        ("partition", "3 5 8", ([3, 5, 8],)),
        ("partition", "[100,200,300]\n", ([100, 200, 300],)),
        ("partition", "amount\n3\n5e2\n8.0\n", ([3, 500, 8],)),
        ("subset-sum", f"# huge\ntarget = 8\n3, {'9' * 5000}\n", ([3, 10**5000 - 1], 8)),
        ("bin-packing", "3\n10\n4\n5\n6\n", ([4, 5, 6], 10, None)),
        ("knapsack", "capacity: 9\nvalue weight\n5 4\n7 6\n", ([(4, 5), (6, 7)], 9, None)),
        ("integer-programming", "1 -1\n0 2\nbounds: 0 1\n", ([[1, -1], [0, 2]], [0, 1])),
    ],
    ids=range(7),
)
def test_numbers(problem, text, case):
    assert parse(problem, text) == (case, [])


@pytest.mark.parametrize(
    ("problem", "text", "warning"),
    [
        ("clique", "p edge 3 9\ne 1 2\n", "f:1: the header declares 9 edges, but 1 follow"),
        ("clique", "p edge 3 2\ne 1 2\ne 2 2\n", "f:3: ignored the loop at 2"),
        ("clique", "p edge 3 1\ne 0 2\n", "f:2: the vertices are numbered from 0"),
        ("clique", "p edge 3 1\nn 1 7\ne 1 2\n", "f:2: ignored the 'n' lines"),
        ("clique", "1 2 1\n2 3 0.5\n", "f:2: ignored the weights"),
        ("clique", WEIGHTED_JSON, "f:1: the edges have weights"),
        ("clique", "p sp 3 1\na 1 2\n", "f:2: ignored the directions"),
        ("clique", GRAPHML.format("directed", 3), "f: ignored the directions"),
        ("clique", "4 2\n1 2\n2 3\n", "f:1: read '4 2' as the size of the graph"),
        ("clique", "4 9\n1 2\n2 3\n", "f:1: read '4 9' as the size of the graph"),
        ("clique", "left right\n1 2\n", "f:1: read 'left right' as headings"),
        ("clique", "Friends\nAnn Bob\n", "f:1: read 'Friends' as a vertex"),
        ("clique", "Ann Bob\nbob Cy\n", "f:2: read 'Bob' and 'bob' as two names"),
        ("clique", "a b\n#tag a\n", "f:2: read '#tag a' as a comment"),
        ("clique", "from,to,year\n1,2,1999\n", "f:1: ignored the columns 'year'"),
        ("hamiltonian-cycle", "1 2\n2 1\n2 3\n", "f:3: read as undirected"),
        ("max-cut", "1 2 4\n2 3\n", "f:2: an edge with no weight"),
        ("max-cut", "1 2 4\n1 2 4\n", "f:2: an edge that is listed again"),
        ("max-cut", STP + TERMINALS, "f: ignored the terminals"),
        ("set-cover", "1 2\n1 7\n2 1 2\n", "f:2: ignored the costs"),
        ("partition", "2\n7\n7\n", "f:1: read this line as an item"),
        ("partition", "1 7\n2 7\n", "f:1: read all 4 numbers"),
        ("partition", "7\n#N/A\n", "f:2: read '#N/A' as a comment"),
        ("partition", '7\n""\n7\n', "f:2: skipped an empty cell"),
        ("partition", "7, , 7\n", "f:1: skipped an empty cell"),
        ("knapsack", "capacity: 9\n5 4\n", "f:2: read the columns as 'size value'"),
    ],
)
def test_what_is_guessed_or_left_out_is_told(problem, text, warning):
    assert parse(problem, text).warnings[0].startswith(warning)
    with pytest.raises(InputError, match="--strict"):
        parse(problem, text, strict=True)


def test_a_blank_line_is_an_empty_cell_only_in_a_table():
    text = "7\n8\n\n9\n\n"
    assert not parse("partition", text).warnings
    (warning,) = parse("partition", text, "f.csv").warnings
    assert warning.startswith("f.csv:3: skipped an empty cell")


@pytest.mark.parametrize(
    ("problem", "text", "message"),
    [
        ("clique", "", "f:1: the file is empty"),
        ("clique", "p cnf 2 1\n1 2 0\n", "f:1: this is a formula"),
        ("clique", "e 1 2\ne 2 3\n", "f:1: expected the header"),
        ("clique", "p edge 3 2\ne 1 2\ne 2 4\n", "f:3: the vertex 4 is not one of the 3"),
        ("clique", "p edge 3 2\ne 1 2\ne 2\n", "f:3: an edge has two vertices"),
        ("clique", "p edge 3 1\ne 1 x\n", "f:2: a vertex must be a number"),
        ("clique", "p edge 3 2\ne 1 2\na 2 3\n", "f:3: the file has both edges and arcs"),
        ("clique", "p edge 2 1\ne 1 2\np edge 2 0\n", "f:3: this is a second header"),
        ("clique", "p edge 99999999999 0\n", "f:1: the number of vertices must be from 0"),
        ("clique", "0 1 1 0\n1 0 0 1\n", "f:1: found 4 words"),
        ("clique", "graph G {\na -- b\n}\n", "f:1: DOT, GML and Pajek are not read"),
        ("clique", "D?{\nDCO\n", "f:2: this file has 2 graphs"),
        ("clique", "IheA@G\n", "f:1: this graph6 is damaged"),
        ("clique", ":~~~~~~~~\n", "f:1: too many vertices"),
        ("clique", GRAPHML.format("undirected", 4), "f: an edge ends at '4'"),
        ("clique", GRAPHML.format("undirected", 3)[:-3], "f:6: not valid XML"),
        ("clique", '<!DOCTYPE g [<!ENTITY a "b">]><graphml>&a;</graphml>', "f: not valid GraphML"),
        ("clique", HCP.format("EDGE_LIST", "1 2\n2"), "f:6: the edges stop half-way"),
        ("feedback-arc-set", "p edge 2 1\ne 1 2\n", "f:2: this graph is undirected"),
        ("max-cut", "1 2 0.5\n", "f:1: the weight 0.5 is not whole"),
        ("steiner-tree", STP, "f:1: steiner-tree needs the terminals"),
        ("steiner-tree", STP.replace("E 2 3 2\n", ""), "f:3: 2 edges are declared, but 1"),
        ("tsp", "1 2 5\n2 3 5\n", "f: this is no instance of tsp: the graph must be complete"),
        ("tsp", tsplib("EUC_2D", "NODE_COORD_SECTION\n1 0 0"), "f:3: the DIMENSION is 3, but 1"),
        ("tsp", tsplib("XRAY1", ""), "f:4: the EDGE_WEIGHT_TYPE 'XRAY1' is none of"),
        ("tsp", tsplib("EUC_2D", "", kind="CVRP"), "f:2: the TYPE 'CVRP' is none of"),
        ("tsp", tsplib("EUC_2D", "FIXED_EDGES_SECTION\n1 2"), "f:5: FIXED_EDGES_SECTION adds"),
        ("tsp", tsplib("EUC_2D", "", cities=85900), "f:3: 85,900 cities have 3,689,362,050"),
        ("set-cover", "2 2\n1 1\n1 1\n", "f:3: the file ends where a count of columns belongs"),
        ("set-cover", "1 2\n1 1\n1 3\n", "f:3: a column's number must be from 1 to 2"),
        ("set-cover", "A = {1}\nB = {2}\n", "f:1: a line holds the elements of one set"),
        ("hitting-set", "p hs 2 1\n1 3\n", "f:2: the elements are numbered from 1 to 2"),
        ("partition", "1,200\n3,400\n", "f:1: a comma here could be inside a number"),
        ("partition", "7\n2.000\n", "f:2: the point in 2.000 could mark thousands"),
        ("partition", "7\n2.5\n", "f:2: each entry must be a whole number"),
        ("partition", "7" * (limits.DIGITS + 1), "f:1: each entry is longer than the limit"),
        ("subset-sum", "3 5\n", "f: subset-sum needs its total; give it with -k"),
        ("knapsack", "size value\n1 2\n", "f:1: knapsack needs the capacity"),
        ("circuit-sat", "a and b\n", "f:1: here an instance of circuit-sat must be JSON"),
        ("e3sat", "p cnf 2 1\n1 2 0\n", "f: this is no instance of e3sat"),
    ],
    ids=range(40),
)
def test_errors_name_the_line_and_the_cause(problem, text, message):
    with pytest.raises(InputError) as raised:
        parse(problem, text)
    assert str(raised.value).startswith(message)
