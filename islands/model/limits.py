"""The largest problem accepted. Readers check these before they allocate anything."""

from islands.errors import InputError

LIMITS = {
    "days": 7,
    "periods": 24,
    "weeks": 60,
    "events": 50_000,
    "meetings": 50_000,
    "rooms": 2_000,
    "features": 1_000,
    "students": 250_000,
    "teachers": 50_000,
    "enrolments": 5_000_000,
    "ordered pairs of meetings": 2_000_000,
    # Summed over students and teachers: the square of the number of meetings that each has.
    "shared pairs of meetings": 200_000_000,
    "people": 10_000_000,
    "seats": 10_000_000,
}


def check_limit(what: str, count: int, where: str) -> None:
    if count > LIMITS[what]:
        raise InputError(
            f"{where}: {count:,} {what} is more than the limit of {LIMITS[what]:,}. "
            "Correct the figure, or split the problem into smaller ones."
        )
