"""The rules that tables and the configuration can ask for."""

from islands.model.rule_types.declaration import RuleType, by_name
from islands.model.rules import RuleKind

_PEOPLE: tuple[RuleKind, ...] = ("teacher", "student")
_STUDENTS: tuple[RuleKind, ...] = ("student",)
_EVENTS: tuple[RuleKind, ...] = ("event",)

# Those that a `rules` table can name.
RULE_TYPES = by_name(
    RuleType(
        "max_per_day",
        _PEOPLE,
        "number",
        "A period of class over a day's limit",
        "{who} {has} {found} on {day}; the limit is {value}",
    ),
    RuleType(
        "min_per_day",
        _PEOPLE,
        "number",
        "A period short on a day with any class",
        "{who} {has} only {found} on {day}; the minimum is {value}",
    ),
    RuleType(
        "max_in_a_row",
        _PEOPLE,
        "number",
        "A period over the limit in an unbroken run",
        "{who} {has} {found} in a row on {day}; the limit is {value}",
    ),
    RuleType(
        "max_days",
        _PEOPLE,
        "number",
        "A day with a class, over the limit",
        "{who} has classes on {found}; the limit is {value}",
        unit="day",
    ),
    RuleType(
        "max_gaps_per_day",
        _PEOPLE,
        "number",
        "An idle period over a day's limit",
        "{who} has {found} on {day}; the limit is {value}",
        unit="idle period",
    ),
    RuleType(
        "max_gaps",
        _PEOPLE,
        "number",
        "An idle period over the week's limit",
        "{who} has {found} in the week; the limit is {value}",
        unit="idle period",
    ),
    RuleType(
        "free_periods",
        _PEOPLE,
        "number",
        "A free period short",
        "{who} has {found} among {periods} on {day}; the minimum is {value}",
        unit="free period",
        takes_periods=True,
    ),
    RuleType(
        "isolated",
        _PEOPLE,
        None,
        "A class with none just before or after it",
        "{who} has no class just before or after {meetings} on {day}",
    ),
    RuleType(
        "max_building_changes",
        _PEOPLE,
        "number",
        "A change of building over the limit",
        "{who} changes building {found} on {day}; the limit is {value}",
        unit="time",
        reads_place="building",
    ),
    RuleType(
        "no_clash",
        _STUDENTS,
        None,
        "Two classes at once",
        "{who} has classes that overlap on {day}: {meetings}",
        needs_weight=True,
    ),
    RuleType(
        "days_apart",
        _EVENTS,
        "number",
        "Two meetings too few days apart",
        "{meetings} are too few days apart; the minimum is {value}",
        relates_events=True,
    ),
    RuleType(
        "min_days",
        _EVENTS,
        "number",
        "A day short of the least number",
        "The meetings of {who} fall on {found}; the minimum is {value}",
        unit="day",
    ),
    RuleType(
        "one_day",
        _EVENTS,
        None,
        "A day used beyond the first",
        "The meetings of {who} fall on {found}, and should share one",
        unit="day",
        relates_events=True,
    ),
    RuleType(
        "same_start",
        _EVENTS,
        None,
        "A starting period used beyond the first",
        "The meetings of {who} start in {found}, and should share one",
        unit="different period",
        relates_events=True,
    ),
    RuleType(
        "same_time",
        _EVENTS,
        None,
        "A day and period used beyond the first",
        "The meetings of {who} start at {found}, and should share one",
        unit="different time",
        relates_events=True,
    ),
    RuleType(
        "same_room",
        _EVENTS,
        None,
        "A room used beyond the first",
        "The meetings of {who} use {found}, and should share one",
        unit="room",
        relates_events=True,
        reads_place="room",
    ),
    RuleType(
        "no_overlap",
        _EVENTS,
        None,
        "Two meetings that overlap",
        "{meetings} overlap on {day}",
        relates_events=True,
    ),
    RuleType(
        "consecutive",
        _EVENTS,
        None,
        "A meeting that does not follow the one before",
        "{meetings} do not follow straight on from each other",
        relates_events=True,
    ),
    RuleType(
        "prefer_rooms",
        _EVENTS,
        "rooms",
        "A meeting outside its preferred rooms",
        "{meetings} should be in {rooms}",
        reads_place="room",
    ),
    RuleType(
        "enough_seats",
        _EVENTS,
        None,
        "A person without a seat",
        "The rooms are {found} short for {meetings}",
        unit="seat",
        needs_weight=True,
        reads_place="room",
    ),
)

# Those that hold for everyone, at a weight from the configuration.
CONFIGURED_RULES = by_name(
    RuleType(
        "last_slot",
        _STUDENTS,
        None,
        "A class in the day's last period",
        "{who} has {meetings} in the last period on {day}",
        default_weight=1,
    ),
    RuleType(
        "three_in_a_row",
        _STUDENTS,
        None,
        "More than two classes in a row",
        "{who} has {found} in a row on {day}",
        default_weight=1,
    ),
    RuleType(
        "single_class",
        _STUDENTS,
        None,
        "A day with only one class",
        "{who} has only {meetings} on {day}",
        default_weight=1,
    ),
    RuleType(
        "same_day",
        _EVENTS,
        None,
        "An event that meets again the same day",
        "{who} meets {found} on {day}",
        unit="time",
        default_weight=1,
    ),
)

# A row of `unavailable` with a weight.
UNAVAILABLE = RuleType(
    "unavailable",
    (),
    None,
    "A period used that should be kept free",
    "{who} {has} {found} on {day} that should be kept free",
    joint=False,
)
