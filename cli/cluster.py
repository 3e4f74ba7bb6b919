"""`islands cluster`: start, join, inspect and stop a Ray cluster."""

import os
import sys
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from cli.messages import say, show, show_json
from cli.options import JsonOption

if TYPE_CHECKING:
    from cluster.nodes.manage import Node

app = typer.Typer(no_args_is_help=True, rich_markup_mode=None, help="Manage a Ray cluster.")

CoresOption = Annotated[
    int | None,
    typer.Option("--cores", min=0, max=4096, help="Cores to offer.", show_default="all"),
]
BlockOption = Annotated[
    bool, typer.Option("--block", help="Keep running, and stop the node when this command ends.")
]


@app.command()
def up(
    host: Annotated[
        str,
        typer.Option(
            "--host",
            metavar="HOST",
            help="This machine's name or address, as the other machines reach it.",
            show_default="loopback only",
        ),
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option("--port", help="The head's port; 0 picks one.")] = 6379,
    cores: CoresOption = None,
    block: BlockOption = False,
) -> None:
    """Start a cluster, with this machine as its head."""
    from cluster.nodes.manage import start_cluster
    from cluster.runtime.address import is_loopback
    from cluster.runtime.platforms import allows_several_nodes
    from cluster.runtime.tokens import token_file
    from islands.counting import counted

    node = start_cluster(host, port, cores)
    say(f"The cluster is up at {node.head}, with {counted(node.cores, 'core')}.")
    say(f"Solve on it with: islands solve PROBLEM --address {node.head}")
    if not allows_several_nodes():
        say("On macOS, Ray supports no further nodes.")
        _keep(node, block)
        return
    if is_loopback(node.host):
        say("Only this machine can reach it. To let others in, start it with --host ADDRESS.")
        say("To add a node on this machine, run:")
    elif os.environ.get("RAY_AUTH_TOKEN"):
        say("On each other machine, set the same RAY_AUTH_TOKEN, then run:")
    else:
        say(f"Copy the token, {token_file()}, to ~/.ray/auth_token on each other machine.")
        say("Then run there:")
    show(f"islands cluster join {node.head}")
    _keep(node, block)


@app.command()
def join(
    address: Annotated[str, typer.Argument(metavar="HOST:PORT", help="The cluster's head.")],
    host: Annotated[
        str | None,
        typer.Option(
            "--host",
            metavar="HOST",
            help="This machine's name or address, as the other machines reach it.",
            show_default="the one that faces the head",
        ),
    ] = None,
    cores: CoresOption = None,
    block: BlockOption = False,
) -> None:
    """Add this machine to a cluster."""
    from cluster.nodes.manage import join_cluster
    from islands.counting import counted

    def ask_token() -> str:
        return typer.prompt("The cluster's token", hide_input=True, err=True)

    node = join_cluster(address, host, cores, ask_token if sys.stdin.isatty() else None)
    say(f"Joined the cluster at {node.head} as {node.host}, with {counted(node.cores, 'core')}.")
    _keep(node, block)


@app.command()
def status(
    address: Annotated[
        str | None,
        typer.Option(
            "--address",
            metavar="HOST:PORT",
            help="The cluster's head.",
            show_default="RAY_ADDRESS, or this machine's cluster",
        ),
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Show a cluster's nodes and cores, and what is running."""
    from cluster.nodes.manage import cluster_status
    from islands.counting import counted

    found = cluster_status(address)
    if as_json:
        show_json(asdict(found))
        return
    cores = counted(sum(node.cores for node in found.nodes), "core")
    show(f"Cluster at {found.address}: {counted(len(found.nodes), 'node')}, {cores}")
    width = max((len(node.host) for node in found.nodes), default=0)
    for node in found.nodes:
        show(
            f"  {node.host:{width}}  {'head' if node.head else 'node'}  "
            f"{counted(node.cores, 'core')}, {node.free_cores} free, "
            f"{counted(node.islands, 'island')}  ({node.name})"
        )
    show("Running:" if found.runs or found.other_jobs else "Nothing is running.")
    for run in found.runs:
        show(f"  {run.instance}: {run.config}, seed {run.seed}, {counted(run.islands, 'island')}")
    if found.other_jobs:
        show(f"  {counted(found.other_jobs, 'other Ray job')}")


@app.command()
def down() -> None:
    """Stop what `up` and `join` started on this machine, and nothing else."""
    from cluster.nodes.manage import stop_nodes

    stopped = stop_nodes()
    for record in stopped:
        say(f"{'Stopped' if record.is_head else 'Left'} the cluster at {record.head}.")
    if not stopped:
        say("Nothing that `up` or `join` started is running on this machine.")


def _keep(node: "Node", block: bool) -> None:
    if block:
        node.wait()
    else:
        node.detach()
