"""GraphML and GML, through NetworkX."""

import re
import warnings
from typing import Any

from mlift.errors import InputError
from mlift.formats import edges, graphs
from mlift.formats.columns import is_weight_title
from mlift.formats.text import Text
from mlift.problems.terms import Terms

GRAPHML = re.compile(r"\s*(<[?!][^>]*>\s*)*<graphml\b")
GML = re.compile(r"(\s*(#|creator\b|version\b).*\n)*\s*graph\s*\[\s*[a-z#\]]", re.IGNORECASE)


def read_graphml(text: Text, kind: str) -> Terms:
    if "<!ENTITY" in text.content:
        raise InputError("XML entities are not expanded: save the graph without them")
    if (count := len(re.findall(r"<graph[\s>]", text.content))) > 1:
        raise InputError(f"it holds {count} graphs: save each in a file of its own")
    graph = _parsed("parse_graphml", text.content.lstrip())
    for key, items in [("node", graph.nodes(data=True)), ("edge", graph.edges(data=True))]:
        for *_, attributes in items:
            attributes.update(graph.graph.get(f"{key}_default", {}) | attributes)
    return _terms(text, graph, list(graph), kind)


def read_gml(text: Text, kind: str) -> Terms:
    graph = _parsed("parse_gml", text.content, label=None)
    names = [str(data.pop("label")) if "label" in data else "" for data in graph.nodes.values()]
    if not all(names) or len(set(names)) < len(names):
        if any(names):
            text.note("the vertices' labels are not all there and distinct, so their ids name them")
        names = list(map(str, graph))
    return _terms(text, graph, names, kind)


def _parsed(parser: str, content: str, **options: Any) -> Any:
    import networkx  # slow to import

    try:
        with warnings.catch_warnings(action="ignore"):
            return getattr(networkx, parser)(content, **options)
    except Exception as error:  # the parsers raise a dozen kinds
        raise InputError(f"NetworkX cannot read it: {ascii(str(error))[1:-1][:200]}") from None


def _terms(text: Text, graph: Any, names: list[str], kind: str) -> Terms:
    text.check_names(names)
    attributes = graphs.attribute_names(graph.edges(data=True))
    titled = sorted(filter(is_weight_title, attributes), key=lambda name: name.lower() != "weight")
    terms = graphs.graph_terms(graph, kind, text.notes, next(iter(titled), "weight"))
    return terms._replace(labels=edges.as_labels(names))
