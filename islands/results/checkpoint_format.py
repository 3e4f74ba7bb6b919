"""What a checkpoint file holds.

Fields are only ever added, with a default. Version 2 added a problem's extras, offerings and
warnings, students' sections, compressed snapshots, and the hash of the configuration. Version 3
added locks, starts, stop rules, the horizon, and where the input was.
"""

import json
from collections import Counter
from dataclasses import dataclass, fields
from datetime import datetime
from typing import Any

import numpy as np
from pydantic import ValidationError

from islands.config.budget import Budget
from islands.config.settings import Config
from islands.errors import IslandsError
from islands.evolve.individual import Individual, Part
from islands.evolve.island import Status
from islands.model.problem import Problem
from islands.model.timetable import Timetable
from islands.results.archive import DamagedError, pack, unpack
from islands.results.identity import hash_settings
from islands.results.problem_store import pack_problem, unpack_problem
from islands.results.schema import Migration, Progress
from islands.results.sources import Sources
from islands.results.state import IslandState, Migrant, RunState

VERSION = 3


class TooNewError(IslandsError):
    """A later release wrote the checkpoint."""


@dataclass(frozen=True, kw_only=True)
class Checkpoint:
    problem: Problem
    config: Config
    config_hash: str  # as of the run's start: a later release may have other defaults
    starts: tuple[Timetable, ...]
    sources: Sources
    seed: int
    elastic: bool
    engine: str
    started: datetime
    state: RunState


def pack_inputs(checkpoint: Checkpoint) -> dict[str, np.ndarray]:
    """They never change, so the caller packs them once for all of a run's checkpoints."""
    packed = {
        "problem": pack_problem(checkpoint.problem),
        "starts": pack([start.compact() for start in checkpoint.starts], compress=True),
    }
    return {name: np.frombuffer(content, np.uint8) for name, content in packed.items()}


def encode(checkpoint: Checkpoint, packed_inputs: dict[str, np.ndarray]) -> bytes:
    state = checkpoint.state
    # A migrant may be in many inboxes, and is stored once.
    migrants = {id(each): each for island in state.islands for *_, each in island.inbox}
    numbers = {identity: number for number, identity in enumerate(migrants)}
    tables = {
        "islands": [_island_tree(island, numbers) for island in state.islands],
        "progress": _columns(state.progress, Progress),
        "migrations": _columns(state.migrations, Migration),
        "budget": vars(state.budget),
        "horizon": vars(state.horizon),
    }
    return pack(
        {
            "version": VERSION,
            **packed_inputs,
            "sources": vars(checkpoint.sources),
            "config": checkpoint.config.model_dump_json(),
            "config_hash": checkpoint.config_hash,
            "elastic": checkpoint.elastic,
            "seed": checkpoint.seed,
            "engine": checkpoint.engine,
            "started": checkpoint.started.isoformat(),
            "migrants": [*map(_individual_tree, migrants.values())],
            "state": vars(state) | tables,
        }
    )


def decode(content: bytes) -> Checkpoint:
    tree = unpack(content)
    try:
        if tree["version"] > VERSION:
            raise TooNewError(
                f"it is in version {tree['version']} of the checkpoint format, and this release "
                f"reads up to version {VERSION}. Upgrade timetable-islands."
            )
        state = tree["state"]
        migrants = [*map(_individual, tree.get("migrants", ()))]
        tables = {
            "islands": [_island(island, migrants) for island in state["islands"]],
            "counts": Counter(state["counts"]),
            "budget": Budget(**state.get("budget") or tree["budget"]),
            "horizon": Budget(**state.get("horizon") or tree["budget"]),
            "progress": _rows(state["progress"], Progress),
            "migrations": _rows(state["migrations"], Migration),
        }
        starts = unpack(tree["starts"].tobytes()) if "starts" in tree else ()
        return Checkpoint(
            problem=unpack_problem(tree["problem"].tobytes()),
            config=Config.model_validate_json(tree["config"]),
            config_hash=tree.get("config_hash") or hash_settings(json.loads(tree["config"])),
            starts=tuple(map(Timetable.from_compact, starts)),
            sources=Sources(**tree.get("sources", {})),
            elastic=tree.get("elastic", False),
            seed=tree["seed"],
            engine=tree["engine"],
            started=datetime.fromisoformat(tree["started"]),
            state=RunState(**state | tables),
        )
    except ValidationError as error:
        key = ".".join(map(str, error.errors()[0]["loc"]))
        raise TooNewError(
            f'this release does not understand its setting "{key}". Upgrade timetable-islands.'
        ) from None
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise DamagedError from error


def _columns(rows: list[Any], record: Any) -> dict[str, list[Any]]:
    return {field.name: [getattr(row, field.name) for row in rows] for field in fields(record)}


def _rows(columns: dict[str, list[Any]], record: Any) -> list[Any]:
    rows = zip(*columns.values(), strict=True)
    return [record(**dict(zip(columns, row, strict=True))) for row in rows]


def _island_tree(island: IslandState, numbers: dict[int, int]) -> dict[str, Any]:
    status = island.status and vars(island.status) | {"best": _individual_tree(island.best)}
    inbox = [(epoch, source, numbers[id(who)]) for epoch, source, who in island.inbox]
    return vars(island) | {"status": status, "inbox": inbox}


def _island(tree: dict[str, Any], migrants: list[Individual]) -> IslandState:
    status = tree["status"]
    if status is not None:
        status = Status(**status | {"best": status["best"] and _individual(status["best"])})
    # Version 1 has each migrant in place of its number.
    inbox = tuple(
        Migrant(epoch, source, migrants[who] if isinstance(who, int) else _individual(who))
        for epoch, source, who in tree["inbox"]
    )
    tree.update(status=status, inbox=inbox)
    return IslandState(**tree)


def _individual_tree(individual: Individual | None) -> dict[str, Any] | None:
    if individual is None:
        return None
    tree = vars(individual) | {"timetable": individual.timetable.compact()}
    tree["part"] = individual.part and vars(individual.part)
    tree["level"] = tree.pop("mean_cost")  # its stored name
    return tree


def _individual(tree: dict[str, Any]) -> Individual:
    arrays = tree["timetable"]
    is_version_1 = arrays.keys() == {"slots", "rooms"}
    tree["timetable"] = Timetable(**arrays) if is_version_1 else Timetable.from_compact(arrays)
    tree["part"] = Part(**tree["part"]) if tree.get("part") else None
    return Individual(mean_cost=tree.pop("level"), **tree)
