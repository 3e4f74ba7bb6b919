"""Small FET files, made up for tests."""

from xml.sax.saxutils import escape

SPACE = "Room", "Building"


def xml(tag, value):
    """A list repeats the tag, and a dictionary gives its children."""
    if isinstance(value, list):
        return "".join(xml(tag, item) for item in value)
    if isinstance(value, dict):
        return f"<{tag}>\n{''.join(xml(*child) for child in value.items())}</{tag}>\n"
    return (
        f"<{tag}>{escape(str(value).lower() if isinstance(value, bool) else str(value))}</{tag}>\n"
    )


def named(names):
    return [{"Name": name} for name in names]


def constraint(name, weight=100, **fields):
    return name, {"Weight_Percentage": weight, **fields, "Active": True}


def ids(*numbers):
    return {"Number_of_Activities": len(numbers), "Activity_Id": list(numbers)}


def times(count, tag, prefix, *slots):
    """Slots are such as "D1 H2"."""
    pairs = [dict(zip((f"{prefix}Day", f"{prefix}Hour"), s.split(), strict=True)) for s in slots]
    return {count: len(slots), tag: pairs}


def absent(*slots):
    return times("Number_of_Not_Available_Times", "Not_Available_Time", "", *slots)


def breaks(*slots):
    return constraint("BreakTimes", **times("Number_of_Break_Times", "Break_Time", "", *slots))


def pin(activity, slot):
    day, hour = slot.split()
    fields = {"Activity_Id": activity, "Preferred_Day": day, "Preferred_Hour": hour}
    return constraint("ActivityPreferredStartingTime", **fields)


def activity(teacher="T1", students="G1", duration=1, subject="S1", tag=(), split=0, **more):
    people = {"Teacher": teacher or [], "Subject": subject, "Activity_Tag": list(tag)}
    lengths = {"Duration": duration, "Total_Duration": duration}
    return people | {"Students": students or []} | lengths | {"Activity_Group_Id": split} | more


def fet_text(activities, constraints=(), days=3, hours=5, version="6.8.5", mode="Official"):
    """Activities are numbered from 1. Year Y has G1, with subgroups G1a and G1b, and G2."""

    def students(name, size, **parts):
        return {"Name": name, "Number_of_Students": size, **parts}

    first = students("G1", 20, Subgroup=[students("G1a", 10), students("G1b", 10)])
    rooms = ("R1", "North", 40), ("R2", "North", 20), ("R3", "South", 40)
    basic = constraint("BasicCompulsoryTime"), constraint("BasicCompulsorySpace")
    lists = {"Time": "", "Space": ""}
    for name, fields in (*basic, *constraints):
        is_space = any(word in name for word in (*SPACE, "Space"))
        lists["Space" if is_space else "Time"] += xml(f"Constraint{name}", fields)
    parts = {
        **({"Mode": mode} if mode else {}),
        "Days_List": {"Number_of_Days": days, "Day": named(f"D{n + 1}" for n in range(days))},
        "Hours_List": {"Number_of_Hours": hours, "Hour": named(f"H{n + 1}" for n in range(hours))},
        "Subjects_List": {"Subject": named(["S1", "S2"])},
        "Activity_Tags_List": {"Activity_Tag": named(["lab", "gym"])},
        "Teachers_List": {"Teacher": named(["T1", "T2", "T3"])},
        "Students_List": {"Year": students("Y", 35, Group=[first, students("G2", 15)])},
        "Activities_List": {"Activity": [{**a, "Id": n} for n, a in enumerate(activities, 1)]},
        "Buildings_List": {"Building": named(["North", "South"])},
        "Rooms_List": {"Room": [{"Name": r, "Building": b, "Capacity": c} for r, b, c in rooms]},
    }
    body = "".join(xml(*part) for part in parts.items())
    for kind, text in lists.items():
        body += f"<{kind}_Constraints_List>\n{text}</{kind}_Constraints_List>\n"
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<fet version="{version}">\n{body}</fet>\n'
