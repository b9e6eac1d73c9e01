"""Edge lists, Nickel indices and networkx."""

import networkx
import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

import pygf
from pygf.errors import InputError
from pygf.graphs.nickel import VERTEX_NAMES

SEEDED = settings(max_examples=250, deadline=None, database=None)
STAR = pygf.load_graph({"dim": "4-2*eps", "external": [0, 1, "z"], "edges": [[0, "x"], [1, "x"], ["x", "z"]]})


def ends(graph):
    return [(edge.source, edge.target) for edge in graph.edges]


@pytest.mark.parametrize(
    "text",
    [
        "0x 1x xz",
        "0-x, 1-x, x-z",
        "0 -> x; 1 → x; x -- z;",
        "0–x 1−x x—z",
        "{0<->x, 1<->x, x<->z}",
        "[(0, 'x'), (1, 'x'), ('x', 'z')]",
        "{{0,x},{1,x},{x,z}}",
        "# star\n0 x\n1\tx\n\nx z # last\n",
        "from,to\n0,x\n1,x\nx,z",
        "0x:1 1x[weight=1] xz",
    ],
)
def test_ways_to_write_an_edge_list(text):
    assert pygf.make_graph(text) == STAR


def test_edge_options():
    edges = [
        pygf.edge(0, "x", "3/(2*lambda)", numerator="a b", derivative=["a"]),
        pygf.edge("x", 1, fermion=True),
    ]
    assert pygf.make_graph("0x:3/(2λ)[numerator=a b, derivative=a] x1[fermion]") == pygf.make_graph(edges)


def test_the_number_after_the_colon_is_the_power_in_momentum_space():
    graph = pygf.make_graph("01:2 01[power=1+eps]", space="momentum")
    assert [edge["power"] for edge in graph.to_dict()["edges"]] == ["2", "1 + eps"]
    with pytest.raises(InputError, match="has 'power', not 'weight'"):
        pygf.make_graph("01[weight=2] 01", space="momentum")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0x 1xz", "edge 2: cannot read '1xz'"),
        ("0x 1x\nxy yz", "one edge or two"),
        ("0x[numerator] 1x", "needs a value"),
        ("0x:1[weight=2] 1x", "twice"),
        ("0x[numerater=a] 1x", "did you mean 'numerator'"),
        ("01 12 20", "name the external"),
        ("0x 1x xZ", "'Z'"),
        ("0x 1x xz:1 + eps", "edge 4"),
        ("0x 1x xz:1+ ep", "edge"),
        ("0x 1x " * 300, "limit"),
    ],
)
def test_bad_edge_lists(text, cause):
    with pytest.raises(InputError, match=cause):
        pygf.make_graph(text)


@pytest.mark.parametrize("index", ["e12|23|3|e|", "e12-23-3-e-", " e12 | 23 | 3 | e", "12e|23|3|e|"])
def test_nickel_index(index):
    assert pygf.from_nickel(index) == pygf.make_graph("01 02 12 13 23", external=[0, 3])


def test_nickel_index_of_a_period():
    wheel = pygf.make_graph("01 02 03 12 13 23", external=[], dim=4)
    assert pygf.from_nickel("123|23|3||") == pygf.from_nickel("e123|e23|e3|e|", external=[]) == wheel


@pytest.mark.parametrize(
    ("index", "cause"),
    [
        ("e12|03|3|e|", "earlier vertex"),
        ("e15|e|", "not among"),
        ("e1x|e|", "neither"),
        ("e11|e|:0_0|0|", "labels"),
        ("e123|e23|e3|e|", "4 vertices"),
        ("e01|e|", "itself"),
        ("||", "no edge"),
    ],
)
def test_bad_nickel_indices(index, cause):
    with pytest.raises(InputError, match=cause):
        pygf.from_nickel(index)


def test_networkx():
    graph = networkx.MultiDiGraph(dim="6-eps", external=[0, 1], name="ignored")
    graph.add_edge(0, 1, weight=0.5, color="red")
    graph.add_edge(0, 1, numerator=["mu"])
    assert pygf.load_graph(graph) == pygf.make_graph("01:1/2 01[numerator=mu]", dim="6-eps")
    with pytest.raises(InputError, match="direction"):
        pygf.from_networkx(networkx.MultiGraph(graph))
    graph.add_edge(1, 0, weigth=2)
    with pytest.raises(InputError, match="did you mean 'weight'"):
        pygf.from_networkx(graph)


PAIRS = st.lists(
    st.lists(st.integers(0, 14), min_size=2, max_size=2, unique=True).map(sorted), min_size=1, max_size=12
)


@seed(3)
@SEEDED
@given(PAIRS, st.sampled_from(["", "-", " -> ", "--"]), st.sampled_from([" ", ", ", ";", "\n"]))
def test_all_notations_give_the_same_edges(numbers, arrow, separator):
    pairs = [(VERTEX_NAMES[a], VERTEX_NAMES[b]) for a, b in sorted(numbers)]
    index = "".join("".join(b for a, b in pairs if a == vertex) + "|" for vertex in VERTEX_NAMES[:15])
    listed = pygf.make_graph(separator.join(a + arrow + b for a, b in pairs), external=[])
    assert ends(listed) == pairs
    assert pygf.from_nickel(index) == listed
    from_networkx = pygf.from_networkx(networkx.MultiDiGraph(pairs), external=[])
    assert sorted(ends(from_networkx)) == pairs


def texts(pieces):
    return st.lists(st.sampled_from(pieces), max_size=12).map("".join) | st.text(max_size=12)


def check_graph_or_our_error(read):
    try:
        graph = read()
    except InputError as error:
        assert str(error).isprintable()
    else:
        assert pygf.load_graph(graph.to_dict()) == graph


@seed(4)
@SEEDED
@given(texts([*"01xz -:[]=,;(){}#\n²", "0x ", "1x ", "->", "weight", "numerator=a", "fermion", "from"]))
def test_any_edge_list_gives_a_graph_or_our_error(text):
    check_graph_or_our_error(lambda: pygf.make_graph(text))


@seed(5)
@SEEDED
@given(texts([*"e01123A||-: z", "e1", "e|"]))
def test_any_nickel_index_gives_a_graph_or_our_error(text):
    check_graph_or_our_error(lambda: pygf.from_nickel(text))
