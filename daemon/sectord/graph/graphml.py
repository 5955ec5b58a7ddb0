"""A window's graph as a GraphML file. Its lists are JSON there, since GraphML has only numbers and text."""

import json
from collections.abc import Iterator
from pathlib import Path

import networkx as nx

from sectord.airspace.features import read_texts
from sectord.errors import InputError
from sectord.formats.xml_text import stream_elements

_NESTED = ("paths", "conflicts", "walls")


def to_graphml(graph: nx.Graph) -> str:
    flat = graph.copy()
    flat.graph |= {key: json.dumps(graph.graph[key]) for key in _NESTED}
    for about in flat.nodes.values():
        for key in ("name", "sector"):
            about[key] = "".join(filter(str.isprintable, about[key]))  # XML has no place for the rest
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + "\n".join(nx.generate_graphml(flat))


def read_graphs(path: Path) -> Iterator[tuple[str, nx.Graph]]:
    """Of one file, or of each in a folder, with the file's name."""
    files = sorted(path.glob("*.graphml")) if path.is_dir() else [path]
    if not files:
        raise InputError(f"{path}: it is a folder, and has no .graphml file")
    for content in (content for file in files for content in read_texts(file)):
        list(stream_elements(content, ()))  # networkx would expand entities
        try:
            graph = nx.parse_graphml(content.data.decode().lstrip())
            graph.graph |= {key: json.loads(graph.graph[key]) for key in _NESTED if key in graph.graph}
        except (nx.NetworkXError, ValueError, KeyError, TypeError) as error:
            raise InputError(f"{content.name}: not the GraphML of a window: {error}") from None
        yield content.name, graph
