"""The reference for the spanning forest."""

import networkx as nx


def best_total(edges, epsilon):
    """The greatest sum of (base, derived, score) edges in a forest, with epsilon for each root."""
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(edges)
    graph.add_weighted_edges_from([("root", word, epsilon) for word in list(graph)])
    # maximum_branching is the core of networkx's arborescence; the shift makes it span.
    shift = 1 + len(graph) * max(weight for *_, weight in graph.edges(data="weight"))
    for *_, data in graph.edges(data=True):
        data["weight"] += shift
    tree = nx.maximum_branching(graph)
    assert tree.number_of_edges() == len(graph) - 1
    return sum(weight - shift for *_, weight in tree.edges(data="weight"))
