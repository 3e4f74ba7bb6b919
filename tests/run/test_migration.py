from dataclasses import replace
from datetime import UTC, datetime

import numpy as np

from islands.evolve.individual import Individual, Part
from islands.model.timetable import Timetable
from islands.results.checkpoint_format import Checkpoint, decode, encode, pack_inputs
from islands.results.state import RunState
from islands.run.migration import Migrator
from tests.support.runs import job_of

LIVE = [0, 1, 2]


def send_part(migrator, state, source):
    state.islands[source] = replace(state.islands[source], epoch=1)
    part = Part(source, base=7, group=source, meetings=np.array([source]))
    migrator.send(source, [Individual(Timetable.empty(1), 0, 0, 0, 5, part=part)], LIVE)


def test_every_island_gets_all_of_an_epochs_parts_at_once():
    state = RunState.fresh(3, job_of().budget)
    migrator = Migrator(job_of(islands=3), state)
    send_part(migrator, state, 2)
    send_part(migrator, state, 0)
    assert [migrator.due(index, LIVE) for index in LIVE] == [[], [], []]
    assert [migrator.is_holding(index, LIVE) for index in LIVE] == [True, False, True]
    send_part(migrator, state, 1)
    for index in LIVE:
        assert [migrant.source for migrant in migrator.due(index, LIVE)] == LIVE
        assert not migrator.is_holding(index, LIVE)


def test_a_part_in_many_inboxes_is_stored_once_and_whole():
    job, state = job_of(islands=3), RunState.fresh(3, job_of().budget)
    send_part(Migrator(job, state), state, 2)
    facts = {
        name: getattr(job, name)
        for name in ("problem", "config", "starts", "sources", "seed", "elastic")
    }
    saved = Checkpoint(**facts, config_hash="x", engine="", started=datetime.now(UTC), state=state)
    islands = decode(encode(saved, pack_inputs(saved))).state.islands
    first, *others = (island.inbox[0].individual for island in islands)
    assert all(other is first for other in others)
    assert (first.part.base, first.part.meetings.tolist(), first.cost) == (7, [2], 5)
