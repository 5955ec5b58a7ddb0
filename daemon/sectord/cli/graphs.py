"""What `plan` prints and writes about the block graph."""

from pathlib import Path

import typer

from sectord.airspace.volumes import Airspace
from sectord.errors import InputError
from sectord.files import check_writable, write_atomically
from sectord.result import Result
from sectord.settings import Settings
from sectord.traffic.flights import Traffic
from sectord.windows import format_time


def check_folder(folder: Path | None) -> None:
    """Refuse, before any work is done, a folder that cannot be made or written to."""
    if folder is None:
        return
    if folder.exists() and not folder.is_dir():
        raise InputError(f"--export-graph {folder}: it is no folder")
    check_writable(folder / "graph" if folder.exists() else folder)


def write_graphs(
    folder: Path, result: Result, traffic: Traffic, airspace: Airspace, settings: Settings
) -> None:
    from sectord.planning.export import export_graphs  # networkx is slow to load

    folder.mkdir(exist_ok=True)
    for name, text in export_graphs(traffic, airspace, result.schedule, settings):
        write_atomically(folder / name, text)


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
