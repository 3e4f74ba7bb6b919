"""Why an event cannot have a room, whatever else is placed."""

import numpy as np

from islands.checker.wording import event_name, feature_names, listed
from islands.counting import counted
from islands.model.problem import Problem


def no_room(problem: Problem, event: int) -> str:
    """A sentence or two on an event that no room suits."""
    name, seats = event_name(problem, event), counted(problem.seats[event], "seat")
    if not problem.rooms:
        return f"{name} needs a room, and there are none."
    needed = np.flatnonzero(problem.needs[event])
    features = feature_names(problem, needed)
    equipped = np.flatnonzero(problem.offers[:, needed].all(axis=1))
    if not equipped.size:
        absent = needed[~problem.offers[:, needed].any(axis=0)]
        lack = feature_names(problem, absent) if absent.size else "them all"
        return f"{name} needs a room with {features}, but no room has {lack}."
    listed_rooms = problem.domains.listed_rooms(event)
    large = (problem.capacity[equipped] >= problem.seats[event]) | problem.domains.soft_seats[event]
    if listed_rooms.size or large.any():
        rooms = listed_rooms if listed_rooms.size else equipped[large]
        faults = listed(
            rooms, lambda room: f"{problem.rooms[room]} {unsuitable(problem, event, room)}", 3
        )
        return f"No room {'on its list ' if listed_rooms.size else ''}suits {name}: {faults}."
    largest = equipped[problem.capacity[equipped].argmax()]
    has = f"{problem.rooms[largest]}, has {problem.capacity[largest]:,}."
    if needed.size:
        wants = f"{features}{',' if needed.size > 1 else ''} and {seats}"
        return f"{name} needs a room with {wants}. The largest such room, {has}"
    return f"{name} needs {seats}. The largest room, {has}"


def unsuitable(problem: Problem, event: int, room: int, seats: int | None = None) -> str:
    """What is wrong with a room that it may not use, as in "has 40 of the 48 seats needed"."""
    domains, faults = problem.domains, []
    if domains.roomless[event]:
        return "it does not need"
    seats = problem.seats[event] if seats is None else seats
    if (capacity := problem.capacity[room]) < seats and not domains.soft_seats[event]:
        faults.append(f"has {capacity:,} of the {counted(seats, 'seat')} needed")
    if (lacking := np.flatnonzero(problem.needs[event] & ~problem.offers[room])).size:
        faults.append(f"lacks {feature_names(problem, lacking)}")
    listed_rooms, reserved = domains.listed_rooms(event), problem.campus.reserved_for[room]
    if (listed_rooms.size and room not in listed_rooms) or not (faults or reserved.any()):
        faults.append("is not on its list of rooms")
    return (
        " and ".join(faults) or f"is reserved for {feature_names(problem, reserved.nonzero()[0])}"
    )
