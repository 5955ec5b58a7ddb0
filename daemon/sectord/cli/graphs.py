"""What `plan` and `evaluate` print about the block graph, and the files that they write for each window."""

from datetime import UTC, datetime
from pathlib import Path

import typer

from sectord.errors import InputError
from sectord.files import check_writable, write_atomically
from sectord.result import Result
from sectord.windows import Window, format_time


def check_folder(flag: str, folder: Path | None) -> None:
    """Refuse, before any work is done, a folder that cannot be made or written to."""
    if folder is None:
        return
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{flag} {folder}: it is no folder")
    check_writable(folder / "graph" if folder.exists() else folder)


def write_graphs(folder: Path, result: Result) -> None:
    from sectord.graph.graphml import to_graphml  # networkx is slow to load
    from sectord.planning.export import WindowGraph

    folder.mkdir(exist_ok=True)
    flows = result.flows
    for each in result.schedule:
        laid = WindowGraph.under(each, flows.traffic, flows.demand, flows.airspace, flows.settings)
        graph = laid.to_networkx()
        write_atomically(_file_for(each.window, folder, "graphml"), to_graphml(graph))
        write_atomically(_file_for(each.window, folder, "geojson"), laid.to_geojson(graph))


def write_pictures(folder: Path, result: Result) -> None:
    from sectord.views.picture import Picture, draw_window

    folder.mkdir(exist_ok=True)
    for number, each in enumerate(result.schedule):
        Picture(draw_window(result.flows, number).svg).save(_file_for(each.window, folder, "svg"))


def _file_for(window: Window, folder: Path, extension: str) -> Path:
    return folder / f"{datetime.fromtimestamp(window.start, UTC):%Y%m%dT%H%M%SZ}.{extension}"


def print_graph_figures(result: Result) -> None:
    if "near_vertices" in result.total:
        typer.echo(f"\nVertices where flows meet too close to a wall: {result.total['near_vertices']}")
    proofs = {window: figures.proof for window, figures in result.graph_figures.items() if figures.proof}
    if proofs:
        proved = sum(proof.optimal for proof in proofs.values())
        typer.echo(f"\nProved optimal: {proved} of the {len(proofs)} windows whose whole graph went to CP.")
    for window, proof in proofs.items():
        if not proof.optimal:
            figures = f"objective {proof.objective:.1f}, bound {proof.bound:.1f}, gap {100 * proof.gap:.1f} %"
            typer.echo(f"  {format_time(window.start)}: {figures}")
