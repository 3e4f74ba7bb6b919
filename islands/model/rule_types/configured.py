"""The wishes that need no row of `rules`."""

from islands.model.rule_types.declaration import EVENTS, STUDENTS, RuleType, by_name

# Those that hold for everyone, at a weight from the configuration.
CONFIGURED_RULES = by_name(
    RuleType(
        "last_slot",
        STUDENTS,
        None,
        "A class in the day's last period",
        "{who} has {meetings} in the last period on {day}",
        default_weight=1,
    ),
    RuleType(
        "three_in_a_row",
        STUDENTS,
        None,
        "More than two classes in a row",
        "{who} has {found} in a row on {day}",
        default_weight=1,
    ),
    RuleType(
        "single_class",
        STUDENTS,
        None,
        "A day with only one class",
        "{who} has only {meetings} on {day}",
        default_weight=1,
    ),
    RuleType(
        "same_day",
        EVENTS,
        None,
        "An event that meets again the same day",
        "{who} meets {found} on {day}",
        unit="time",
        default_weight=1,
        per_person=True,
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
