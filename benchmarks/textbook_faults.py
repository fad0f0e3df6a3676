"""A one-line fault for each file of the library of reductions: some text, and what replaces it."""

import inspect
from functools import partial

FAULTS = {
    "any_to_sat": (
        "Reduction(formula,",
        "Reduction(formula.from_lists([c[:2] for c in formula], formula.variables),",
    ),
    "circuit_sat_to_three_sat": (
        "-gates.any_of([-literal for literal in given])",
        "gates.any_of(given)",
    ),
    "clique_to_set_packing": ("edges_at(complement(graph))", "edges_at(graph)"),
    "clique_to_subgraph_isomorphism": ("len(graph) + 1", "len(graph)"),
    "clique_to_vertex_cover": ("len(graph) - k", "k"),
    "colouring_to_clique_cover": ("Reduction(complement(graph)", "Reduction(graph"),
    "colouring_to_exact_cover": (
        "for filler in fillers]",
        "for filler in fillers if filler[-1] < 3]",
    ),
    "colouring_to_sat": ("graph.edges() for c in colours", "graph.edges() for c in colours[:3]"),
    "dominating_set_to_set_cover": ("[v, *graph[v]]", "graph[v]"),
    "e3sat_to_hamiltonian_cycle": ("if literal > 0", "if literal > 0 or at == 2"),
    "e3sat_to_independent_set": ("range(1, formula.variables + 1)", "range(1, formula.variables)"),
    "e3sat_to_nae_sat": ("[-y, c, z]", "[y, c, z]"),
    "e3sat_to_one_in_three_sat": ("[-z, c, d]", "[-z, c, a]"),
    "e3sat_to_subset_sum": ("slack in (1, 2)", "slack in (1, 1)"),
    "e3sat_to_three_colouring": ('[(x, "base"), (-x, "base")]', '[(x, "base")]'),
    "e3sat_to_three_d_matching": ('f"a{following}"', 'f"a{place}"'),
    "e3sat_to_vertex_cover": ("n + 2 * m,", "n + 2 * m + 1,"),
    "exact_cover_to_hitting_set": ("combinations(positions, 2)", "combinations(positions[:2], 2)"),
    "exact_cover_to_steiner_tree": ("toll=len(universe) + 1", "toll=0"),
    "exact_cover_to_subset_sum": ("base = 1 + max([1, *map(len, holding.values())])", "base = 2"),
    "exact_cover_to_three_d_matching": ("following[link])", "link)"),
    "hamiltonian_cycle_to_hamiltonian_cycle_undirected": (
        "in graph.edges())",
        "in graph.to_undirected().edges())",
    ),
    "hamiltonian_cycle_to_hamiltonian_path": ("has_edge(v, first)", "has_edge(first, v)"),
    "hamiltonian_cycle_to_tsp": ("cities, len(cities)", "cities, len(cities) + 1"),
    "hamiltonian_path_to_hamiltonian_cycle": ("len(graph) < 2", "len(graph) < 1"),
    "hamiltonian_path_to_longest_path": ("len(graph) - 1", "len(graph)"),
    "hitting_set_to_set_cover": ("at_positions(met)", "set"),
    "independent_set_to_clique": ("Reduction(complement(graph)", "Reduction(graph"),
    "independent_set_to_set_packing": (
        "Reduction(edges_at(graph)",
        "Reduction([own for own in edges_at(graph) if own]",
    ),
    "independent_set_to_vertex_cover": ("len(graph) - k", "len(graph) - k + 1"),
    "max_2sat_to_max_sat": ("same_number(k)", "same_number(k and min(k, len(formula)))"),
    "max_e3sat_to_max_2sat": ("[c, -y]]", "[c, y]]"),
    "max_e3sat_to_mwtm": ("reduce(formula, k,", "reduce(formula, k and k - 1,"),
    "max_sat_to_mwtm": ("soft_total(formula))", "formula.variables)"),
    "nae_sat_to_max_cut": ("if not any(-x in clause for x in clause)", "if clause"),
    "nae_sat_to_three_colouring": ("for literal in graph]", "for literal in graph if literal > 0]"),
    "partition_to_bin_packing": ("sum(sizes) // 2", "(sum(sizes) + 1) // 2"),
    "partition_to_max_cut": ("** 2 + 3) // 4", "** 2) // 4"),
    "partition_to_subset_sum": (
        "[2 * int(number) for number in numbers], sum(map(int, numbers))",
        "numbers, sum(numbers) // 2",
    ),
    "sat_to_circuit_sat": ('("and", *clauses)', '("and", *list(clauses)[:8])'),
    "sat_to_clique": ("i != j and x != -y", "i != j and abs(x) != abs(y)"),
    "sat_to_e3sat": (
        "normalise(formula)",
        "normalise(Formula([c[:2] for c in formula], formula.variables))",
    ),
    "sat_to_integer_programming": ("+= -1 if", "= -1 if"),
    "sat_to_max_sat": ("len(formula)", "len({frozenset(clause) for clause in formula})"),
    "sat_to_mwtm": (
        '__all__ = ["reduce"]',
        "reduce = lambda f, whole=reduce: whole(f.from_lists(f.clauses[1:], f.variables))",
    ),
    "sat_to_three_sat_parsimonious": ("clause[:-2]", "clause[:-3]"),
    "set_cover_to_hitting_set": ("sets).values()]", "sets).values() if positions]"),
    "subset_sum_to_job_sequencing": ("end <= deadline", "end < deadline"),
    "subset_sum_to_knapsack": (
        "(number, number) for number in numbers",
        "(number, number) for number in set(numbers)",
    ),
    "subset_sum_to_partition": ("margin = 1 -", "margin = -1 -"),
    "three_colouring_to_colouring": ("graph, 3,", "graph, 4,"),
    "three_d_matching_to_exact_cover": ("for triple in triples]", "for triple in sorted(triples)]"),
    "three_sat_to_colouring": ("max(formula.variables, 4)", "formula.variables"),
    "three_sat_to_sat": (
        "Reduction(formula,",
        "Reduction(Formula(formula.clauses[:-1], formula.variables),",
    ),
    "vertex_cover_to_dominating_set": (
        "triangles.remove_nodes_from(list(nx.isolates(triangles)))",
        "pass",
    ),
    "vertex_cover_to_feedback_arc_set": (
        "head[0] for _, head in chosen",
        "head[0] for tail, head in chosen if tail[0] == head[0]",
    ),
    "vertex_cover_to_feedback_vertex_set": ("nx.DiGraph(graph)", "nx.DiGraph(list(graph.edges))"),
    "vertex_cover_to_hamiltonian_cycle": ("min(k, len(paths))", "k"),
    "vertex_cover_to_hamiltonian_cycle_directed": ("[(0, 0), (1, 1)]", "[(0, 0)]"),
    "vertex_cover_to_hitting_set": ("in graph.edges()]", "in graph.edges() if 0 not in edge]"),
    "vertex_cover_to_set_cover": ("at_positions(graph)", "set"),
}


def with_fault(link, fault=None):
    """The link's function with a fault, which by default is its file's."""
    name = link.module.__name__.rpartition(".")[2]
    right, wrong = fault or FAULTS[name]
    source = inspect.getsource(link.module)
    if source.count(right) != 1:
        raise ValueError(f"{name} has {right!r} {source.count(right)} times")
    names = {"__name__": name}
    exec(compile(source.replace(right, wrong), name, "exec"), names)
    return partial(names["reduce"], link.source) if link.is_from_model else names["reduce"]
