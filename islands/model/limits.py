"""The largest problem accepted. Readers check these before they allocate anything."""

from islands.errors import InputError

LIMITS = {
    "days": 42,
    "periods": 96,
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
    "constraints": 500_000,  # lines in such a section of a .ctt file
    # ITC-2019 problems, whose classes count as events and whose requests count as enrolments.
    "slots a day": 288,
    "classes": 50_000,
    "courses": 50_000,
    "distinct times": 200_000,
    "time and room options": 10_000_000,
    "room closures": 1_000_000,
    "distributions": 500_000,
    "classes listed in distributions": 5_000_000,
    "pairs of classes in distributions": 100_000_000,
}

# A weight times a penalty fits 32 bits. A whole cost is exact in a float, and far inside 64 bits.
MAX_WEIGHT = 10_000
MAX_PENALTY = 100_000
MAX_COST = 10**15
MAX_SLOTS = 10_000  # a travel time, or a distribution's parameter


def check_limit(what: str, count: int, where: str) -> None:
    if count > LIMITS[what]:
        raise InputError(
            f"{where}: {count:,} {what} is more than the limit of {LIMITS[what]:,}. "
            "Correct the figure, or split the problem into smaller ones."
        )
