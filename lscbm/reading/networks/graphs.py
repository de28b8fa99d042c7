"""Networks in the formats that are made for graphs, through networkx and scipy."""

import io
import re
from collections.abc import Callable
from typing import Any
from xml.etree.ElementTree import ParseError

import numpy as np

from ..._support.words import first_few
from ...errors import InputError
from ...network import Network, check_dense_size
from ..column_names import best
from ..sources.paths import MAX_CELLS, Source, check_size
from ..state import Level, Reading
from .edges import MAX_NODES, Edges, edge_network, node_labels, numbered_nodes
from .matrices import matrix_network

MAX_GRAPH_BYTES = 200_000_000  # networkx needs about twenty times a file's size
SIGNS = {"+": 1, "positive": 1, "pos": 1, "-": -1, "negative": -1, "neg": -1}
NOT_WEIGHTS = {"id", "key", "label", "time", "timestamp", "date", "year", "start", "end"}


def read_graph(source: Source, form: str, encoding: str, reading: Reading) -> Network:
    """Read a file in one of the formats of `graph_formats`."""
    import networkx as nx

    with source.open() as (stream, _):
        data = stream.read(MAX_GRAPH_BYTES + 1)
    check_size(source.name, len(data), MAX_GRAPH_BYTES, f"bytes of {form}")
    text = io.TextIOWrapper(io.BytesIO(data), encoding, "replace").read().lstrip("\ufeff")
    try:
        if form == "Matrix Market":
            return _matrix_market(source.name, text, reading)
        if form == "DIMACS":
            return edge_network(_dimacs(source.name, text, reading), reading)
        graph = PARSERS[form](nx, text)
    except InputError:
        raise
    except (nx.NetworkXException, ParseError, *PARSING_ERRORS) as cause:
        raise InputError(f"{source.name} cannot be read as {form}: {cause}") from None
    return edge_network(_edges_of(graph, source.name, reading), reading)


# networkx and scipy do not check a file first, so a damaged one fails in any of these ways.
PARSING_ERRORS = (
    ValueError, TypeError, LookupError, AttributeError, NameError, OverflowError, RuntimeError,
    StopIteration,
)  # fmt: skip


def _gml(nx: Any, text: str) -> Any:
    if not re.search(r"\bmultigraph\s+\d", text):  # Otherwise a repeated edge is refused.
        text = re.sub(r"\bgraph\s*\[", "graph [ multigraph 1 ", text, count=1)
    return nx.parse_gml(text, label=None)


def _pajek(nx: Any, text: str) -> Any:
    lines = [line.strip() for line in text.splitlines()]
    lines = [line for line in lines if line and not line.startswith(("%", "#"))]
    if any(re.match(r"\*(arcs|edges)list", line, re.I) for line in lines):
        raise ValueError("it has lists of neighbours; save it with *Edges or *Arcs")
    at = next(i for i, line in enumerate(lines) if line.lower().startswith("*vertices"))
    count = int(lines[at].split()[1])
    check_size("the Pajek file", count, MAX_NODES // 10, "nodes")
    end = next((i for i in range(at + 1, len(lines)) if lines[i].startswith("*")), len(lines))
    listed = {line.split()[0]: line for line in lines[at + 1 : end] if line.split()[1:]}
    # networkx wants a line for every vertex, and one section of edges.
    vertices = [listed.get(str(i), f"{i} {i}") for i in range(1, count + 1)]
    edges = [line for line in lines[end:] if not re.match(r"\*(arcs|edges)", line, re.I)]
    section = [] if edges[:1] and edges[0].startswith("*") else ["*arcs"]
    return nx.parse_pajek([f"*vertices {count}", *vertices, *section, *edges])


def _edge_list(nx: Any, text: str) -> Any:
    text = re.sub(r"np\.\w+\(([^()]*)\)", r"\1", text)  # how NumPy 2 prints its numbers
    lines = [line for line in text.splitlines() if line.strip() and line[0] not in "#%"]
    mark = lines[0][lines[0].index("{") - 1]
    if odd := [line for line in lines if line.partition("{")[0].count(mark) != 2]:
        raise ValueError(f"{odd[0][:80]!r} is not two nodes and their attributes")
    return nx.parse_edgelist(lines, comments=None, delimiter=mark, create_using=nx.MultiDiGraph)


PARSERS: dict[str, Callable[[Any, str], Any]] = {
    "GML": _gml,
    "GraphML": lambda nx, text: nx.read_graphml(io.StringIO(text)),
    "GEXF": lambda nx, text: nx.read_gexf(io.StringIO(text)),
    "Pajek": _pajek,
    "networkx's edge list": _edge_list,
}


def _edges_of(graph: Any, name: str, reading: Reading) -> Edges:
    """Nodes go by their labels if these tell them apart. An edge without a weight has 1."""
    place = {node: i for i, node in enumerate(graph)}
    texts = [str(node) for node in graph]
    for attribute in ("name", "label"):
        labels = [str(label) for _, label in graph.nodes(data=attribute) if label is not None]
        texts = labels if len(set(labels)) == len(texts) else texts
    edges = list(graph.edges(data=True))
    if not edges:
        raise InputError(f"{name} has no edges")
    defaults = graph.graph.get("edge_default", {})
    attributes = [defaults | own for _, _, own in edges]
    weight, sign = _weight_names(attributes, name, reading)
    try:
        weights = np.array([float(own.get(weight, 1)) for own in attributes])
        signs = [str(own[sign]).lower() if sign in own else "nan" for own in attributes]
        numbers = np.array([float(SIGNS.get(text, text)) for text in signs])
    except (TypeError, ValueError) as cause:
        raise InputError(f"{name}: an edge's weight and sign must be numbers: {cause}") from None
    weights = np.where(np.isnan(numbers), weights, abs(weights) * np.sign(numbers))
    ends = np.array([(place[u], place[v]) for u, v, _ in edges]).T
    return Edges(name, node_labels(name, texts, reading), ends, weights, weight)


def _weight_names(attributes: list[dict[str, Any]], name: str, reading: Reading) -> tuple[str, str]:
    """The attributes that hold the edges' weight and sign; "" if there is none."""
    examples = {key: value for own in attributes for key, value in own.items()}
    keys = list(examples)
    sign = next((keys[j] for j in best(keys, "sign")), "")
    if found := best(keys, "weight"):
        return keys[found[0]], sign
    others = [key for key in keys if key != sign and key.lower() not in NOT_WEIGHTS]
    numeric = [key for key in others if isinstance(examples[key], int | float)]
    if "value" in others or (len(numeric) == 1 and not sign):
        weight = "value" if "value" in others else numeric[0]
        reading.note("Took the weights from the edges' attribute", [repr(weight)], Level.CAUTION)
        return weight, sign
    if numeric and not sign:
        raise InputError(
            f"{name}: cannot tell the weight among {first_few(numeric)}; call it weight"
        )
    if not sign:
        reading.note("Took every edge as +1, as none has a weight or a sign", [name], Level.CAUTION)
    return "", sign


def _matrix_market(name: str, text: str, reading: Reading) -> Network:
    """Nodes are numbered from 1, as in the file."""
    from scipy.io import mminfo, mmread

    n, columns, entries, layout, field, _ = mminfo(io.StringIO(text))
    if n != columns or field == "complex":
        raise InputError(f"{name} is not a square matrix of real numbers: {n:,} by {columns:,}")
    labels = numbered_nodes(name, 1, n)
    if layout == "array":
        check_dense_size(n)
    check_size(name, entries, min(MAX_CELLS, 2 * len(text)), "entries declared")
    matrix = mmread(io.StringIO(text))
    if layout == "array":
        return matrix_network(matrix.astype(float), labels, name, reading)
    ends = np.array([matrix.row, matrix.col])
    return edge_network(Edges(name, labels, ends, matrix.data.astype(float)), reading)


def _dimacs(name: str, text: str, reading: Reading) -> Edges:
    """A line "p edge nodes edges", then lines "e node node", perhaps with a weight."""
    if not (problem := re.search(r"^\s*p\s+\w+\s+(\d+)\s+(\d+)", text, re.M)):
        raise ValueError("it has no line such as 'p edge 10 20'")
    labels = numbered_nodes(name, 1, int(problem[1]))
    if not (lines := re.findall(r"^[ \t]*e[ \t]+(.*)", text, re.M)):
        raise InputError(f"{name} has no edges")
    numbers = np.loadtxt(lines, ndmin=2)
    ends = numbers[:, :2].T.astype(int) - 1
    if len(ends) < 2 or ends.min() < 0 or ends.max() >= len(labels):
        raise ValueError(f"each edge needs two nodes from 1 to {len(labels):,}")
    if int(problem[2]) > len(lines) and int(problem[2]) != 2 * len(lines):
        reading.note(
            "The file may be cut off",
            [f"it promises {int(problem[2]):,} edges, and has {len(lines):,}"],
            Level.CAUTION,
        )
    return Edges(name, labels, ends, numbers[:, 2] if numbers.shape[1] > 2 else np.ones(len(lines)))
