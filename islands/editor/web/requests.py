"""What the page may send. Each index is checked against the problem before the editor sees it."""

from typing import Annotated, Any, Literal, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError, ValidationInfo

from islands.errors import InputError
from islands.model.problem import Problem

LONGEST_SEARCH_SECONDS = 24 * 3600


def _index(kind: str) -> AfterValidator:
    def check(index: int, info: ValidationInfo) -> int:
        if not 0 <= index < (info.context or {})[kind]:
            raise ValueError(f"there is no {kind} {index}")
        return index

    return AfterValidator(check)


Meeting = Annotated[int, _index("meeting")]
Time = Annotated[int, _index("time")]
Room = Annotated[int, _index("room")]
Student = Annotated[int, _index("student")]
Event = Annotated[int, _index("event")]


class Request(BaseModel):
    model_config = ConfigDict(extra="forbid")

    revision: int = -1  # of the timetable that the tab shows; a question needs none


class OfMeeting(Request):
    meeting: Meeting


class Move(OfMeeting):
    time: Time | None = None
    room: Room | None = None


class Swap(OfMeeting):
    other: Meeting


class Section(Request):
    student: Student
    event: Event


class Locks(Request):
    meetings: list[Meeting] = Field(min_length=1)
    part: Literal[1, 2, 3]  # a `Lock`


class Suggestion(Request):
    number: int


class Solve(Request):
    goal: Literal["repair", "improve"]
    seconds: float = Field(gt=0, le=LONGEST_SEARCH_SECONDS)
    meeting: Meeting | None = None  # with `time`, a move that a repair is to make room for
    time: Time | None = None


R = TypeVar("R", bound=Request)


def parse(kind: type[R], fields: Any, problem: Problem) -> R:
    counts = {
        "meeting": problem.meeting_count,
        "time": problem.calendar.slot_count,
        "room": len(problem.rooms),
        "student": len(problem.students),
        "event": len(problem.events),
    }
    try:
        return kind.model_validate(fields, context=counts)
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"])) or "the request"
        raise InputError(f"{place}: {first['msg']}. Reload the page.") from None
