"""A generated term, put together from its campus, courses, planted timetable and distributions."""

import numpy as np

from islands.errors import InputError
from islands.model.arrays import NO_ROOM
from islands.model.generate import check_request, scaled
from islands.model.limits import LIMITS
from islands.model.offerings import CostWeights, Offerings, Options
from islands.model.problem import Problem
from islands.model.term import numbered, term_problem
from islands.model.term_generator.campus import DAYS, SLOTS_PER_DAY, WEEKS, make_campus
from islands.model.term_generator.courses import (
    make_catalogue,
    make_limits,
    make_requests,
    plant_sections,
)
from islands.model.term_generator.distributions import make_distributions
from islands.model.term_generator.planting import Planter
from islands.model.timetable import Timetable

_CLASSES, _STUDENTS = 900, 4_000  # at scale 1
_CLASSES_A_ROOM, _MOST_CLASSES_A_ROOM = 11.25, 20
_CLASSES_A_DEPARTMENT = 150


def generate_term(
    scale: float = 1,
    seed: int = 1,
    *,
    events: int | None = None,
    rooms: int | None = None,
    students: int | None = None,
) -> tuple[Problem, Timetable]:
    """An ITC-2019 problem, and a feasible timetable for it that need not be the best.

    `events` counts classes. The same arguments give the same problem.
    """
    check_request(scale, seed)
    classes = scaled("events", events, _CLASSES * scale)
    students = scaled("students", students, _STUDENTS * scale, least=0)
    rooms = scaled("rooms", rooms, min(np.ceil(classes / _CLASSES_A_ROOM), LIMITS["rooms"]))
    if classes > rooms * _MOST_CLASSES_A_ROOM:
        raise InputError(
            f"{classes:,} classes need at least {-(-classes // _MOST_CLASSES_A_ROOM):,} rooms, not "
            f"{rooms:,}: a room's week holds about {_MOST_CLASSES_A_ROOM} classes."
        )
    rng = np.random.default_rng(seed)
    departments = min(-(-classes // _CLASSES_A_DEPARTMENT), rooms)
    campus = make_campus(rng, rooms, departments)
    catalogue = make_catalogue(rng, classes, departments)
    requests = make_requests(rng, catalogue, students)
    sections = plant_sections(catalogue, requests)
    limit = make_limits(rng, catalogue, sections)
    planted = Planter(rng, campus, catalogue).plant(sections, limit)

    timetable = Timetable(
        np.array(planted.times, np.int32),
        np.array(planted.rooms, np.int32),
        np.column_stack(sections.nonzero()).astype(np.int32),
    )
    roomless = timetable.rooms == NO_ROOM
    capacity = np.full(rooms, 10, np.int32)
    np.maximum.at(capacity, timetable.rooms[~roomless], limit[~roomless])
    offerings = Offerings(
        name=f"term-{classes}-seed{seed}",
        days=DAYS,
        weeks=WEEKS,
        slots_per_day=SLOTS_PER_DAY,
        weights=CostWeights(time=2, room=1, distribution=10, student=5),
        times=campus.times,
        time_options=Options.of(planted.time_options),
        room_options=Options.of(planted.room_options),
        roomless=roomless,
        closures=campus.closures,
        closed_room=campus.closed_room,
        travel=campus.travel,
        courses=numbered(len(catalogue.tracks)),
        configs=numbered(len(catalogue.course_of)),
        subparts=numbered(len(catalogue.subparts)),
        course_of=np.array(catalogue.course_of, np.int32),
        config_of=np.array([subpart.config for subpart in catalogue.subparts], np.int32),
        subpart_of=np.array(catalogue.subpart_of, np.int32),
        parent=np.array(catalogue.parent, np.int32),
        limit=limit,
        requests=requests,
        distributions=make_distributions(rng, campus.times, catalogue, planted),
    )
    return term_problem(offerings.name, offerings, capacity), timetable
