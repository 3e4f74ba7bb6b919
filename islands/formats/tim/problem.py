"""The benchmark `.tim` format, in its 2002 and 2007 layouts."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from islands.errors import InputError
from islands.files import atomic_path
from islands.formats.text.decoding import MEGABYTE
from islands.formats.text.integers import Numbers
from islands.model.arrays import NOWHERE, Flags, Relation, relation
from islands.model.limits import LIMITS, check_limit
from islands.model.problem import Problem
from islands.model.week import STANDARD_WEEK

MAX_TIM_BYTES = 1_000 * MEGABYTE
_MAX_NUMBERS = MAX_TIM_BYTES // 2  # a digit and a separator each
_SLOTS = STANDARD_WEEK.slots


@dataclass(frozen=True)
class _Header:
    events: int
    rooms: int
    features: int
    students: int

    @property
    def count_2002(self) -> int:
        matrices = self.students * self.events + (self.rooms + self.events) * self.features
        return 4 + self.rooms + matrices

    @property
    def count_2007(self) -> int:
        return self.count_2002 + self.events * (_SLOTS + self.events)

    def __str__(self) -> str:
        return (
            f"The header's {self.events} events, {self.rooms} rooms, {self.features} features and "
            f"{self.students} students call for {self.count_2002:,} numbers in the 2002 layout, "
            f"or {self.count_2007:,} in the 2007 layout."
        )


def read_tim(path: str | Path) -> Problem:
    path = Path(path)
    with closing(Numbers(path, MAX_TIM_BYTES)) as numbers:
        header = _read_header(numbers)
        events, rooms, features = header.events, header.rooms, header.features
        body = _Body(numbers, header)
        fields = {
            "capacity": body.capacities(),
            "enrolment": body.enrolment(),
            "offers": body.flags("room", "feature", (rooms, features)),
            "needs": body.flags("event", "feature", (events, features)),
        }
        if not numbers.exhausted():
            fields["event_unavailable"] = ~body.flags("event", "slot", (events, _SLOTS))
            fields["order"] = body.order()
        if len(numbers.take(1)):
            raise InputError(
                f"{numbers.place()}: there are numbers left over from here on. {header} "
                "Correct the header, or remove the extra numbers."
            )
    return Problem.build(name=path.stem, source="tim", **fields)


def _read_header(numbers: Numbers) -> _Header:
    counts: list[int] = []
    for what, least in (("events", 1), ("rooms", 1), ("features", 0), ("students", 0)):
        found = numbers.take(1).tolist()
        if not found:
            state = "ends inside its header" if counts else "is empty"
            raise InputError(
                f"{numbers.place()}: the file {state}. A .tim file starts with the numbers of "
                "events, rooms, features and students."
            )
        if found[0] < least:
            raise InputError(
                f"{numbers.place()}: the header gives {found[0]} {what}. Make it {least} or more."
            )
        check_limit(what, found[0], numbers.place())
        counts += found
    header = _Header(*counts)
    _check_count(header.count_2002, f"{numbers.place()}: the header promises")
    return header


def _check_count(count: int, subject: str) -> None:
    if count > _MAX_NUMBERS:
        raise InputError(
            f"{subject} {count:,} numbers, more than the limit of {_MAX_NUMBERS:,} for a .tim "
            "file. Keep a problem this large as a folder of tables."
        )


@dataclass(frozen=True)
class _Body:
    """The sections after the header. Matrices are never held whole, only their entries."""

    numbers: Numbers
    header: _Header

    def capacities(self) -> NDArray[np.int64]:
        capacity = np.zeros(self.header.rooms, np.int64)
        section = self._entries("room", "", (self.header.rooms, 1), 0, LIMITS["seats"])
        for rooms, _, values in section:
            capacity[rooms] = values
        return capacity

    def flags(self, row: str, column: str, shape: tuple[int, int]) -> Flags:
        matrix = np.zeros(shape, bool)
        for rows, columns, _ in self._entries(row, column, shape, 0, 1):
            matrix[rows, columns] = True
        return matrix

    def enrolment(self) -> Relation:
        shape = self.header.students, self.header.events
        pairs, count = [np.zeros((2, 0), np.int64)], 0
        for students, events, _ in self._entries("student", "event", shape, 0, 1):
            pairs.append(np.stack([students, events]))
            count += len(events)
            check_limit("enrolments", count, str(self.numbers.path))
        students, events = np.concatenate(pairs, axis=1)
        return relation(students, events, shape)

    def order(self) -> NDArray[np.int64]:
        shape = self.header.events, self.header.events
        pairs, count = [], 0
        for rows, columns, signs in self._entries("event", "event", shape, -1, 1):
            pairs.append(np.where(signs > 0, [rows, columns], [columns, rows]).T)
            count += len(signs)
            # A pair is normally stated twice, once with each sign.
            check_limit("ordered pairs of meetings", count // 2, str(self.numbers.path))
        return np.unique(np.concatenate(pairs), axis=0)

    def _entries(
        self, row: str, column: str, shape: tuple[int, int], lowest: int, highest: int
    ) -> Iterator[tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.int64]]]:
        """Rows, columns and values of the next matrix's entries that are not zero, in batches."""

        def describe(index: int) -> str:
            if not column:
                return f"the capacity of room {index}"
            return (
                f"the entry for {row} {index // shape[1]} and {column} {index % shape[1]} "
                f"in the {row} × {column} matrix"
            )

        done, total = 0, shape[0] * shape[1]
        while done < total:
            values = self.numbers.take(total - done)
            if not len(values):
                raise InputError(
                    f"{self.numbers.place()}: the file ends after {self.numbers.taken:,} numbers, "
                    f"before {describe(done)}. {self.header} "
                    "Copy the file again if it was cut short, or correct the header."
                )
            found = np.flatnonzero(values)
            wrong = found[(values[found] < lowest) | (values[found] > highest)]
            if len(wrong):
                allowed = "0 or 1" if highest - lowest == 1 else f"from {lowest} to {highest:,}"
                raise InputError(
                    f"{self.numbers.place(len(values) - 1 - wrong[0])}: "
                    f"{describe(done + wrong[0])} is {values[wrong[0]]}, but must be {allowed}. "
                    "Correct it, or check the counts in the header."
                )
            yield (done + found) // shape[1], (done + found) % shape[1], values[found]
            done += len(values)


def write_tim(problem: Problem, path: str | Path) -> None:
    """Write the 2002 layout, or the 2007 one if there is order or unavailability to state."""
    path = Path(path)
    _check_expressible(problem, path)
    header = _Header(*map(len, (problem.events, problem.rooms, problem.features, problem.students)))
    extended = len(problem.order) > 0 or not problem.available.all()
    _check_count(header.count_2007 if extended else header.count_2002, f"{path} would hold")
    matrices = [problem.enrolment, problem.offers, problem.needs]
    if extended:
        before = relation(problem.order[:, 0], problem.order[:, 1], (header.events,) * 2)
        # Where two events each precede the other, both entries are 1.
        matrices += [problem.available, (before - before.T + before.multiply(before.T)).tocsr()]
    with atomic_path(path) as temporary, temporary.open("wb") as file:
        file.write(f"{header.events} {header.rooms} {header.features} {header.students}\n".encode())
        file.write("".join(f"{seats}\n" for seats in problem.capacity).encode())
        for matrix in matrices:
            file.writelines(_format_matrix(matrix))


def _format_matrix(matrix: Flags | Relation) -> Iterator[bytes]:
    rows = max(1, MEGABYTE // max(1, matrix.shape[1]))
    for start in range(0, matrix.shape[0], rows):
        part = matrix[start : start + rows]
        values = (part if isinstance(part, np.ndarray) else part.toarray()).ravel()
        lines = np.full((len(values), 2), ord("\n"), np.uint8)
        lines[:, 0] = values + ord("0")
        yield lines.tobytes().replace(b"/", b"-1")  # "/" is the character before "0"


def _check_expressible(problem: Problem, path: Path) -> None:
    week = problem.week
    lost = {
        "another week than 5 days of 9 periods": not (
            np.array_equal(week.day, STANDARD_WEEK.day)
            and np.array_equal(week.number, STANDARD_WEEK.number)
        ),
        "events that do not meet exactly once": np.any(problem.meetings != 1),
        "teachers": problem.teaching.nnz > 0,
        "groups": np.any(problem.group_size != 1),
        "event sizes": np.any(problem.seats != problem.people),
        "unavailable rooms": problem.room_unavailable.any(),
        "pins": np.any(problem.pinned_slot != NOWHERE),
    }
    if any(lost.values()):
        parts = ", ".join(part for part, present in lost.items() if present)
        raise InputError(f"{path}: a .tim file cannot hold {parts}. Write tables instead.")
